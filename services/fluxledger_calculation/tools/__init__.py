"""What methodologies share, as the CDM's own tools are shared."""
