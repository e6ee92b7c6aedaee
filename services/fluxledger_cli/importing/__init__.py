"""The work of `fluxledger import`."""
