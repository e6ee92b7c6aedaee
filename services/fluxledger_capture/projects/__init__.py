"""Projects: their parameters, zones, wells and instruments."""
