"""Opening and assigning rounds, and how far each has come."""

from datetime import date, datetime
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Input, Model, Name, Period
from fluxledger_schemas.rounds import Round, RoundKind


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


class Progress(Model):
    """A reading counts for a stop if it is of one of its kinds, names it and falls in the round's days."""

    complete: bool
    stops: int
    stops_done: int
    readings_needed: int
    readings_done: int
    days: list[date] = Field(description="The site-local days on which its readings were taken.")
    missing: list[Shortfall]


class RoundStatus(Round):
    opened_by: str
    opened_at: datetime
    ledger_position: int
    assigned_to: list[str]
    closed: bool
    revision: int
    progress: Progress
