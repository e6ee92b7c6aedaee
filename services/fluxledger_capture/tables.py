"""All of the service's tables."""

from fluxledger_capture.accounts import tables as accounts
from fluxledger_capture.attachments import tables as attachments
from fluxledger_capture.field import tables as field
from fluxledger_capture.imports import tables as imports
from fluxledger_capture.ledger import tables as ledger
from fluxledger_capture.rounds import tables as rounds
from fluxledger_capture.store import Table

__all__ = ["METADATA", "accounts", "attachments", "field", "imports", "ledger", "rounds"]

METADATA = Table.metadata
