"""The routes, with their bodies and examples."""
