"""Sampling plans, and the rounds of field work that follow them."""

from calendar import monthrange
from datetime import date, datetime, timedelta
from typing import Literal
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import LAST_YEAR, Model, Period, SiteTime
from fluxledger_schemas.trace import Omissible

RoundKind = Literal["vent", "surface", "campaign", "cores", "oxygen", "sorting", "methane"]

#: Seeds stay below this, so that JavaScript and spreadsheets hold them exactly.
SEED_LIMIT = 10**15

#: The kinds of reading that each kind of round plans.
PLANNED_KINDS: dict[RoundKind, tuple[str, ...]] = {
    "vent": ("vent",),
    "surface": ("surface", "chamber"),
    "campaign": ("vent", "surface", "chamber"),
    "cores": ("core",),
    "oxygen": ("oxygen",),
    "sorting": ("composition",),
    "methane": ("methane",),
}

_DAY = timedelta(days=1)
#: The calendar months that one survey has. Any other kind of round may last a year.
_SURVEY_MONTHS = {"vent": 3, "surface": 3, "campaign": 1}


class Need(Model):
    """How many readings a stop needs within some hours of the site's day."""

    code: Literal["any", "morning", "evening"] = "any"
    count: int
    from_hour: int = 0
    before_hour: int = 24


class Stop(Model):
    """One place or time to measure at."""

    name: str = Field(description="The well, point, sample or windrow that its readings name.")
    reading_kinds: list[str] = Field(description="A reading of any of these kinds counts for it.")
    needs: list[Need]
    zone: str | None = None
    lat: float | None = None
    lon: float | None = None
    due_at: SiteTime | None = Field(default=None, description="Site-local time, for a scheduled sample.")
    due_within_hours: float | None = None
    needs_n2o: bool = False


class Step(Model):
    """A step or condition of the field protocol. The code lets an app translate it."""

    code: str
    text: str
    reading_kinds: list[str] = []
    slots: Omissible[dict[str, int]] = Field(default=None, description="The numerals in its text, by name.")


class Plan(Model):
    """A pure function of the project, the kind of round, its days and the seed."""

    stops: list[Stop]
    reserves: Omissible[list[Stop]] = Field(
        default=None,
        description="In order. A well that can't be measured calls the next well, and a point the next point "
        "of its zone.",
    )
    steps: list[Step] = []
    single_day_kinds: list[str] = Field(default=[], description="Kinds to be measured within one day.")
    explanation: str = Field(description="How the stops were drawn, for the verifier.")


class Opening(Model):
    """The entry that recorded a round, and what the ledger held by then."""

    position: int
    at: datetime
    earlier_readings: list[UUID] = Field(
        default=[], description="Those that counted already, of the kinds and days that its plan stands for."
    )


class Round(Model):
    """A round as the ledger recorded it when it was opened."""

    id: UUID
    kind: RoundKind
    period: Period
    seed: int = Field(ge=0, lt=SEED_LIMIT)
    plan: Plan
    # Here, and not beside the dossier's rounds, because an earlier client refuses a dossier's unknown keys.
    opening: Omissible[Opening] = Field(
        default=None,
        description="Only in a dossier, from engine version 3 on. It is no part of the ledger's entry.",
    )

    def stands_for(self, start: date) -> Period:
        return planned_days(self.kind, self.period, start)


def latest_end(kind: RoundKind, first_day: date) -> date:
    """The last day that a round may have: that of its quarter or month, or else a year on."""
    if months := _SURVEY_MONTHS.get(kind):
        return calendar_days(first_day, months)[1]
    return min(first_day + 365 * _DAY, date(LAST_YEAR, 12, 31))


def planned_days(kind: RoundKind, period: Period, start: date) -> Period:
    """The days that a round's plan stands for, in a project with this start.

    Vents and surface have one plan a quarter, and cores one in all. Otherwise, and before the start, it is
    each month that the round touches. Rounds of any length used to be stored, so this stops at `latest_end`.
    """
    first, last = period.first_day, min(period.last_day, latest_end(kind, period.first_day))
    if kind == "cores" and first < start <= last + 365 * _DAY:
        first, last = start - 365 * _DAY, start - _DAY
    elif kind in _SURVEY_MONTHS:
        months = _SURVEY_MONTHS[kind] if last >= start else 1
        earliest = start if first >= start else date.min
        latest = start - _DAY if last < start else date.max
        first = max(calendar_days(first, months)[0], earliest)
        last = min(calendar_days(last, months)[1], latest)
    else:
        first, last = _month_in_project_year(first, start)[0], _month_in_project_year(last, start)[1]
    return Period.model_construct(first_day=first, last_day=last)


def calendar_days(day: date, months: int) -> tuple[date, date]:
    """The first and last day of its month, or with 3, of its quarter."""
    first = day.month - (day.month - 1) % months
    last = first + months - 1
    return date(day.year, first, 1), date(day.year, last, monthrange(day.year, last)[1])


def _month_in_project_year(day: date, start: date) -> tuple[date, date]:
    """A month in which a project year begins is two, so that each year may have its own plan."""
    first, last = calendar_days(day, 1)
    if day.month != start.month:
        return first, last
    anniversary = day.replace(day=min(start.day, last.day))
    return (anniversary, last) if day >= anniversary else (first, anniversary - _DAY)
