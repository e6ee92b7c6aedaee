"""Results as the ledger stands, computed once for each position, and the days that have one."""
