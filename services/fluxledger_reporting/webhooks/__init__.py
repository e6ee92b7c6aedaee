"""Signed events for client systems, sent from an outbox."""
