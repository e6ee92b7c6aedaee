"""The routes that give results, estimates and advice, and what a change would do to them."""
