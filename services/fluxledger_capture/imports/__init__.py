"""Importing users' files: what is new is stored, and what has changed is offered as a correction."""
