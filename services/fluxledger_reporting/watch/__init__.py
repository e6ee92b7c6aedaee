"""Follows the ledgers, to notice what their new entries mean."""
