"""The same reading twice, under its own name or another, on its own day or another.

Two trucks can weigh the same. So equal values are a repeat only where chance would hardly ever give as many.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import time
from typing import NamedTuple

import numpy as np
from scipy.special import pdtrc

from fluxledger_calculation.plausibility.amounts import TRUCK_T
from fluxledger_calculation.plausibility.columns import Table
from fluxledger_calculation.plausibility.levels import Floats, Indices, spread
from fluxledger_calculation.plausibility.slips import ReadingSlip, runs_of
from fluxledger_calculation.plausibility.values import SORTED_KG
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.settling import Mend

#: What tells one reading from another. The air's pressure and the like are the same all morning.
_MEASURED = {
    "vent": ("velocity_m_s", "ch4_pct", "gas_temp_c"),
    "surface": ("gas_flux_m3_m2_s", "ch4_pct", "ch4_flux_mg_m2_s"),
    "chamber": ("ch4_ppm", "n2o_ppm"),
    "core": ("l0_tch4_t", "degradable_pct"),
    "fuel": ("litres",),
    "delivery": ("tonnes",),
    "compost": ("tonnes",),
    "composition": SORTED_KG,
    "oxygen": ("o2_pct",),
    "transport": ("trips", "extra_km"),
    "methane": ("ch4_pct",),
}
#: For all of a kind's readings together.
_CHANCE = 2e-4
#: A reading is paired with no more than so many equal ones before it, which keeps the work linear.
_PARTNERS = 3
_YEAR_DAYS, _DAY_S = 365, 86_400


class _Pairs(NamedTuple):
    """Rows of a table: each copy, and the one that it equals."""

    copies: Indices
    originals: Indices


def repeat_slips(table: Table) -> Iterator[ReadingSlip]:
    if table.kind not in _MEASURED or len(table.days) < 2:
        return
    values = np.nan_to_num([table.values(name) for name in _MEASURED[table.kind]])
    likeness = _labelled(values)
    # Nothing can be told from zeros, or from the mark that an instrument gives below its limit.
    rows = np.flatnonzero(
        (values >= 0).all(axis=0) & (values[: 2 if table.kind == "vent" else None] > 0).any(axis=0)
    )
    original_of = _of_one_ticket(table, likeness) if "ticket" in table.fields else {}
    # A baseline campaign's values are of another size, and so have other chances.
    phases = table.labels("phase")[rows]
    for own in (rows[phases == phase] for phase in np.unique(phases)):
        if len(own) > 1:
            original_of |= _beyond_chance(
                table, own, likeness, _chance_of_a_match(table, own, values, likeness)
            )
    row_of = {table.readings[row].id: row for row in original_of}
    for run in runs_of(table.taken[row] for row in sorted(original_of)):
        originals = [table.taken[original_of[row_of[each.reading.id]]] for each in run]
        first, last = min(each.day for each in originals), max(each.day for each in originals)
        days = f"{first}" if first == last else f"{first} to {last}"
        same = (
            "ticket"
            if _ticket(run[0].reading) and _ticket(run[0].reading) == _ticket(originals[0].reading)
            else "values"
        )
        yield ReadingSlip(
            taken=run,
            sign=f"{'each has' if run[1:] else 'it has'} the same {same} as one of {days}: entered twice?",
            mend=Mend(readings=[], action="exclude"),
        )


def _ticket(reading: object) -> str:
    return "".join(filter(str.isalnum, getattr(reading, "ticket", None) or "")).lower().lstrip("0")


def _labelled(columns: Floats) -> Indices:
    """Equal for the rows whose values are all equal."""
    order = np.lexsort(columns)
    labels = np.empty(len(order), np.intp)
    labels[order] = np.cumsum(np.append(0, np.diff(columns[:, order]).any(axis=0)))
    return labels


def _of_one_ticket(table: Table, likeness: Indices) -> dict[int, int]:
    """On one day, or with one weight. Where tickets are numbered afresh each day, it takes both."""
    rows_of = defaultdict(list)
    for row in np.lexsort((table.arrivals, table.days)).tolist():
        if (reading := table.readings[row]).ticket:
            rows_of[reading.instrument, _ticket(reading)].append(row)
    is_unique = np.median([len(rows) for rows in rows_of.values()] or [1]) <= 2
    return {
        row: other
        for rows in rows_of.values()
        for at, row in enumerate(rows)
        for other in rows[max(0, at - _PARTNERS) : at]
        if (table.days[row] == table.days[other]) + (likeness[row] == likeness[other])
        >= (1 if is_unique else 2)
        and table.days[row] - table.days[other] < (_YEAR_DAYS if likeness[row] != likeness[other] else np.inf)
    }


def _chance_of_a_match(table: Table, rows: Indices, values: Floats, likeness: Indices) -> float:
    """That two unrelated readings are equal: as their digits and scatter allow, or as other days show."""
    chance = 1.0
    for column in values[:, rows]:
        if len(distinct := np.unique(column[column > 0])) > 1:
            middle = np.median(column[column > 0])
            step = 10.0 ** np.floor(np.log10(np.diff(distinct).min() * 1.000001))
            step = max(step, _last_digit(distinct[np.argsort(np.abs(distinct - middle))[:50]]))
            chance *= min(1, step / (3.5 * spread(column[column > 0] - middle) or step))
    # One reading for each day and value, so that repeats within a day don't pass for chance.
    kept = np.unique(likeness[rows] * (table.days.max() + 1) + table.days[rows]) // (table.days.max() + 1)
    counts = np.bincount(kept)
    # A value's first repeat may be the very copy that is looked for.
    further = np.maximum(counts - 1, 0)
    # Twice, since values drift, and neighbours match more often than any two.
    return max(chance, 2 * float((further * (further - 1)).sum() / max(1, len(kept) * (len(kept) - 1))))


def _last_digit(values: Floats) -> float:
    """The coarsest power of ten of which most values are multiples."""
    step = 10.0 ** np.floor(np.log10(values.max()))
    while (
        np.mean(np.abs(values / step - np.round(values / step)) < 1e-6) < 0.9 and step > values.min() * 1e-9
    ):
        step /= 10
    return float(step)


def _beyond_chance(table: Table, rows: Indices, likeness: Indices, chance: float) -> dict[int, int]:
    """At the same moment, or else on the same day, or else on another."""
    clocks = np.zeros(len(table.days), np.intp)
    clocks[rows] = [_second_of(table.taken[row].at.time()) for row in rows]
    found = _in_one_slot(table, rows, table.days * _DAY_S + clocks, likeness, chance, is_moment=True)
    rows = np.setdiff1d(rows, list(found))
    found |= _in_one_slot(table, rows, table.days * _DAY_S, likeness, chance, is_moment=False)
    return found | _on_other_days(table, np.setdiff1d(rows, list(found)), clocks, likeness, chance)


def _in_one_slot(
    table: Table, rows: Indices, slots: Indices, likeness: Indices, chance: float, *, is_moment: bool
) -> dict[int, int]:
    own, sizes = np.unique(slots[rows], return_counts=True)
    days, compared = own // _DAY_S, np.cumsum(np.append(0, sizes * (sizes - 1) / 2))
    tries = (sizes > 1).sum()
    found: dict[int, int] = {}
    for pairs in _stretches(table, _pairs(table, rows, slots, likeness), share=0 if is_moment else 0.3):
        copies = list(pairs)
        first, end = np.searchsorted(days, [table.days[copies].min(), table.days[copies].max() + 1])
        leeway = 50 if is_moment and _is_one_of_a_kind(table.readings[copies[0]]) else 1
        if pdtrc(len(copies) - 1, (compared[end] - compared[first]) * chance) * tries < _CHANCE * leeway:
            found |= pairs if is_moment else _one_to_one(pairs)
    return found


def _is_one_of_a_kind(reading: AnyReading) -> bool:
    """Then even one more like it at the same moment is odd: a core, a ticket's load, a month's total."""
    return reading.kind == "core" or bool(_ticket(reading)) or getattr(reading, "net_t", 0) > 10 * TRUCK_T


def _on_other_days(
    table: Table, rows: Indices, clocks: Indices, likeness: Indices, chance: float
) -> dict[int, int]:
    counts = Counter(table.days[rows].tolist())
    found: dict[int, int] = {}
    # Values with many digits need no clock to tell them apart.
    if chance * len(rows) < 0.3:
        clocks = np.zeros_like(clocks)
    chance *= float((np.bincount(clocks[rows]) ** 2).sum() / len(rows) ** 2)
    for pairs in _stretches(table, _pairs(table, rows, clocks, likeness), share=0.45):
        days = table.days[list(pairs)]
        lag = days[0] - table.days[next(iter(pairs.values()))]
        compared = sum(counts[day] * counts[day - lag] for day in range(days.min(), days.max() + 1))
        if lag and pdtrc(len(pairs) - 1, compared * chance) * len(counts) ** 2 < _CHANCE:
            found |= pairs
    return found


def _one_to_one(pairs: dict[int, int]) -> dict[int, int]:
    """Of two true loads that weigh the same and their two copies, two are copies."""
    kept: dict[int, int] = {}
    for copy, original in pairs.items():
        if original not in kept:
            kept[copy] = original
    return kept


def _second_of(clock: time) -> int:
    return clock.hour * 3_600 + clock.minute * 60 + clock.second


def _pairs(table: Table, rows: Indices, shared: Indices, likeness: Indices) -> _Pairs:
    places = table.labels("zone place")
    # Of twins on one day, the copy is the one that arrived later, as it is for the ledger's flags.
    ranked = rows[np.lexsort((table.arrivals[rows], table.days[rows], shared[rows], likeness[rows]))]
    copies, originals = [], []
    for back in range(1, _PARTNERS + 1):
        later, earlier = ranked[back:], ranked[:-back]
        equal = (likeness[later] == likeness[earlier]) & (shared[later] == shared[earlier])
        if table.kind in ("vent", "surface", "oxygen"):
            # Steady gas reads the same again at one place.
            again = (places[later] == places[earlier]) & (table.days[later] == table.days[earlier])
            for at in np.flatnonzero(equal & again):
                equal[at] = table.taken[later[at]].at == table.taken[earlier[at]].at
        copies.append(later[equal])
        originals.append(earlier[equal])
    return _Pairs(np.concatenate(copies), np.concatenate(originals))


def _stretches(table: Table, pairs: _Pairs, share: float) -> Iterator[dict[int, int]]:
    """Runs of days, or of a well's days, of whose readings at least this share are copies at one lag."""
    sheets = table.labels("place day" if table.kind == "vent" else "day")
    _, sheet_of, sheet_sizes = np.unique(sheets, return_inverse=True, return_counts=True)
    lags = table.days[pairs.copies] - table.days[pairs.originals]
    _, once = np.unique(lags * len(sheets) + pairs.copies, return_index=True)
    copies, originals, lags = pairs.copies[once], pairs.originals[once], lags[once]
    _, of_pair, copied = np.unique(
        lags * len(sheets) + sheet_of[copies], return_inverse=True, return_counts=True
    )
    dense = copied[of_pair] >= share * sheet_sizes[sheet_of[copies]]
    _, places = np.unique(table.days, return_inverse=True)
    run: dict[int, int] = {}
    last = (-1, -1)
    for copy, original, lag in zip(
        *(each[dense].tolist() for each in (copies, originals, lags)), strict=True
    ):
        place = places[copy]
        if run and (lag != last[0] or place - last[1] > 2):
            yield run
            run = {}
        run[copy], last = original, (lag, place)
    if run:
        yield run
