"""Taking readings in, and finding and reviewing them."""
