"""Values and dates that are possible, but look like slips. They are warned of, and never changed."""
