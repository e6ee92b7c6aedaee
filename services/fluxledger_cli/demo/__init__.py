"""The demo: simulated projects, loaded through the public API."""
