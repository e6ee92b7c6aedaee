"""Opening and assigning rounds, and how far each has come."""

from datetime import date, datetime
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Input, Model, Name, Period
from fluxledger_schemas.quotas import DueTime as DueTime
from fluxledger_schemas.quotas import Quota as Quota
from fluxledger_schemas.quotas import Verdict as Verdict
from fluxledger_schemas.review import StoredReading
from fluxledger_schemas.rounds import Round, RoundKind, Stop
from fluxledger_schemas.trace import Omissible


class RoundRequest(Input):
    """There is no seed here: the server draws it."""

    id: UUID | None = Field(default=None, description="Choose one to make the request safe to repeat.")
    kind: RoundKind
    period: Period
    assigned_to: list[Name] = Field(default=[], max_length=50, description="Technicians, by name.")


class RoundChange(Input):
    """What is left out stays as it is."""

    assigned_to: list[Name] | None = Field(default=None, max_length=50)
    closed: bool | None = Field(default=None, description="A closed round leaves the phones.")
    revision: int | None = Field(
        default=None, description="Refuse the change unless it still stands at this."
    )


class Shortfall(Model):
    """A need of a stop that is not met yet."""

    stop: str
    zone: str | None
    need: str
    have: int
    count: int


class UnmeasuredStop(Model):
    """A stop that was reported as not measurable, and has not been measured since. It is off the route."""

    stop: str
    zone: str | None
    cause: str
    reading_id: UUID
    reserve: str | None = Field(description="The reserve that stands in for it, if the plan had one left.")


class Progress(Model):
    """A reading counts for a stop if it is of one of its kinds, names it and falls in the round's days.

    A scheduled stop is kept by any one sample within its hours, whatever its name.
    """

    complete: bool = Field(description="Nothing is missing, and each unmeasured stop has a reserve.")
    stops: int
    stops_done: int
    readings_needed: int
    readings_done: int
    days: list[date] = Field(description="The site-local days on which its readings were taken.")
    missing: list[Shortfall]
    unmeasured: list[UnmeasuredStop] = []
    called_reserves: list[Stop] = Field(default=[], description="They count among its stops.")


class RoundStatus(Round):
    opened_by: str
    opened_at: datetime
    ledger_position: int
    assigned_to: list[str]
    closed: bool
    revision: int
    progress: Progress
    verdicts: list[Verdict] = Field(
        default=[], description="For each quarter or month that it serves. None if no result uses its days."
    )
    other_readings: Omissible[list[StoredReading]] = Field(
        default=None,
        description="Only in a field pack: those beyond `readings` that bear on its route or its verdicts.",
    )
