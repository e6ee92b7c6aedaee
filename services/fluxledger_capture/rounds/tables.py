"""What may change about a round. Its seed and plan may not, and are in the ledger."""

from uuid import UUID

from sqlalchemy import JSON
from sqlmodel import Field

from fluxledger_capture.store import Table


class RoundState(Table, table=True):
    __tablename__ = "rounds"

    project_id: str = Field(primary_key=True)
    id: UUID = Field(primary_key=True)
    ledger_position: int
    #: A digest of the zones and wells that the plan was drawn over.
    site_hash: str
    assigned_to: list[str] = Field(sa_type=JSON)
    closed: bool = False
    revision: int = 1
