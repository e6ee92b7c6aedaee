"""Days outside the project, far from all the others, or a whole number of years out."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

import numpy as np

from fluxledger_calculation.periods import Span, add_months
from fluxledger_calculation.plausibility.columns import Table
from fluxledger_calculation.plausibility.slips import ReadingSlip, runs_of
from fluxledger_calculation.readings import Taken
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.settling import Mend

#: No kind of reading is taken less often than each quarter.
_SILENCE_DAYS = 200
#: These may be taken before the start: a landfill is surveyed first, and a bill or a meter's month runs on.
_LEAD_DAYS = {"core": 3 * 365, "electricity": 92, "meter": 92, "invoice": 92, "logger": 365}
_IN_A_CAMPAIGN = ("vent", "surface", "chamber")


def date_slips(dossier: Dossier, tables: Sequence[Table]) -> Iterator[ReadingSlip]:
    project = dossier.project
    periods = getattr(project, "crediting_periods", None)
    last_day = periods[-1].last_day + timedelta(days=1) if periods else date.max
    ends = [(last_day, f"after the last crediting period, which ends on {last_day - timedelta(days=1)}")]
    if latest := _last_day_of_the_rest(project.start, last_day, tables):
        ends.append((latest, f"long after all other readings, which end on {latest}"))
    for table in tables:
        first_day = project.start - timedelta(days=_LEAD_DAYS.get(table.kind, 0))
        if (campaign := getattr(project, "baseline_campaign", None)) and table.kind in _IN_A_CAMPAIGN:
            first_day = min(first_day, campaign.first_day - timedelta(days=31))
        days = Span(first_day, min(ends)[0])
        for row in (0, -1):
            if not days.covers(table.taken[row].day):
                yield from _outside(table, days, ends)
                break
        else:
            yield from _in_another_year(table)


def _last_day_of_the_rest(start: date, last_day: date, tables: Sequence[Table]) -> date | None:
    """Where a small part of the readings follows a long silence of every kind, the last day before it."""
    days = np.sort(np.concatenate([table.days for table in tables]))
    days = days[(days >= start.toordinal()) & (days <= last_day.toordinal())]
    gaps = np.diff(days)
    for at in np.flatnonzero(gaps > _SILENCE_DAYS):
        # Readings that go on for long are a project that has resumed.
        silences = gaps[at:][gaps[at:] > _SILENCE_DAYS].sum()
        if at + 1 >= 0.6 * len(days) and days[-1] - days[at] - silences < _SILENCE_DAYS / 2:
            return date.fromordinal(days[at])
    return None


def _outside(table: Table, days: Span, ends: list[tuple[date, str]]) -> Iterator[ReadingSlip]:
    early = [each for each in table.taken if each.day < days.first_day]
    late = [each for each in table.taken if each.day > days.last_day]
    for run in (*runs_of(early), *runs_of(late)):
        where = next((text for end, text in ends if run[0].day > end), None)
        where = where or f"before the project's start on {table.project.start}"
        rest = table.days[
            (table.days >= days.first_day.toordinal()) & (table.days <= days.last_day.toordinal())
        ]
        years = _years_into_a_gap(run, rest, days, table.project.start)
        sign = f"{'they are' if run[1:] else 'it is'} dated {where}"
        if years is None:
            yield ReadingSlip(taken=run, sign=f"{sign}.", supposing="left out", is_outside=True)
        else:
            yield ReadingSlip(
                taken=run,
                sign=f"{sign}: the wrong year, for {run[0].day.year + years}?",
                supposing=f"moved to {run[0].day.year + years}",
                mend=Mend(readings=[], action="move", years=years),
            )


def _years_into_a_gap(run: list[Taken[Any]], rest: np.ndarray, days: Span, start: date) -> int | None:
    """The move to the emptiest place among the kind's other readings; of two as empty, the shorter."""
    first, last, kind = run[0].day, run[-1].day, run[0].reading.kind
    if kind == "core":
        days = Span(start - timedelta(days=365), start - timedelta(days=1))
    else:
        days = Span(
            days.first_day, min(days.last_day, date.fromordinal(rest.max(initial=start.toordinal()) + 100))
        )
    moves = []
    for years in range(days.first_day.year - first.year, days.last_day.year - first.year + 1):
        to = add_months(first, 12 * years), add_months(last, 12 * years)
        if years and all(map(days.covers, to)):
            there = np.searchsorted(rest, [to[0].toordinal() - 3, to[1].toordinal() + 4])
            moves.append((int(there[1] - there[0]), abs(years), years))
    if not moves or (len(run) > 3 and min(moves)[0] > len(run) and last - first > timedelta(days=7)):
        return None
    return min(moves)[2]


def _in_another_year(table: Table) -> Iterator[ReadingSlip]:
    """A month with next to no readings, and the same month of another year with twice as many as usual."""
    rows = np.flatnonzero(table.days >= table.project.start.toordinal())
    if table.kind == "core" or len(rows) < 12:
        return
    months = table.months[rows] - table.months[rows[0]]
    step = 3 if table.kind in _IN_A_CAMPAIGN else 1
    spans = (months + table.months[rows[0]] % step) // step
    counts, a_year = np.bincount(spans), 12 // step
    usual = np.median(counts)
    if not usual or np.mean(np.abs(counts / usual - 1) < 0.35) < 0.7:
        return
    # Only before the first and after the last can the empty one be the edge of the readings.
    padded = np.pad(counts, 1)
    for crowded in np.flatnonzero(counts > 1.6 * usual):
        empty = [
            at
            for at in range(-1, len(counts))
            if at % a_year == crowded % a_year and padded[at + 1] < usual / 4
        ]
        if empty and (usual >= 4 or table.kind == "electricity" or empty[0] >= 0):
            years = (min(empty, key=lambda at: abs(at - crowded)) - crowded) // a_year
            taken = [table.taken[row] for row in rows[spans == crowded]]
            yield _crowded(taken, int(years), "quarter" if step == 3 else "month")


def _crowded(taken: list[Taken[Any]], years: int, span: str) -> ReadingSlip:
    year, mend = taken[0].day.year + years, Mend(readings=[], action="move", years=years)
    return ReadingSlip(
        taken=taken,
        sign=f"this {span} has about twice the usual number, and the same {span} of {year} has next to none: "
        "are some in the wrong year?",
        supposing=f"with every second one moved to {year}",
        guess=partial(_moved, mend, {each.reading.id for each in taken[::2]}),
    )


def _moved(mend: Mend, chosen: set[Any], reading: AnyReading) -> AnyReading:
    return reading.model_copy(update=mend.changes_to(reading)) if reading.id in chosen else reading
