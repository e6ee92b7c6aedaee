"""Rounds of field work: their seeds, plans and progress."""
