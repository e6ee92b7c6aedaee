"""What only the pages of edition 1 need. Reports of that edition are made again from it, so it never changes."""
