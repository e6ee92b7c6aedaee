"""Runs the services: one alone, or a process each behind one port."""
