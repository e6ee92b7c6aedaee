"""Equal readings, where chance would hardly ever give as many. Two trucks can weigh the same."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.special import pdtrc

from fluxledger_calculation.accounting.periods import SECONDS_A_DAY
from fluxledger_calculation.tools.plausibility.amounts import TRUCK_T
from fluxledger_calculation.tools.plausibility.columns import Table
from fluxledger_calculation.tools.plausibility.levels import Floats, Indices, spread, starts_of
from fluxledger_schemas.readings import AnyReading

#: For all of a kind's readings together.
_CHANCE = 2e-4
#: A reading is paired with no more than so many equal ones before it, which keeps the work linear.
PARTNERS = 3

#: Of a table's rows: each copy, with the one that it equals.
Pairs = dict[int, int]


class Coincidences:
    """`likeness` is equal for the rows whose `values` are all equal."""

    def __init__(self, table: Table, rows: Indices, values: Floats, likeness: Indices) -> None:
        self._table, self._likeness, self._rows = table, likeness, rows
        twins = rows[np.bincount(likeness[rows])[likeness[rows]] > 1]
        # Of twins on one day, the copy is the one that arrived later, as it is for the ledger's flags.
        self._twins = twins[np.lexsort((table.arrivals[twins], table.days[twins], likeness[twins]))]
        self._chance = max(_by_digits(values[:, rows]), self._by_other_days())
        sheets = table.labels("place day" if table.kind == "vent" else "day")
        _, self._sheet_of, self._sheet_sizes = np.unique(sheets, return_inverse=True, return_counts=True)

    def copies(self) -> Pairs:
        """At the same moment, or else on the same day, or else on another."""
        found: Pairs = {}
        for search in (self._at_one_moment, self._on_one_day, self._on_other_days):
            for pairs in list(search()):
                found |= pairs
            if found:
                self._rows, self._twins = (
                    each[~np.isin(each, list(found))] for each in (self._rows, self._twins)
                )
        return found

    def _by_other_days(self) -> float:
        """The chance that two readings are equal, as those of different days show it."""
        likeness, days = self._likeness[self._twins], self._table.days[self._twins]
        is_new = (np.diff(likeness, prepend=-1) != 0) | (np.diff(days, prepend=-1) != 0)
        # A value's first repeat may be the very copy that is looked for.
        further = np.maximum(np.bincount(likeness[is_new]) - 1, 0)
        count = len(self._rows) - (~is_new).sum()
        # Twice, since values drift, and neighbours match more often than any two.
        return 2 * float((further * (further - 1)).sum() / max(1, count * (count - 1)))

    def _at_one_moment(self) -> Iterator[Pairs]:
        for pairs, chance in self._in_one_slot(self._table.seconds, share=0):
            if chance < _CHANCE * (50 if _is_one_of_a_kind(self._table.readings[min(pairs)]) else 1):
                yield pairs

    def _on_one_day(self) -> Iterator[Pairs]:
        for pairs, chance in self._in_one_slot(self._table.days * SECONDS_A_DAY, share=0.3):
            if chance < _CHANCE:
                # Of two true loads that weigh the same and their two copies, two are copies.
                kept: Pairs = {}
                for copy, original in pairs.items():
                    kept |= {} if original in kept else {copy: original}
                yield kept

    def _in_one_slot(self, slots: Indices, share: float) -> Iterator[tuple[Pairs, float]]:
        """Each stretch of copies, and the chance of one as long anywhere. `slots` are in seconds."""
        own = slots[self._rows]
        starts = starts_of(own)
        sizes = np.diff(starts, append=len(own))
        days, compared = own[starts] // SECONDS_A_DAY, np.cumsum(np.append(0, sizes * (sizes - 1) / 2))
        tries = (sizes > 1).sum()
        for pairs in self._stretches(slots, share):
            first, end = np.searchsorted(days, self._table.days[[min(pairs), max(pairs)]] + [0, 1])
            yield pairs, pdtrc(len(pairs) - 1, (compared[end] - compared[first]) * self._chance) * tries

    def _on_other_days(self) -> Iterator[Pairs]:
        table, rows = self._table, self._rows
        counts = Counter(table.days[rows].tolist())
        # Values with many digits need no clock to tell them apart.
        clocks = table.seconds % SECONDS_A_DAY * (self._chance * len(rows) >= 0.3)
        chance = self._chance * float((np.bincount(clocks[rows]) ** 2).sum() / len(rows) ** 2)
        for pairs in self._stretches(clocks, share=0.45):
            first, last, original = table.days[[min(pairs), max(pairs), pairs[min(pairs)]]].tolist()
            compared = sum(counts[day] * counts[day - first + original] for day in range(first, last + 1))
            if first != original and pdtrc(len(pairs) - 1, compared * chance) * len(counts) ** 2 < _CHANCE:
                yield pairs

    def _pairs(self, shared: Indices) -> tuple[Indices, Indices]:
        """Copies and their originals, which are equal and have the same `shared`."""
        table, likeness, twins = self._table, self._likeness, self._twins
        keys = likeness * (np.ptp(shared) + 1) + (shared - shared.min())
        ranked = twins[np.argsort(keys[twins], kind="stable")]
        later = np.concatenate([ranked[back:] for back in range(1, PARTNERS + 1)])
        earlier = np.concatenate([ranked[:-back] for back in range(1, PARTNERS + 1)])
        equal = keys[later] == keys[earlier]
        later, earlier = later[equal], earlier[equal]
        if table.kind not in ("vent", "surface", "oxygen"):
            return later, earlier
        # Steady gas reads the same again at one place.
        visits = table.labels("zone place day")
        counts = (visits[later] != visits[earlier]) | (table.seconds[later] == table.seconds[earlier])
        return later[counts], earlier[counts]

    def _stretches(self, shared: Indices, share: float) -> Iterator[Pairs]:
        """Runs of days, or of a well's days, of whose readings at least this share are copies at one lag."""
        days = self._table.days
        copies, originals = self._pairs(shared)
        lags = days[copies] - days[originals]
        _, once = np.unique(lags * len(days) + copies, return_index=True)
        copies, originals, lags = copies[once], originals[once], lags[once]
        sheets = self._sheet_of[copies]
        _, of_pair, copied = np.unique(lags * len(days) + sheets, return_inverse=True, return_counts=True)
        dense = copied[of_pair] >= share * self._sheet_sizes[sheets]
        copies, originals, lags = copies[dense], originals[dense], lags[dense]
        # A stretch may skip one day that has readings.
        days_so_far = np.cumsum(np.diff(days, prepend=0) != 0)[copies]
        breaks = np.flatnonzero((np.diff(lags) != 0) | (np.diff(days_so_far) > 2)) + 1
        for own in np.split(np.arange(len(copies)), breaks) if len(copies) else ():
            yield dict(zip(copies[own].tolist(), originals[own].tolist(), strict=True))


def _is_one_of_a_kind(reading: AnyReading) -> bool:
    """Then even one more like it at the same moment is odd: a core, a ticket's load, a month's total."""
    is_total = getattr(reading, "net_t", 0) > 10 * TRUCK_T
    return reading.kind == "core" or is_total or bool(getattr(reading, "ticket", None))


def _by_digits(values: Floats) -> float:
    """The chance that two unrelated readings are equal, as their digits and their scatter allow."""
    chance = 1.0
    for column in values:
        ordered = np.sort(column[column > 0])
        distinct = ordered[np.diff(ordered, prepend=0) > 0]
        if len(distinct) > 1:
            middle = ordered[len(ordered) // 2]
            step = 10.0 ** np.floor(np.log10(np.diff(distinct).min() * 1.000001))
            step = max(step, _last_digit(distinct[np.argsort(np.abs(distinct - middle), kind="stable")[:50]]))
            chance *= min(1, step / (3.5 * spread(ordered - middle) or step))
    return chance


def _last_digit(values: Floats) -> float:
    """The coarsest power of ten of which most values are multiples."""
    step = 10.0 ** np.floor(np.log10(values.max()))
    while (
        np.mean(np.abs(values / step - np.round(values / step)) < 1e-6) < 0.9 and step > values.min() * 1e-9
    ):
        step /= 10
    return float(step)
