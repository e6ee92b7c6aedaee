"""A reading, a place, a day or a round against the rest."""

from collections.abc import Callable
from functools import cached_property
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from fluxledger_calculation.tools.plausibility.columns import EXPECTED, USUAL, Column
from fluxledger_calculation.tools.plausibility.levels import (
    Floats,
    Indices,
    apart,
    medians,
    scatter,
    spread,
    starts_of,
)
from fluxledger_schemas.plausible import likely_unit

#: So many robust standard deviations: of levels from each other, and of a group's median from its true level.
_SIGMAS, _ERRORS = 5, 4.2
#: The standard error of a median, over that of a mean.
_MEDIANS_ERROR = 1.25
_IN_A_ROW, _STRETCH_TIMES, _CHANCE = 5, 20, 1e-3


class Look(NamedTuple):
    """Groups of readings are held against the other groups with which they share the labels of `among`."""

    group: str
    among: str
    #: No group is odd that is within this factor of the usual, or within `by` of it in the column's unit.
    times: float
    by: float = 0
    only_high: bool = False
    fewest_groups: int = 3
    fewest_readings: int = 1
    #: A group's median is not likely below this, in the baseline campaign and in the project.
    lowest: tuple[float, float] = (-inf, -inf)
    #: How many times higher the baseline campaign's values are expected to be than the project's.
    campaign_times: float = 1


def trusting(column: Column, *, higher_earns: bool, shift: float = 0) -> Callable[[float, float], bool]:
    """Whether to trust the higher of two levels: by physics, by a known unit, or else as earns less."""

    def trust_higher(low: float, high: float) -> bool:
        lower, higher = exp(low) - shift, exp(high) - shift
        if column.range and not shift:
            from_low, from_high = (abs(level - log(column.range.typical)) for level in (low, high))
            if min(from_low, from_high) < log(10) and max(from_low, from_high) > log(100):
                return from_high < from_low
        units = likely_unit(column.field, lower, higher), likely_unit(column.field, higher, lower)
        low_slipped, high_slipped = (bool(unit and unit.symbol) for unit in units)
        return low_slipped if low_slipped != high_slipped else not higher_earns

    return trust_higher


class _Groups:
    """A look's groups, ordered by what they are among."""

    def __init__(self, column: Column, look: Look, rows: Indices, shift: float) -> None:
        table = column.table
        _, first, self.of_row = np.unique(
            table.labels(f"{look.among} {look.group}")[rows], return_index=True, return_inverse=True
        )
        self.rows, self.logs = rows, np.log(column.values[rows] + shift)
        self.sizes = np.bincount(self.of_row)
        self.among = table.labels(look.among)[rows[first]]
        self.started = table.days[rows[first]] >= table.project.start.toordinal()
        self.levels = medians(self.logs, self.of_row)
        self.values: Floats = np.exp(self.levels) - shift
        self.within = spread((self.logs - self.levels[self.of_row])[self.sizes[self.of_row] > 2])

    @cached_property
    def _members(self) -> tuple[Indices, Indices]:
        """All in order of their groups, and where each group ends."""
        return np.argsort(self.of_row, kind="stable"), np.cumsum(self.sizes)

    def odd_rows(self, group: int, usual: float) -> Indices:
        """All of the group, but for those that can be told to be sound."""
        order, ends = self._members
        own = order[ends[group] - self.sizes[group] : ends[group]]
        off = self.levels[group] - usual
        if abs(off) > 2 * _SIGMAS * self.within:
            own = own[(self.logs[own] - usual) / off > 0.35]
        return self.rows[own]


def compare(column: Column, look: Look, *, higher_earns: bool) -> None:
    """`higher_earns` is of the project's own readings. In the baseline campaign it is the other way round."""
    # Temperatures are in proportion only in kelvin.
    shift = 273.15 if column.unit == "°C" else 0
    rows = np.flatnonzero(column.open & (column.values + shift > 0))
    if not len(rows) or _are_all_alike(column, look, column.values[rows], shift):
        return
    if look.fewest_readings > 1:
        _, of_row, sizes = np.unique(
            column.table.labels(f"{look.among} {look.group}")[rows], return_inverse=True, return_counts=True
        )
        rows = rows[sizes[of_row] >= look.fewest_readings]
    if not len(rows):
        return
    groups = _Groups(column, look, rows, shift)
    expected = np.where(groups.started, 0, log(look.campaign_times))
    levels = groups.levels - expected
    sound = column.holds(groups.values) & (groups.values >= np.where(groups.started, *look.lowest[::-1]))
    errors = np.where(groups.sizes > 1, _MEDIANS_ERROR * groups.within / np.sqrt(groups.sizes), 0)
    between = scatter(np.diff(levels)[np.diff(groups.among) == 0])
    least = np.maximum(max(log(look.times), _SIGMAS * between), _ERRORS * np.sqrt(2) * errors)

    starts = starts_of(groups.among)
    ends = np.append(starts[1:], len(levels))
    is_wide = (_width(levels, starts) > np.minimum.reduceat(least, starts)) & (
        ends - starts >= look.fewest_groups
    )
    is_wide &= _width(groups.values, starts) > look.by
    for at in np.flatnonzero(is_wide | ~np.logical_and.reduceat(sound, starts)):
        own = slice(starts[at], ends[at])
        if 0 < sound[own].mean() <= 0.5:
            # These only just fit the range.
            sound[own] &= np.abs(levels[own] - np.median(levels[own][~sound[own]])) > least[own]
        if not sound[own].any():
            # Single readings are left to their range, which has the project's other values to go by.
            if column.range and look.group != "each":
                for group in range(own.start, own.stop):
                    rows = groups.odd_rows(group, groups.levels[group])
                    column.mark(rows, groups.values[group], column.range.typical, "")
            continue
        in_campaign = column.table.kind != "core" and not groups.started[own].any()
        trust = trusting(column, higher_earns=higher_earns != in_campaign, shift=shift)
        for place, level in apart(levels[own].tolist(), least[own].tolist(), sound[own].tolist(), trust):
            group = own.start + place
            value, usual = groups.values[group], exp(level + expected[group]) - shift
            if not sound[group] or (abs(value - usual) > look.by and (value > usual or not look.only_high)):
                against = EXPECTED if look.group == "phase" else USUAL
                column.mark(groups.odd_rows(group, level + expected[group]), value, usual, against)


def _are_all_alike(column: Column, look: Look, values: Floats, shift: float) -> bool:
    """Most temperatures and pressures are, and that is quick to see."""
    low, high = ends = np.array([values.min(), values.max()])
    is_sound = column.holds(ends).all() and low >= max(look.lowest)
    return bool(is_sound and look.campaign_times == 1 and high + shift < look.times * (low + shift))


def compare_stretches(column: Column) -> None:
    """Points that were read one after another, and are all far off: a part of a round in another unit.

    A patch that leaks is as far off, but it is so in other rounds too.
    """
    table = column.table
    series, rounds, places = (table.labels(names) for names in ("zone phase", "round", "place"))
    for own in np.unique(series):
        rows = np.flatnonzero(column.open & (column.values > 0) & (series == own))
        if len(rows) < 3 * _IN_A_ROW:
            continue
        usual = float(np.median(column.values[rows]))
        offs = np.log(column.values[rows] / usual)
        sides = (np.sign(offs) * (np.abs(offs) > max(log(_STRETCH_TIMES), 2.5 * spread(offs)))).astype(
            np.intp
        )
        for stretch in np.split(np.arange(len(rows)), starts_of(sides)[1:]):
            if len(stretch) < _IN_A_ROW or not sides[stretch[0]]:
                continue
            alike = np.setdiff1d(rows[sides == sides[stretch[0]]], rows[stretch])
            elsewhere = alike[~np.isin(rounds[alike], rounds[rows[stretch]])]
            is_a_patch = np.isin(places[rows[stretch]], places[elsewhere]).mean() >= 0.5
            if not is_a_patch and (len(alike) / len(rows)) ** len(stretch) * len(rows) < _CHANCE:
                column.mark(rows[stretch], float(np.median(column.values[rows[stretch]])), usual)


def _width(values: Floats, starts: Indices) -> Floats:
    return np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
