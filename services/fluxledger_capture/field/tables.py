"""What technicians have asked to void."""

from datetime import datetime
from uuid import UUID

from sqlmodel import Field

from fluxledger_capture.store import Table, now


class VoidRow(Table, table=True):
    """A request changes no figure, so it is not in the ledger. The exclusion that confirms it is."""

    __tablename__ = "void_requests"

    project_id: str = Field(primary_key=True)
    id: UUID = Field(primary_key=True)
    reading_id: UUID
    reason: str
    author: str
    received_at: datetime = Field(default_factory=now)
    #: `confirm` or `decline`.
    action: str | None = None
    decided_by: str | None = None
    answer: str | None = None
