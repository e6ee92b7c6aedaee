"""How a sheet was read, column by column, for the user to check."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from fluxledger_files.columns.column import Column
from fluxledger_files.columns.fields import FieldReader
from fluxledger_files.columns.layout import rule_for
from fluxledger_files.columns.numbers import Bound
from fluxledger_files.faults import printable
from fluxledger_files.planning import Plan
from fluxledger_schemas.imports import ColumnMapping, ColumnPreview, ColumnRule, Sample, SheetPreview

SAMPLE_ROWS = 3

#: A row's cells, and the values read from them.
SampleRow = tuple[list[str], dict[str, Any]]


def shown(value: Any) -> str | None:
    match value:
        case None:
            return None
        case Bound():
            return f"{'<' if value.is_below else '>'}{value.limit:.10g}"
        case float():
            return f"{value:.10g}"
        case date():
            return value.isoformat()
    return printable(str(value))[:100]


def sheet_preview(
    plan: Plan,
    rows: int,
    fields: Sequence[FieldReader],
    samples: Sequence[SampleRow],
    candidates: Sequence[Column],
) -> SheetPreview:
    readers = {reader.field.name: reader for reader in fields}
    # A field that could not be settled still shows the columns that might be it.
    read = {
        c.index: c for c in candidates if c.field.name not in readers or c in readers[c.field.name].columns
    }
    headers = dict(enumerate(plan.layout.headers)) | {index: column.header for index, column in read.items()}
    columns = []
    for index, header in headers.items():
        column = read.get(index)
        name = column.field.name if column else None
        cells = [
            Sample(entered=shown(row[index]) or "", read=shown(values.get(name or "")))
            for row, values in samples
            if index < len(row)
        ]
        if column or plan.layout.cells[index] or any(cell.entered for cell in cells):
            how = readers[name].how(column) if column and name in readers else ""
            columns.append(
                ColumnPreview(header=header, field=name, unit=column and column.unit, how=how, samples=cells)
            )
    return SheetPreview(
        **plan.sheet.place._asdict(),
        format=plan.sheet.format,
        table=plan.table and plan.table.name,
        header_row=plan.layout.header_row,
        rows=rows,
        columns=columns,
        used_mapping=plan.mapping_name,
        mapping=_as_mapping(plan, read),
    )


def unread_preview(plan: Plan) -> SheetPreview:
    below = (cells for row, cells in plan.top if row > plan.layout.last_row)
    return sheet_preview(
        replace(plan, table=None), 0, [], [(cells, {}) for cells in islice(below, SAMPLE_ROWS)], []
    )


def _as_mapping(plan: Plan, read: dict[int, Column]) -> ColumnMapping:
    """Lists the columns that were recognised too, since a mapping finds its files by their headers."""
    rules = {}
    for index, header in enumerate(plan.layout.headers):
        if rule := rule_for(header, plan.choices.columns):
            rules[header] = rule
        elif (column := read.get(index)) and (column.unit or not column.field.unit):
            # A row of units under the header may be another next time.
            unit = None if plan.layout.units[index] else column.unit
            rules[header] = ColumnRule(field=column.field.name, unit=unit)
    # The day that was given for this file is not the next one's.
    times = [field.name for field in plan.table.fields.values() if field.is_time] if plan.table else []
    values = {name: text for name, text in plan.choices.values.items() if name not in times}
    own = {"table": plan.table and plan.table.name, "sheet": None, "columns": rules, "values": values}
    return ColumnMapping(**dict(plan.choices) | own)
