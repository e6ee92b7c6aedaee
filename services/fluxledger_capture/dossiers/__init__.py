"""All that a result depends on, read from the ledger at one position."""
