"""How to read users' files, and what reading them found."""

from fluxledger_schemas.base import Section


class ReadOptions(Section):
    """Settles what a file leaves open."""
