"""Tonnes, litres and trips. A record may be a load or a month's total, so its rate must be odd too."""

from math import exp, log

import numpy as np

from fluxledger_calculation.tools.plausibility.columns import Column
from fluxledger_calculation.tools.plausibility.levels import (
    Flags,
    Indices,
    apart,
    medians,
    scatter,
    starts_of,
)
from fluxledger_calculation.tools.plausibility.patterns import trusting
from fluxledger_schemas.plausible import likely_unit

#: The most that a road train carries.
TRUCK_T = 60
#: Four times the intake of a very large plant.
_MOST_T_A_DAY = 8_000
#: A record is odd at so many times the usual one, if its day also has so many times the usual amount.
_RECORD_TIMES, _RATE_TIMES = 5, 4
#: A small load or a slack week is ordinary. So many days of them are not, and nor is one as small as this.
_SLACK_DAYS, _TINY = 8, 1 / 60
#: Carts and trucks may share a weighbridge, so a size is ordinary that this share of the other loads has.
_COMMON = 0.02
_MONTH_DAYS, _NEIGHBOURS = 31, 15


def compare_amounts(column: Column, *, higher_earns: bool) -> None:
    places = column.table.labels("place")
    for rows in np.split(np.argsort(places, kind="stable"), np.cumsum(np.bincount(places))[:-1]):
        if len(own := rows[column.open[rows] & (column.values[rows] > 0)]):
            _compare_within_days(column, own)
            _compare_days(column, _Days(column, own[column.open[own]]), higher_earns=higher_earns)


class _Days:
    """Those that have records. A day's level is that of its mean record."""

    def __init__(self, column: Column, rows: Indices) -> None:
        self.rows = rows
        self.days, self.of_row, sizes = np.unique(
            column.table.days[rows], return_inverse=True, return_counts=True
        )
        self.starts = np.append(0, np.cumsum(sizes))
        totals = np.bincount(self.of_row, column.values[rows])
        self.levels = np.log(totals / sizes)
        # A total may be dated at either end of its days, or between them.
        gaps = np.diff(self.days, prepend=self.days[0] - _MONTH_DAYS, append=self.days[-1] + _MONTH_DAYS)
        self.lowest_rates = totals / (gaps[:-1] + gaps[1:] - 1)
        self._shortest = np.minimum(gaps[:-1], gaps[1:])
        self.highest_rates = totals / self._shortest

    def lasting_days(self, holds: Flags) -> Indices:
        """For each, the days that its run of like ones stands for."""
        starts = starts_of(holds.astype(np.intp))
        return np.repeat(np.add.reduceat(self._shortest, starts), np.diff(starts, append=len(holds)))


def _compare_days(column: Column, days: _Days, *, higher_earns: bool) -> None:
    levels = days.levels
    sound = (column.field != "tonnes") | (days.lowest_rates < _MOST_T_A_DAY) | (levels < log(10 * TRUCK_T))
    if (~sound).mean() > 0.3:
        # These only just pass.
        sound &= np.abs(levels - np.median(levels[~sound])) > log(2 * _RECORD_TIMES)
    if not sound.any():
        column.mark(days.rows, exp(np.median(levels)), TRUCK_T / 3, "")
    if not sound.any() or (len(levels) < 3 and sound.all()):
        return
    # A day's mean of several loads is held to the bare factor: other guards allow for a mixed fleet.
    noise = scatter(np.diff(levels)) if len(days.rows) < 3 * len(levels) else 0
    least = [max(log(_RECORD_TIMES), 5 * noise)] * len(levels)
    odd = dict(apart(levels.tolist(), least, sound.tolist(), trusting(column, higher_earns=higher_earns)))
    usuals = levels.copy()
    usuals[list(odd)] = list(odd.values())
    rest, slack_days = np.flatnonzero(usuals == levels), days.lasting_days(levels < usuals)
    others = np.sort(column.values[days.rows[(usuals == levels)[days.of_row]]])
    for day, level in odd.items():
        at = int(np.searchsorted(rest, day))
        near = rest[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]
        value, usual = exp(levels[day]), exp(level)
        by_rate = float(days.highest_rates[day] / np.median(days.highest_rates[near]))
        own = days.rows[days.starts[day] : days.starts[day + 1]]
        if value > usual:
            like_its_largest = np.searchsorted(others, column.values[own].max() * np.array([1 / 1.5, 1.5]))
            is_odd = days.lowest_rates[day] > _RATE_TIMES * np.median(days.lowest_rates[near])
            is_odd &= np.ptp(like_its_largest) < _COMMON * len(others)
        else:
            is_odd = by_rate < 1 / _RATE_TIMES and (slack_days[day] >= _SLACK_DAYS or value < _TINY * usual)
        if is_odd:
            # A total among loads is off by its rate's factor, and not by its size's.
            if abs(log(value / usual / by_rate)) > log(_RECORD_TIMES) and not _is_in_a_unit(
                column, value, usual
            ):
                usual = value / by_rate
            column.mark(own[np.log(column.values[own] / usual) / log(value / usual) > 0.35], value, usual)


def _is_in_a_unit(column: Column, value: float, usual: float) -> bool:
    unit = likely_unit(column.field, value, usual)
    return bool(unit and unit.symbol and abs(log(unit.converted(value) / usual)) < log(1.5))


def _compare_within_days(column: Column, rows: Indices) -> None:
    """One load among others of its day."""
    _, of_row, sizes = np.unique(column.table.days[rows], return_inverse=True, return_counts=True)
    rows = rows[sizes[of_row] > 1]
    if len(rows) < 6:
        return
    values = column.values[rows]
    _, of_month = np.unique(column.table.months[rows], return_inverse=True)
    _, of_day = np.unique(column.table.days[rows], return_inverse=True)
    usual = np.maximum(medians(values, of_month)[of_month], medians(values, of_day)[of_day])
    rare_low, common, rare_high = np.quantile(values, [_COMMON, 0.8, 1 - _COMMON], method="nearest")
    may_be_common = values <= (TRUCK_T if column.field == "tonnes" else 100 * usual)
    is_high = (values > _RECORD_TIMES * usual) & (values > 4 * np.where(may_be_common, rare_high, common))
    largest = np.maximum.reduceat(values, starts_of(of_day))[of_day]
    for at in np.flatnonzero(
        is_high | (values < _TINY * np.minimum(np.minimum(usual, largest), 10 * rare_low))
    ):
        column.mark(rows[at : at + 1], values[at], usual[at])
