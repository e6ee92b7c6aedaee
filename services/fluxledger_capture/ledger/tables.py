"""The entries of all ledgers, and where each ledger ends."""

from sqlalchemy import BigInteger, Index, text
from sqlmodel import Field

from fluxledger_capture.store import Table


class Head(Table, table=True):
    """One row for each project. A writer locks it, so positions are gapless and in commit order."""

    __tablename__ = "ledger_heads"

    project_id: str = Field(primary_key=True)
    position: int
    hash: str
    #: Flags are no part of the published chain, so they have one of their own. See `seal_flags`.
    flags_hash: str
    #: The entry that holds the project as it stands.
    project_position: int
    name: str
    methodology: str
    #: JSON: the last few values at each place, against which the next is judged an outlier.
    recent_values: str


class Entry(Table, table=True):
    """Triggers refuse UPDATE and DELETE. Every index costs ingest speed, so there are few."""

    __tablename__ = "ledger"
    __table_args__ = (
        # The id comes first, or PostgreSQL would scan a project that its statistics take to be small.
        Index("ledger_by_reading", "reading_id", "project_id", unique=True),
        Index("ledger_by_time", "project_id", "kind", "time_s"),
        Index(
            "ledger_by_withdrawn",
            "project_id",
            "withdraws",
            sqlite_where=text("withdraws > 0"),
            postgresql_where=text("withdraws > 0"),
        ),
    )

    project_id: str = Field(primary_key=True)
    position: int = Field(primary_key=True)
    type: str
    author: str
    received_at: str
    clock_skew_s: int | None = Field(sa_type=BigInteger)
    flags: int

    # These repeat what the body says, for queries. See `Columns`.
    kind: str
    reading_id: bytes | None
    time_s: int = Field(sa_type=BigInteger)
    in_utc: int
    place: str
    zone: str
    round_id: str
    withdraws: int

    hash: str
    body: str
