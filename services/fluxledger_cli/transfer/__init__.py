"""Copies a whole installation: to a backup, from one, or to another database."""
