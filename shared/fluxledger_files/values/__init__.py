"""Numbers, units, dates and names, as people write them."""
