"""All the checks, over a whole dossier. But for sorting, their work is in proportion to the readings."""

from collections.abc import Iterator
from typing import Any

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.plausibility.balances import weigh_up
from fluxledger_calculation.tools.plausibility.columns import Column, Table
from fluxledger_calculation.tools.plausibility.dates import date_slips
from fluxledger_calculation.tools.plausibility.repeats import repeat_slips
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip
from fluxledger_calculation.tools.plausibility.values import watched_columns
from fluxledger_calculation.tools.plausibility.zeros import zero_slips
from fluxledger_schemas.readings import AMOUNTS, READING_MODELS

#: These hold no amount that could be a slip, and their days say nothing of when the others were taken.
_NOT_JUDGED = ("check", "unmeasured", "unmapped_well")


def reading_slips(run: Run[Any]) -> Iterator[ReadingSlip]:
    project = run.dossier.project
    tables = [
        Table(project, taken, run.readings.as_listed(model))
        for kind, model in READING_MODELS.items()
        if kind not in _NOT_JUDGED and (taken := run.readings.taken(model))
    ]
    if not tables:
        return
    columns: list[Column] = []
    for table in tables:
        own = watched_columns(table)
        yield from zero_slips([column for column, watch in own.items() if watch and watch.doubts_zero])
        yield from repeat_slips(table)
        columns += own
    # A weighing whose net is odd has an odd gross and tare with it.
    amounts = {column.table.kind: column for column in columns if column.field in AMOUNTS}
    weigh_up(project, amounts)
    for column in columns:
        if column.field in ("gross_t", "tare_t"):
            column.open &= amounts[column.table.kind].open
        column.mark_out_of_range()
        yield from column.slips()
    yield from date_slips(run.dossier, tables)
