"""Days outside the project, far from all the others, or a whole number of years out."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Any
from uuid import UUID

import numpy as np

from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.tools.plausibility.columns import Table
from fluxledger_calculation.tools.plausibility.levels import Indices
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip, runs_of
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.rounds import PLANNED_KINDS
from fluxledger_schemas.settling import Mend
from fluxledger_schemas.spans import DAY, Span, add_months, year_before

#: No kind of reading is taken less often than each quarter.
_OVER_A_QUARTER_DAYS, _SILENCE_DAYS = 125, 200
#: These may be taken before the start: a landfill is surveyed first, and a bill's or a meter's month runs on.
_LEAD_DAYS = {"core": 3 * 365, "electricity": 92, "meter": 92, "invoice": 92, "logger": 365}
_IN_ROUNDS = PLANNED_KINDS["campaign"]


def date_slips(dossier: Dossier, tables: Sequence[Table]) -> Iterator[ReadingSlip]:
    project = dossier.project
    periods = getattr(project, "crediting_periods", None)
    end = periods[-1].last_day if periods else date.max - DAY
    all_days = np.sort(np.concatenate([table.days for table in tables]))
    # A meter is read as the day after begins.
    limits = [(end + DAY, f"after the last crediting period, which ends on {end}")]
    latest = _before_a_silence(_within(all_days, Span(project.start, end)), in_rounds=bool(project.zones))
    if latest := latest or _before_one_kind_alone(tables, Span(project.start, end)):
        limits.append((latest, f"long after all other readings, which end on {latest}"))
    last_day = date.fromordinal(_within(all_days, Span(date.min, min(limits)[0])).max(initial=1))
    for table in tables:
        first_day = project.start - timedelta(days=_LEAD_DAYS.get(table.kind, 0))
        if (campaign := getattr(project, "baseline_campaign", None)) and table.kind in _IN_ROUNDS:
            first_day = min(first_day, campaign.first_day - timedelta(days=31))
        days = Span(first_day, max(last_day, project.start))
        if table.kind == "core":
            # An old core or a later one is no slip, but most of them would be.
            year = year_before(project.start)
            days = days if len(_within(table.days, year)) >= len(table.days) / 2 else year
        if not (days.covers(table.taken[0].day) and days.covers(table.taken[-1].day)):
            yield from _outside(table, days, limits)
        elif table.kind == "core":
            yield from _cores_a_year_out(table)
        zones = table.labels("zone")
        in_project = (table.days >= project.start.toordinal()) & (table.days <= last_day.toordinal())
        for zone in range(zones.max() + 1) if table.kind != "core" else ():
            yield from _in_another_year(table, np.flatnonzero(in_project & (zones == zone)), last_day)


def _within(days: Indices, span: Span) -> Indices:
    return days[(days >= span.first_day.toordinal()) & (days <= span.last_day.toordinal())]


def _before_a_silence(days: Indices, *, in_rounds: bool) -> date | None:
    """Where a small part of the readings follows a silence of every kind, the last day before it.

    With no clock to read, this is how days in the future show.
    """
    gaps = np.diff(days)
    longest_before = np.maximum.accumulate(np.append(0, gaps))[:-1]
    is_stray = np.arange(len(gaps)) >= 0.99 * len(days) - 1
    is_long = gaps > _SILENCE_DAYS
    for at in np.flatnonzero(
        is_long
        | is_stray & (gaps > np.maximum(2 * longest_before, _OVER_A_QUARTER_DAYS if in_rounds else 30))
    ):
        # Readings that go on for long are a project that has resumed.
        lasting_days = days[-1] - days[at] - gaps[at:][is_long[at:]].sum()
        if is_stray[at] or (at + 1 >= 0.6 * len(days) and lasting_days < _SILENCE_DAYS / 2):
            return date.fromordinal(days[at])
    return None


def _before_one_kind_alone(tables: Sequence[Table], span: Span) -> date | None:
    """Where all kinds fall silent for over a quarter, and one alone goes on after that, the day before."""
    days = sorted((_within(table.days, span) for table in tables), key=lambda own: own.max(initial=0))
    if len(days) < 3 or not len(days[-2]):
        return None
    later = np.append(days[-2][-1], days[-1][days[-1] > days[-2][-1]])
    silences = np.flatnonzero(np.diff(later) > _OVER_A_QUARTER_DAYS)
    return date.fromordinal(later[silences[0]]) if len(silences) else None


def _outside(table: Table, days: Span, limits: list[tuple[date, str]]) -> Iterator[ReadingSlip]:
    start = table.project.start
    early = [each for each in table.taken if each.day < days.first_day]
    late = [each for each in table.taken if each.day > days.last_day]
    # Its own kind's readings may end a month or a quarter after all the others'.
    likely = Span(days.first_day, days.last_day + timedelta(days=92 if table.kind in _IN_ROUNDS else 31))
    if table.kind == "core":
        likely = year_before(start)
    for run in (*runs_of(early), *runs_of(late)):
        side = "outside the year before" if table.kind == "core" else "before"
        where = next(
            (text for end, text in limits if run[0].day > end), f"{side} the project's start on {start}"
        )
        sign = f"{'they are' if run[1:] else 'it is'} dated {where}"
        if years := _years_into_a_gap(run, _within(table.days, days), likely):
            yield _moved_by(years, run, sign, is_outside=True)
        else:
            yield ReadingSlip(taken=run, sign=f"{sign}: a wrong date?", is_outside=True)


def _years_into_a_gap(run: list[Taken[Any]], rest: Indices, likely: Span) -> int:
    """The move to likely days that have few readings, and far fewer than any other's. Else 0."""
    first, last = run[0].day, run[-1].day
    margin = timedelta(days=0 if (last - first).days > 7 else 45 if run[0].reading.kind in _IN_ROUNDS else 14)
    moves = []
    for years in range(likely.first_day.year - first.year, likely.last_day.year - first.year + 1):
        to = Span(add_months(first, 12 * years), add_months(last, 12 * years))
        if years and likely.covers(to.first_day) and likely.covers(to.last_day):
            moves.append((len(_within(rest, Span(to.first_day - margin, to.last_day + margin))), years))
    moves.sort()
    if len(moves) == 1:
        # Records from before the start may well be dated as they were meant to be.
        return moves[0][1] if len(run) == 1 or moves[0][0] <= len(run) / 2 else 0
    return moves[0][1] if moves and moves[0][0] < moves[1][0] / 2 else 0


def _moved_by(years: int, taken: list[Taken[Any]], sign: str, *, is_outside: bool = False) -> ReadingSlip:
    year = taken[0].day.year + years
    return ReadingSlip(
        taken=taken,
        sign=f"{sign}: the wrong year, for {year}?",
        mend=Mend(readings=[], action="move", years=years),
        is_outside=is_outside,
    )


def _in_another_year(table: Table, rows: Indices, last_day: date) -> Iterator[ReadingSlip]:
    """A month with next to no readings, where that month of another year has two months' or stands alone."""
    start = table.project.start
    if len(rows) < 12:
        return
    step, span = (3, "quarter") if table.kind in _IN_ROUNDS else (1, "month")
    first, last = (((day.year - 1970) * 12 + day.month - 1) // step for day in (start, last_day))
    spans = table.months[rows] // step - first
    counts, a_year = np.bincount(spans, minlength=last - first + 1), 12 // step
    usual = np.median(counts[counts > 0])
    if np.mean(np.abs(counts[counts > 0] / usual - 1) < 0.35) < 0.65 or np.mean(counts > 0) < 0.6:
        return
    alone = [spans[-1]] if spans[-1] > 1 and not counts[spans[-1] - 1] else []
    crowded = [
        at
        for at in np.flatnonzero(counts > 1.6 * usual)
        if counts[at] > 1.6 * np.median(counts[max(0, at - 4) : at + 5])
    ]
    for odd in sorted({*crowded, *alone}):
        # The last may only just have begun.
        same = np.arange(odd % a_year, min(len(counts) - (last_day.day < 25), spans[-1] + 2), a_year)
        if len(empty := same[(counts[same] < usual / 4) & (same != odd)]) == 1:
            taken = [table.taken[row] for row in rows[spans == odd]]
            years = int(empty[0] - odd) // a_year
            missing = f"the same {span} of {taken[0].day.year + years} has next to none"
            if odd in alone:
                yield _moved_by(years, taken, f"the {span} before has no readings, and {missing}")
                continue
            mend = Mend(readings=[], action="move", years=years)
            yield ReadingSlip(
                taken=taken,
                sign=f"this {span} has about twice the usual number, and {missing}: some in the wrong year?",
                guess=partial(_moved_if_chosen, mend, {each.reading.id for each in taken[::2]}),
            )


def _cores_a_year_out(table: Table) -> Iterator[ReadingSlip]:
    """A core that doesn't count, with the day and month of those that do."""
    year = year_before(table.project.start)
    counting = {(each.day.month, each.day.day): each.day for each in table.taken if year.covers(each.day)}
    for day, own in groupby(table.taken, attrgetter("day")):
        if (other := counting.get((day.month, day.day), day)) != day:
            yield _moved_by(other.year - day.year, list(own), f"other cores are of {other}", is_outside=True)


def _moved_if_chosen(mend: Mend, chosen: set[UUID], reading: AnyReading) -> AnyReading:
    return reading.model_copy(update=mend.changes_to(reading)) if reading.id in chosen else reading
