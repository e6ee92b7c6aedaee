"""What the quarter or month that a round serves must have. A test holds it to the calculation."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from pydantic import Field

from fluxledger_schemas.base import Model, Period, SiteTime
from fluxledger_schemas.rounds import calendar_days
from fluxledger_schemas.site import Well


class DueTime(Model):
    due_at: SiteTime
    due_within_hours: float


class Quota(Model):
    """How many of something a quarter or month needs, and has."""

    of: str = Field(description="`wells`, `points`, `cores`, `samples`, or `days` near an oxygen sample.")
    zone: str | None = None
    n2o: bool = Field(default=False, description="Only readings with N₂O count for it.")
    have: int = 0
    need: int
    awaiting_laboratory: int = Field(default=0, description="Cores that count once they have their values.")


class Verdict(Model):
    """Whether some days have the readings that the calculation asks of them, from any round or none."""

    finding: str = Field(description="The code of what the calculation reports where they have not.")
    period: Period
    counts: bool
    quotas: list[Quota]
    schedule: list[DueTime] = Field(
        default=[], description="The times of its samples, after any earlier ones that could take theirs."
    )


def awaited(finding: str, period: Period, quotas: list[Quota], schedule: Iterable[DueTime] = ()) -> Verdict:
    """A verdict as it stands before any reading."""
    return Verdict(finding=finding, period=period, counts=False, quotas=quotas, schedule=list(schedule))


def calendar_periods(
    first_day: date, last_day: date, months: int, start: date = date.min
) -> Iterator[Period]:
    """The calendar months or quarters that these days touch, less any days before `start`."""
    day = max(first_day, start)
    while day <= last_day:
        first, last = calendar_days(day, months)
        yield Period.model_construct(first_day=max(first, start), last_day=last)
        day = last + timedelta(days=1)


def wells_in(wells: Iterable[Well], verdict: Verdict) -> list[Well]:
    """The baseline campaign is before the project's own wells, and the old ones are closed after it."""
    absent = "project" if verdict.finding == "campaign_incomplete" else "baseline"
    return [well for well in wells if well.phase != absent]
