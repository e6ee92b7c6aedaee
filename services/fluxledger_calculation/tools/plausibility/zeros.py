"""Zeros that may have been typed where nothing could be read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from scipy.special import bdtrc

from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.tools.plausibility.columns import Column
from fluxledger_calculation.tools.plausibility.levels import Flags, Floats, Indices
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip, runs_of
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.settling import Mend

#: Zeros are ordinary where values often come this near to zero, as a share of the usual.
_NEAR = 0.2
_CHANCE = 1e-4
#: To go by where every well reads 0. A whole surface may truly give nothing, but not every well.
_AT_A_WELL = {"velocity_m_s": 0.1, "ch4_pct": 2.0}
#: These stand or fall together.
_READ_TOGETHER = {"vent": "place round", "oxygen": "day"}


def zero_slips(columns: Sequence[Column]) -> Iterator[ReadingSlip]:
    """Of one table. A reading with several such zeros is one slip."""
    usual_by_row: dict[int, dict[Column, float]] = {}
    usuals = {column: _usual(column) for column in columns if (column.values == 0).any()}
    for row in sorted({row for column, usual in usuals.items() for row in _odd_zeros(column, usual)}):
        usual_by_row[row] = {each: usual[row] for each, usual in usuals.items() if each.values[row] == 0}
    rows_by_columns = defaultdict(list)
    for row, usual_values in usual_by_row.items():
        rows_by_columns[tuple(usual_values)].append(row)
    for own, rows in rows_by_columns.items():
        table = own[0].table
        usual_of = {table.readings[row].id: usual_by_row[row] for row in rows}
        for run in runs_of(table.taken[row] for row in rows):
            what = f"{some_of(each.label for each in own)} {'are' if own[1:] else 'is'}"
            yield ReadingSlip(
                taken=run,
                field=own[0].field,
                sign=f"{what} exactly 0: typed where nothing could be read?",
                mend=Mend(readings=[], action="exclude"),
                guess=partial(_at_usual, usual_of),
            )


def _at_usual(usual_of: dict[object, dict[Column, float]], reading: AnyReading) -> AnyReading:
    return reading.model_copy(update={column.field: value for column, value in usual_of[reading.id].items()})


def _usual(column: Column) -> Floats:
    """For each row, the median above zero of its phase; 0 where nothing is known."""
    typical = _AT_A_WELL.get(column.field, 0.0) if column.table.kind == "vent" else 0.0
    usual, phases = np.full(len(column.values), typical), column.table.labels("phase")
    for phase in np.unique(phases):
        if len(others := column.values[column.open & (phases == phase) & (column.values > 0)]):
            usual[phases == phase] = np.median(others)
    return usual


def _odd_zeros(column: Column, usual: Floats) -> list[int]:
    table, rows = column.table, np.flatnonzero(column.open & (usual > 0))
    visits = table.labels(_READ_TOGETHER.get(table.kind, "each"))
    _, first, visit = np.unique(visits[rows], return_index=True, return_inverse=True)
    sizes, values = np.bincount(visit), column.values[rows]
    is_zero = np.bincount(visit, values == 0) == sizes
    is_near = (np.bincount(visit, values < _NEAR * usual[rows]) > sizes / 2) & ~is_zero
    are_natural = is_near.sum() > is_zero.sum() / 2
    if table.kind == "surface" or (table.kind == "vent" and are_natural):
        is_low = is_zero | is_near if table.kind == "surface" else is_zero
        is_zero &= _are_unlike_other_rounds(table.labels("zone round")[rows[first]], is_zero, is_low)
    elif are_natural or (table.kind == "electricity" and is_zero.sum() > len(is_zero) / 4):
        return []
    return list(rows[is_zero[visit]].tolist())


def _are_unlike_other_rounds(rounds: Indices, is_zero: Flags, is_low: Flags) -> Flags:
    """Where zeros are ordinary, only a round with far more of them than the others is odd."""
    _, of_row = np.unique(rounds, return_inverse=True)
    sizes, zeros, low = (np.bincount(of_row, each) for each in (None, is_zero, is_low))
    elsewhere = (low.sum() - low + 0.5) / (sizes.sum() - sizes + 1)
    return np.asarray(bdtrc(zeros - 1, sizes, elsewhere) < _CHANCE)[of_row]
