"""Stored readings as they are listed and reviewed."""

from datetime import date, datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import ConfigDict, Field

from fluxledger_schemas.base import Day, Input, Model, Name, SiteTime, Title
from fluxledger_schemas.ledger import LedgerEntry
from fluxledger_schemas.paging import Cursor, Page
from fluxledger_schemas.readings import READING, READING_MODELS, AnyReading

#: What was odd about a reading when it arrived. Each is stored as the bit of its place here: only append.
Flag = Literal[
    "inflow",
    "outside_project_dates",
    "in_future",
    "clock_skew",
    "outlier",
    "far_from_well",
    "outside_plan",
    "certificate_lapsed",
    "instrument_unknown",
    "awaiting_laboratory",
]
ReadingStatus = Literal["counted", "corrected", "excluded"]
ReadingKind = Annotated[str, Field(pattern=f"^({'|'.join(READING_MODELS)})?$")]


class ReadingFilter(Input):
    """A reading must pass every filter that is given."""

    kind: ReadingKind | None = None
    well: Name | None = None
    place: Name | None = Field(
        default=None, description="Its well, point, sample, windrow, meter or the like."
    )
    zone: Name | None = Field(default=None, description="Its own zone, or its well's.")
    first_day: Day | None = Field(default=None, alias="from", description="A site-local day.")
    last_day: Day | None = Field(default=None, alias="to")
    flag: Literal[Flag, "any"] | None = Field(
        default=None, description="Passes no reading that was confirmed, unless `confirmed` is true."
    )
    confirmed: bool | None = Field(default=None, description="Whether a manager has confirmed it.")
    author: Title | None = Field(default=None, description="Any part of the author's name.")
    status: Literal[ReadingStatus, "all"] = "counted"
    round_id: UUID | None = None
    ids: list[UUID] = Field(default=[], max_length=200)


class ReadingQuery(ReadingFilter, Cursor):
    """The filters, and which page of those that pass."""


class StoredReading(Model):
    """A reading's own columns, and beside them what the ledger knows about it."""

    model_config = ConfigDict(extra="allow")

    id: UUID
    kind: str
    day: date = Field(description="The site-local day that it belongs to.")
    local_time: SiteTime | None = Field(description="`taken_at` on the site's clocks, without an offset.")
    ledger_position: int
    author: str
    received_at: datetime
    clock_skew_s: int | None = Field(description="The device's clock less the server's.")
    flags: list[Flag]
    status: ReadingStatus

    @property
    def reading(self) -> AnyReading:
        return READING.validate_python({"id": self.id, "kind": self.kind, **(self.model_extra or {})})


class Confirmed(Model):
    """A manager's word that a reading is right. It outlives a renaming, but no other correction.

    It is no key of `StoredReading`, where the clients of earlier releases would take it for a column.
    """

    ledger_position: int
    author: str
    at: datetime
    reason: str


class ReadingPage(Page[StoredReading]):
    confirmed: dict[UUID, Confirmed] = Field(default={}, description="By id, of the page's readings.")


class ReadingEvent(Model):
    action: Literal["recorded", "corrected", "excluded"]
    ledger_position: int
    author: str
    at: datetime
    reason: str | None
    reading: StoredReading | None = Field(description="The version that it stored. Null for an exclusion.")


class ReadingHistory(Model):
    reading: StoredReading
    history: list[ReadingEvent] = Field(description="Of all its versions, earlier and later, oldest first.")
    missing_photos: list[str] = Field(description="Those that it names, and that have not arrived yet.")
    confirmed: dict[UUID, Confirmed] = Field(default={}, description="By id, of its versions.")


class ReadingCounts(Model):
    total: int
    flagged: int = Field(description="Here and in `by_flag`, those that were confirmed are left out.")
    by_kind: dict[str, int]
    by_flag: dict[Flag, int]


class ReadingGroup(Model):
    kind: str
    flags: list[Flag] = Field(description="Each of its readings has just these.")
    ids: list[UUID]


class ReadingGroups(Model):
    groups: list[ReadingGroup]
    more: bool = Field(description="Whether more pass than can be selected. These are the first to arrive.")


class Act(Model):
    """An entry of the ledger, or all the corrections and exclusions that were made at once for one reason."""

    entry: LedgerEntry = Field(description="Of several, the one that says most of what was done.")
    first_position: int
    last_position: int
    corrected: int
    excluded: int
