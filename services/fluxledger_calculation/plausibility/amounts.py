"""Tonnes, litres and trips. A record may be a load or a month's total, so its rate must be odd too."""

from math import exp, log

import numpy as np

from fluxledger_calculation.plausibility.columns import Column
from fluxledger_calculation.plausibility.levels import Floats, Indices, apart, medians, scatter, starts_of
from fluxledger_calculation.plausibility.patterns import trusting
from fluxledger_schemas.plausible import likely_unit

#: A record is odd at so many times the usual one, if its day also has so many times the usual amount.
_RECORD_TIMES, _RATE_TIMES = 5, 3
#: A small load or a slack week is ordinary. So many days of them are not, and nor is one as small as this.
_SLACK_DAYS, _TINY = 10, 1 / 60
#: Four times the intake of a very large plant, and the most that a road train carries.
_MOST_T_A_DAY, _TRUCK_T = 8_000, 60
_MONTH_DAYS = 31


def compare_amounts(column: Column, *, higher_earns: bool) -> None:
    places = column.table.labels("place")
    for place in np.unique(places):
        rows = np.flatnonzero(column.open & (column.values > 0) & (places == place))
        if len(rows):
            _compare_days(column, rows, higher_earns=higher_earns)
        if len(rows := rows[column.open[rows]]):
            _compare_within_days(column, rows)


def _compare_days(column: Column, rows: Indices, *, higher_earns: bool) -> None:
    days, of_row, sizes = np.unique(column.table.days[rows], return_inverse=True, return_counts=True)
    levels = medians(np.log(column.values[rows]), of_row)
    totals = np.exp(levels) * sizes
    # A total may be dated at either end of its days, or between them.
    gaps = np.diff(days, prepend=days[0] - _MONTH_DAYS, append=days[-1] + _MONTH_DAYS)
    shortest = np.minimum(gaps[:-1], gaps[1:])
    lowest_rates, highest_rates = totals / (gaps[:-1] + gaps[1:] - 1), totals / shortest
    is_weight = column.field == "tonnes"
    sound = ~(
        is_weight & (_evened(highest_rates) > _MOST_T_A_DAY) & (lowest_rates > _MOST_T_A_DAY / _MONTH_DAYS)
    )
    sound |= np.exp(levels) < _MOST_T_A_DAY / 10
    if not sound.any():
        column.mark(rows, exp(np.median(levels)), _TRUCK_T / 3, "")
        return
    least = [max(log(_RECORD_TIMES), 5 * scatter(np.diff(levels)))] * len(days)
    odd = dict(apart(levels.tolist(), least, sound.tolist(), trusting(column, higher_earns=higher_earns)))
    if len(days) < 3 and sound.all():
        return
    rest = np.setdiff1d(np.arange(len(days)), list(odd))
    starts = np.append(starts_of(of_row), len(rows))
    is_slack = np.zeros(len(days), bool)
    is_slack[[day for day, level in odd.items() if levels[day] < level]] = True
    slack_days = _run_lengths(is_slack, days)
    for day, level in odd.items():
        near = rest[max(0, (at := int(np.searchsorted(rest, day))) - 15) : at + 15]
        usual_rate = float(np.median(totals[near] / np.maximum(shortest[near], 1)))
        value, usual = exp(levels[day]), exp(level)
        rate = lowest_rates[day] if value > usual else highest_rates[day]
        is_high = value > usual and rate > _RATE_TIMES * usual_rate * _share_of_span(gaps, near)
        is_low = value < usual and rate < usual_rate / _RATE_TIMES
        if is_high or (is_low and (slack_days[day] >= _SLACK_DAYS or value < _TINY * usual)):
            # A total in the wrong unit is off by its rate's factor, and not by its size's.
            by_rate = highest_rates[day] / usual_rate
            if abs(log(value / usual / by_rate)) > log(_RECORD_TIMES) and not _is_in_a_unit(
                column, value, usual
            ):
                usual = value / by_rate
            own = rows[starts[day] : starts[day + 1]]
            column.mark(own[np.log(column.values[own] / usual) / log(value / usual) > 0.35], value, usual)


def _share_of_span(gaps: Indices, days: Indices) -> float:
    """How far the lowest rate of an ordinary day is below its highest."""
    before, after = gaps[days], gaps[days + 1]
    return float(np.median(np.minimum(before, after) / (before + after - 1)))


def _evened(rates: Floats) -> Floats:
    """The median of each and its neighbours, so that a total beside single loads is not taken for a day's."""
    padded = np.pad(rates, 1, mode="reflect" if len(rates) > 1 else "constant")
    return np.asarray(np.median([padded[:-2], rates, padded[2:]], axis=0))


def _run_lengths(holds: np.ndarray, days: Indices) -> Indices:
    """For each day, the calendar days from the first to the last of its run of like days."""
    starts = starts_of(holds.astype(np.intp))
    ends = np.append(starts[1:], len(days))
    return np.repeat(days[ends - 1] - days[starts] + 1, ends - starts)


def _is_in_a_unit(column: Column, value: float, usual: float) -> bool:
    unit = likely_unit(column.field, value, usual)
    return bool(unit and unit.symbol and abs(log(unit.converted(value) / usual)) < log(1.5))


def _compare_within_days(column: Column, rows: Indices) -> None:
    """One load among others. Carts and trucks may share a weighbridge, so its size must be rare as well."""
    _, of_row, sizes = np.unique(column.table.days[rows], return_inverse=True, return_counts=True)
    rows = rows[sizes[of_row] > 1]
    if len(rows) < 6:
        return
    values = column.values[rows]
    _, of_month = np.unique(column.table.months[rows], return_inverse=True)
    _, of_day = np.unique(column.table.days[rows], return_inverse=True)
    usual = np.maximum(medians(values, of_month)[of_month], medians(values, of_day)[of_day])
    rare_low, common, rare_high = np.quantile(values, [0.02, 0.8, 0.98], method="nearest")
    fits_a_truck = (values <= _TRUCK_T) | (column.field != "tonnes") & (values < 100 * usual)
    is_high = (values > _RECORD_TIMES * usual) & (values > 3 * np.where(fits_a_truck, rare_high, common))
    for at in np.flatnonzero(is_high | (values < _TINY * np.minimum(usual, 10 * rare_low))):
        column.mark(rows[at : at + 1], values[at], usual[at])
