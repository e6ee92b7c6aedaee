"""What differs between two results, and which of our rules made it differ."""
