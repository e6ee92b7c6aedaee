"""Renaming a project's wells, zones and instruments with their readings, and archiving it."""
