"""Alembic's scripts for the capture service's tables."""
