"""Each project's append-only, hash-chained ledger."""
