"""A slip in words, with its likely cause."""

from collections.abc import Sequence
from itertools import groupby
from statistics import median_high

from fluxledger_files.faults import counted
from fluxledger_files.slips.finding import Slip
from fluxledger_files.values.units import converted, find_unit, units_of
from fluxledger_schemas.imports import Fault
from fluxledger_schemas.plausible import likely_unit, other_units, unit_within

_RUNS_LISTED = 6
_WHEN = {"future": "in the future", "before": "long before the project", "after": "long after the project"}


def warning_of(slip: Slip, rows: Sequence[int]) -> Fault:
    """`rows` are all that are odd in this way, of which the slip may hold only some."""
    name, first = slip.field.name, slip.records[0]
    where = f" ({counted(len(rows), 'row')}: {_listed(rows)})" if len(rows) > 1 else ""
    if slip.sign in _WHEN:
        cause = f"{first.values[name]:%Y-%m-%d} is {_WHEN[slip.sign]}{where}: a wrong year?"
    else:
        cause = f"{_oddity(slip)}{where}{_guess(slip)}"
    has_remedy = slip.is_whole and slip.field.unit and slip.sign != "zero"
    advice = "" if has_remedy else f"; if that is wrong, correct the cell{'s' * (len(rows) > 1)}"
    return first.place.fault(
        f"{cause} It is read as written{advice}",
        min(rows),
        first.headers.get(name, name),
        "unit" if has_remedy else None,
    )


def _oddity(slip: Slip) -> str:
    value, usual, plausible = slip.values[0], slip.usual, slip.range
    unit = plausible.unit if plausible else slip.field.symbol or ""
    shown = _figure(value, unit, 6)
    if plausible and (plausible.per or isinstance(slip.records[0].values[slip.field.name], list)):
        shown = f"{plausible.label}, {shown},"
    if slip.sign == "fractions":
        return f"{shown} is very little"
    times = median_high(slip.values) / usual if usual > 0 and unit != "°C" else 0
    # With no other value in the file to go by, it is only what is typical anywhere.
    against = ("a typical " if slip.is_whole else "the usual ") + _figure(usual, unit, 3)
    if times >= 5:
        return f"{shown} is about {_figure(times, '', 1)} times {against}"
    if 0 < times <= 1 / 5:
        return f"{shown} is about 1/{_figure(1 / times, '', 1)} of {against}"
    return f"{shown} is far from {against}"


def _guess(slip: Slip) -> str:
    if slip.sign == "zero":
        return ": was nothing measured?"
    cause = "a fraction, and not per cent" if slip.sign == "fractions" else _likely_unit(slip)
    return f": {cause}?" if cause else "."


def _likely_unit(slip: Slip) -> str | None:
    name, own, plausible = slip.field.name, slip.field.unit, slip.range
    written = median_high(slip.values)
    stated = own and find_unit(slip.records[0].entered.get(name, "").partition(" ")[2], own.quantity)
    if own and stated and stated is not own:
        written = converted(written, own, stated)
        if slip.usual / 5 < written < slip.usual * 5:
            return f"{own.symbol}, and not {stated.symbol}"
    if slip.is_whole and plausible:
        likely = unit_within(name, written, slip.usual, plausible)
    else:
        likely = likely_unit(name, written, slip.usual)
    # Files know more units than forms do, and these ranges are narrow enough to tell them apart.
    if own and plausible and own.quantity in ("temperature", "pressure") and not (likely and likely.symbol):
        for unit in units_of(own.quantity):
            if plausible.holds(converted(written, unit, own)):
                return unit.symbol
    # A ticket may be one load or a day's total, so with no good value to go by the two can't be told apart.
    if likely and slip.is_whole and likely.symbol == "lb":
        return " or ".join(unit.name for unit in other_units(name) if unit.symbol in ("kg", "lb"))
    return likely.name if likely else None


def _figure(value: float, unit: str, digits: int) -> str:
    return f"{float(f'{value:.{digits}g}') + 0.0:,.10g} {unit}".strip()


def _listed(rows: Sequence[int]) -> str:
    runs = [[row for _, row in run] for _, run in groupby(enumerate(sorted(rows)), lambda at: at[1] - at[0])]
    named = [f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs[:_RUNS_LISTED]]
    return ", ".join(named) + (" and more" if len(runs) > _RUNS_LISTED else "")
