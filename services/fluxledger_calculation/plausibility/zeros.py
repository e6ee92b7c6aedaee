"""Zeros that may have been typed where nothing could be read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from scipy.special import bdtrc

from fluxledger_calculation.findings import some_of
from fluxledger_calculation.plausibility.columns import Column
from fluxledger_calculation.plausibility.slips import ReadingSlip, amount, runs_of
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.settling import Mend

#: Zeros are ordinary where values often come this near to zero, as a share of the usual.
_NEAR = 0.2
_CHANCE = 1e-4


def zero_slips(columns: Sequence[Column]) -> Iterator[ReadingSlip]:
    """Of one table. A reading with several such zeros is one slip."""
    usual_by_row: dict[int, dict[Column, float]] = defaultdict(dict)
    for column in columns:
        for row, usual in _odd_zeros(column):
            usual_by_row[row][column] = usual
    rows_by_columns = defaultdict(list)
    for row, usual_values in sorted(usual_by_row.items()):
        rows_by_columns[tuple(usual_values)].append(row)
    for own, rows in rows_by_columns.items():
        table = own[0].table
        usual_of = {table.readings[row].id: usual_by_row[row] for row in rows}
        for run in runs_of(table.taken[row] for row in rows):
            what = f"{some_of(each.label for each in own)} {'are' if own[1:] else 'is'}"
            wanted = some_of(amount(value, each.unit) for each, value in usual_of[run[0].reading.id].items())
            yield ReadingSlip(
                taken=run,
                field=own[0].field,
                sign=f"{what} 0, against the usual {wanted}: typed where nothing could be read?",
                supposing="at the usual level",
                mend=Mend(readings=[], action="exclude"),
                guess=partial(_at_usual, usual_of),
            )


def _at_usual(usual_of: dict[object, dict[Column, float]], reading: AnyReading) -> AnyReading:
    return reading.model_copy(update={column.field: value for column, value in usual_of[reading.id].items()})


def _odd_zeros(column: Column) -> Iterator[tuple[int, float]]:
    table, values = column.table, column.values
    phases = table.labels("phase")
    for phase in np.unique(phases[values == 0]):
        rows = np.flatnonzero(column.open & (phases == phase))
        if not (values[rows] > 0).any():
            continue
        usual = float(np.median(values[rows][values[rows] > 0]))
        # A well's readings of one round stand or fall together.
        _, visit = np.unique(
            table.labels("place round" if table.kind == "vent" else "each")[rows], return_inverse=True
        )
        sizes = np.bincount(visit)
        is_zero = (np.bincount(visit, values[rows] == 0) == sizes)[visit]
        is_near = (np.bincount(visit, values[rows] < _NEAR * usual) > sizes / 2)[visit] & ~is_zero
        if table.kind == "surface":
            is_zero &= _are_unlike_other_rounds(table.labels("zone round")[rows], is_zero, is_near)
        elif is_near.sum() > is_zero.sum() / 2 or (table.kind != "vent" and is_zero.mean() > 0.25):
            continue
        yield from ((row, usual) for row in rows[is_zero].tolist())


def _are_unlike_other_rounds(rounds: np.ndarray, is_zero: np.ndarray, is_near: np.ndarray) -> np.ndarray:
    """A sound cover gives many points with no flux, so only a round with far more than the others is odd."""
    _, of_row = np.unique(rounds, return_inverse=True)
    sizes, zeros, low = (np.bincount(of_row, each) for each in (None, is_zero, is_zero | is_near))
    elsewhere = (low.sum() - low + 0.5) / (sizes.sum() - sizes + 1)
    return np.asarray(bdtrc(zeros - 1, sizes, elsewhere) < _CHANCE)[of_row]
