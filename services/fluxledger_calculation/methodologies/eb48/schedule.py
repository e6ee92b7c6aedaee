"""The systematic random schedule: drawing one, and finding its samples that were missed."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import groupby
from math import ceil
from typing import NamedTuple

from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import check_period, project_years_of, quarter_name
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.draws import Draws
from fluxledger_calculation.tools.sampling import Plans, whole_years
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import MethaneReading
from fluxledger_schemas.results import Coverage
from fluxledger_schemas.rounds import Need, Plan, Step, Stop
from fluxledger_schemas.spans import project_year_of, project_year_span, quarter_span
from fluxledger_schemas.trace import Ruling

_LONGEST_DAYS = 366
_SUBJECT = "methane samples"
_GIVE_A_SCHEDULE = "Open a methane round, or give the project's [[schedules]]."
_HOUR = timedelta(hours=1)
_RULING = Ruling(
    code="sample_missed",
    text="A scheduled sample is kept by a measurement within the project's leeway of its time, and each "
    "measurement keeps only one. Measurements outside the schedule count like the others.",
)


class _Slot(NamedTuple):
    due_at: datetime
    leeway: timedelta


def schedule_plan(project: Eb48Project, period: Period, seed: int) -> Plan:
    """A random first hour, then a fixed step. A round shorter than a year gets its share of the samples."""
    check_period(project.start, period)
    if period.days > _LONGEST_DAYS:
        raise BadInputError(f"the schedule would last {period.days:,} days; draw one for each project year")
    parameters, hours = project.parameters, period.days * 24
    year_days = project_year_span(project.start, project_year_of(project.start, period.first_day)).days
    step_hours = hours // ceil(parameters.samples_per_year * period.days / year_days)
    first_hour = Draws(seed, "methane").below(step_hours)
    midnight = datetime.combine(period.first_day, time.min)
    times = [midnight + hour * _HOUR for hour in range(first_hour, hours, step_hours)]
    return Plan(
        stops=[
            Stop(
                name=f"{due_at:%Y-%m-%d %H:%M}",
                reading_kinds=["methane"],
                needs=[Need(count=1)],
                due_at=due_at,
                due_within_hours=parameters.due_within_hours,
            )
            for due_at in times
        ],
        steps=[
            Step(
                code="keep_every_value",
                text="Record every measurement, whatever it shows. One may be corrected, but not left out.",
                reading_kinds=["methane"],
            )
        ],
        explanation=f"A sample every {step_hours:,} hours. Seed {seed} drew the first from the round's first "
        f"{step_hours:,} hours: hour {first_hour:,}, which is {times[0]:%Y-%m-%d %H:%M}.",
    )


def check_schedule(run: Run[Eb48Project]) -> None:
    """Reports the period's scheduled samples that were missed, and fills the completeness grid."""
    slots = sorted({slot.due_at: slot for slot in _slots(run)}.values())
    years = project_years_of(run.project.start, run.period)
    Plans(run, "methane").check(whole_years(run, years))
    scheduled = {project_year_of(run.project.start, day) for day in {slot.due_at.date() for slot in slots}}
    if scheduled.isdisjoint(years):
        run.findings.add("no_schedule", "info", f"Missed samples were not looked for. {_GIVE_A_SCHEDULE}")
        _cover_without_schedule(run)
        return
    for year in years:
        if year not in scheduled:
            message = f"Missed samples were not looked for in project year {year}. {_GIVE_A_SCHEDULE}"
            run.findings.add("no_schedule", "info", message, project_year=year)
    run.record.rule(_RULING)
    due = [slot.due_at for slot in slots if run.period.covers(slot.due_at.date())]
    missed = [due_at for due_at in _missed(run, slots) if run.period.covers(due_at.date())]
    lacking = {
        quarter: [f"{at:%Y-%m-%d %H:%M}" for at in times] for quarter, times in groupby(missed, quarter_name)
    }
    for quarter, need in Counter(map(quarter_name, due)).items():
        have = need - len(lacking.get(quarter, ()))
        run.coverage.append(Coverage(quarter=quarter, subject=_SUBJECT, have=have, need=need))
    for quarter, times in lacking.items():
        run.findings.add(
            "sample_missed",
            "warning",
            f"{quarter} lacks {counted(len(times), 'scheduled sample')}: {some_of(times)}. Enter any that "
            "was taken, and keep to the schedule.",
            quarter=quarter,
        )


def _slots(run: Run[Eb48Project]) -> Iterator[_Slot]:
    project = run.project
    leeway = project.parameters.due_within_hours * _HOUR
    for schedule in project.schedules:
        due_at = project.local_time(schedule.first_at)
        last_day = project_year_span(project.start, project_year_of(project.start, due_at.date())).last_day
        while due_at.date() <= last_day:
            yield _Slot(due_at, leeway)
            due_at += schedule.step_hours * _HOUR
    for stop in (
        stop for round_ in run.dossier.rounds if round_.kind == "methane" for stop in round_.plan.stops
    ):
        if stop.due_at:
            own = leeway if stop.due_within_hours is None else stop.due_within_hours * _HOUR
            yield _Slot(project.local_time(stop.due_at), own)


def _missed(run: Run[Eb48Project], slots: list[_Slot]) -> Iterator[datetime]:
    """Each slot, in order, takes the earliest measurement within its leeway that no other has taken."""
    times = [taken.at for taken in reversed(run.readings.taken(MethaneReading))]
    for due_at, leeway in slots:
        while times and due_at - times[-1] > leeway:
            times.pop()
        if times and times[-1] - due_at <= leeway:
            times.pop()
        else:
            yield due_at


def _cover_without_schedule(run: Run[Eb48Project]) -> None:
    """Four samples a year are one a quarter."""
    span = quarter_span(run.period.first_day)
    while span.first_day <= run.period.last_day:
        have = len(run.readings.taken(MethaneReading, span.first_day, span.last_day))
        run.coverage.append(
            Coverage(quarter=quarter_name(span.first_day), subject=_SUBJECT, have=have, need=1)
        )
        span = quarter_span(span.last_day + timedelta(days=1))
