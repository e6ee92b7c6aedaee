"""Results as the ledger stands, computed once for each position."""
