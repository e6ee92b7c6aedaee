"""What the quarter or month that a round serves must have. A test holds it to the calculation."""

from bisect import bisect_left, bisect_right
from calendar import monthrange
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from math import fsum

from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.progress import DueTime, Quota, Verdict
from fluxledger_schemas.rounds import Round, calendar_days, latest_end
from fluxledger_schemas.sample_sizes import cores_needed, points_needed, wells_needed
from fluxledger_schemas.site import Well

_DAY = timedelta(days=1)
#: With fewer, a zone's cores have no lower bound, and it earns nothing.
_FEWEST_CORES = 2


def verdicts_due(project: Project, round_: Round, rounds: Iterable[Round]) -> list[Verdict]:
    """As they stand before any reading. Of `rounds`, which are the project's, only a schedule takes any."""
    first_day = round_.period.first_day
    last_day = min(round_.period.last_day, latest_end(round_.kind, first_day))
    if isinstance(project, Am0093Project):
        return _of_cores(project) if round_.kind == "cores" else _of_survey(project, last_day)
    if round_.kind == "sorting":
        quarters = _periods(first_day, last_day, 3, date.min)
        return [_verdict("sorting_missed", each, [Quota(of="samples", need=1)]) for each in quarters]
    if round_.kind == "oxygen":
        months = _periods(first_day, last_day, 1, project.start)
        return [_verdict("oxygen_gap", each, [Quota(of="days", need=each.days)]) for each in months]
    if isinstance(project, Eb48Project):
        return list(_of_schedule(project, _periods(first_day, last_day, 3, project.start), rounds))
    return []


def wells_in(project: Project, verdict: Verdict) -> list[Well]:
    """The baseline campaign is before the project's own wells, and the old ones are closed after it."""
    absent = "project" if verdict.finding == "campaign_incomplete" else "baseline"
    return [well for well in project.wells if well.phase != absent]


def _of_survey(project: Am0093Project, day: date) -> list[Verdict]:
    """Vents and surface are judged together, whichever of them the round is for."""
    parameters, campaign = project.parameters, project.baseline_campaign
    if parameters.vent_option is None:
        return []
    options: dict[bool, int] = {False: parameters.vent_option}
    if day >= project.start:
        verdict = _verdict("quarter_incomplete", next(_periods(day, day, 3, project.start)), [])
        options |= {} if parameters.n2o_option == 3 else {True: parameters.n2o_option}
    elif campaign and 0 <= _months_between(campaign.first_day, day) < campaign.months:
        verdict = _verdict("campaign_incomplete", next(_periods(day, day, 1, date.min)), [])
    else:
        return []
    wells = len(wells_in(project, verdict))
    sample = wells_needed(wells, fsum(zone.area_m2 for zone in project.zones))
    quotas = []
    for n2o, option in options.items():
        quotas += [Quota(of="wells", n2o=n2o, need=wells if option == 1 else sample)] if wells else []
        quotas += [
            Quota(of="points", zone=zone.zone, n2o=n2o, need=points_needed(zone.area_m2))
            for zone in project.zones
        ]
    return [verdict.model_copy(update={"quotas": quotas})]


def _of_cores(project: Am0093Project) -> list[Verdict]:
    year_before = Period.model_construct(first_day=project.start - 365 * _DAY, last_day=project.start - _DAY)
    quotas = [
        Quota(of="cores", zone=zone.zone, need=max(cores_needed(zone.area_m2), _FEWEST_CORES))
        for zone in project.zones
    ]
    return [_verdict("too_few_cores", year_before, quotas)]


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
            yield _verdict("sample_missed", quarter, [Quota(of="samples", need=need)], schedule[first:end])


def _due_times(project: Eb48Project, rounds: Iterable[Round]) -> Iterator[DueTime]:
    hours = project.parameters.due_within_hours
    for schedule in project.schedules:
        due_at = project.local_time(schedule.first_at)
        next_year = _next_anniversary(project.start, due_at.date())
        while due_at.date() < next_year:
            yield DueTime(due_at=due_at, due_within_hours=hours)
            due_at += timedelta(hours=schedule.step_hours)
    for stop in (stop for round_ in rounds if round_.kind == "methane" for stop in round_.plan.stops):
        if stop.due_at:
            yield DueTime(due_at=stop.due_at, due_within_hours=stop.due_within_hours or hours)


def _overlap(earlier: DueTime, later: DueTime) -> bool:
    return later.due_at - earlier.due_at <= timedelta(hours=earlier.due_within_hours + later.due_within_hours)


def _next_anniversary(start: date, day: date) -> date:
    years = (day.year, day.year + 1)
    days = (date(year, start.month, min(start.day, monthrange(year, start.month)[1])) for year in years)
    return next(one for one in days if one > day)


def _months_between(first: date, later: date) -> int:
    return (later.year - first.year) * 12 + later.month - first.month


def _periods(first_day: date, last_day: date, months: int, start: date) -> Iterator[Period]:
    """The calendar months or quarters that these days touch, less any days before `start`."""
    day = max(first_day, start)
    while day <= last_day:
        first, last = calendar_days(day, months)
        yield Period.model_construct(first_day=max(first, start), last_day=last)
        day = last + _DAY


def _verdict(finding: str, period: Period, quotas: list[Quota], schedule: Iterable[DueTime] = ()) -> Verdict:
    return Verdict(finding=finding, period=period, counts=False, quotas=quotas, schedule=list(schedule))
