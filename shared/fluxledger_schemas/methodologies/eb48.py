"""EB48-13: the methane fraction of landfill gas, from periodic measurements."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Annotated, Literal

from pydantic import Field

from fluxledger_schemas.base import NUMERIC, Moment, Period, Section
from fluxledger_schemas.project import FIELD_WORK_KINDS, ProjectBase
from fluxledger_schemas.quotas import DueTime, Quota, Verdict, awaited, calendar_periods
from fluxledger_schemas.rounds import Round, RoundKind
from fluxledger_schemas.spans import add_months, project_year_of

_HOURS_IN_A_LEAP_YEAR = 8_784


class Eb48Parameters(Section):
    samples_per_year: int = Field(default=12, ge=4, le=1_000, description="How many a new schedule has.")
    due_within_hours: Annotated[float, Field(gt=0, le=720), NUMERIC] = Field(
        default=24, description="How far from its scheduled time a sample may be taken."
    )


class Schedule(Section):
    """A schedule that was drawn outside a round. It runs to the end of the project year that it starts in."""

    first_at: Moment
    step_hours: int = Field(ge=1, le=_HOURS_IN_A_LEAP_YEAR)


class Eb48Project(ProjectBase):
    reading_kinds = ("methane", *FIELD_WORK_KINDS)

    methodology: Literal["EB48-13"]
    parameters: Eb48Parameters = Eb48Parameters()
    schedules: list[Schedule] = Field(default=[], max_length=100)

    def verdicts_due(
        self, kind: RoundKind, first_day: date, last_day: date, rounds: Iterable[Round]
    ) -> list[Verdict]:
        return list(_of_schedule(self, calendar_periods(first_day, last_day, 3, self.start), rounds))


def _of_schedule(
    project: Eb48Project, quarters: Iterable[Period], rounds: Iterable[Round]
) -> Iterator[Verdict]:
    by_time = {due.due_at: due for due in _due_times(project, rounds)}
    schedule = [by_time[due_at] for due_at in sorted(by_time)]
    days = [due.due_at.date() for due in schedule]
    for quarter in quarters:
        first, end = bisect_left(days, quarter.first_day), bisect_right(days, quarter.last_day)
        if need := end - first:
            # An earlier time whose hours reach these may have taken a sample from them.
            while first and _overlap(schedule[first - 1], schedule[first]):
                first -= 1
            yield awaited("sample_missed", quarter, [Quota(of="samples", need=need)], schedule[first:end])


def _due_times(project: Eb48Project, rounds: Iterable[Round]) -> Iterator[DueTime]:
    hours = project.parameters.due_within_hours
    for schedule in project.schedules:
        due_at = project.local_time(schedule.first_at)
        next_year = add_months(project.start, 12 * project_year_of(project.start, due_at.date()))
        while due_at.date() < next_year:
            yield DueTime(due_at=due_at, due_within_hours=hours)
            due_at += timedelta(hours=schedule.step_hours)
    for stop in (stop for round_ in rounds if round_.kind == "methane" for stop in round_.plan.stops):
        if stop.due_at:
            yield DueTime(due_at=stop.due_at, due_within_hours=stop.due_within_hours or hours)


def _overlap(earlier: DueTime, later: DueTime) -> bool:
    return later.due_at - earlier.due_at <= timedelta(hours=earlier.due_within_hours + later.due_within_hours)
