"""Photos, certificates and imported files, by content hash."""
