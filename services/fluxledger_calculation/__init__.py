"""The calculation service: every equation, default, finding and sampling plan. Keeps nothing."""
