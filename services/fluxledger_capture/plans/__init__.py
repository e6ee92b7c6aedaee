"""The stops that the ledger's rounds plan, and the reserves that have been called."""
