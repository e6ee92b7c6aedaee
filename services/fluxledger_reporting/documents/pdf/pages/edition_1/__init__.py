"""What only the pages of edition 1 need. Its reports are made again from this, so it never changes."""
