"""The `fluxledger` command. Internal: its public face is the command line."""
