"""The capture service: accounts, projects, rounds and the ledger of readings."""
