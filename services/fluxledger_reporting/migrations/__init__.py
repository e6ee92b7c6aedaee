"""The reporting database's Alembic scripts."""
