"""The same reading twice, under its own name or another, on its own day or another."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fluxledger_calculation.tools.plausibility.coincidences import PARTNERS, Coincidences, Pairs
from fluxledger_calculation.tools.plausibility.columns import Table
from fluxledger_calculation.tools.plausibility.levels import Floats, Indices
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip, runs_of
from fluxledger_calculation.tools.plausibility.values import WATCHES
from fluxledger_schemas.settling import Mend

#: What tells one reading from another. The air's pressure and the like are the same all morning.
_MEASURED = {kind: tuple(each.field for each in watches) for kind, watches in WATCHES.items()} | {
    "vent": ("velocity_m_s", "ch4_pct", "gas_temp_c"),
    "surface": ("gas_flux_m3_m2_s", "ch4_pct", "ch4_flux_mg_m2_s"),
    "chamber": ("ch4_ppm", "n2o_ppm"),
    "electricity": (),
    "meter": (),
}
_YEAR_DAYS = 365


def repeat_slips(table: Table) -> Iterator[ReadingSlip]:
    if not _MEASURED[table.kind] or len(table.days) < 2:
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
    for own in (rows[phases == 0], rows[phases == 1]):
        if len(own) > 1:
            original_of |= Coincidences(table, own, values, likeness).copies()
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


def _of_one_ticket(table: Table, likeness: Indices) -> Pairs:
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
        for other in rows[max(0, at - PARTNERS) : at]
        if (table.days[row] == table.days[other]) + (likeness[row] == likeness[other])
        >= (1 if is_unique else 2)
        and table.days[row] - table.days[other] < (_YEAR_DAYS if likeness[row] != likeness[other] else np.inf)
    }
