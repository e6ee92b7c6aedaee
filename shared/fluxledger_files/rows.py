"""One sheet's rows as records: a first pass settles how each column is written, and a second reads it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from fluxledger_files.columns.column import Column, Context
from fluxledger_files.columns.fields import (
    FieldReader,
    choose,
    doubts_about_unread,
    make_column,
    missing_fields,
)
from fluxledger_files.columns.headers import Meaning, Rank
from fluxledger_files.columns.layout import rule_for
from fluxledger_files.columns.vocabulary import INCIDENTAL_FIELDS
from fluxledger_files.faults import Log, Place, UnreadableError, printable
from fluxledger_files.other_rows import RowSorter
from fluxledger_files.planning import Plan
from fluxledger_files.previews import SAMPLE_ROWS, sheet_preview
from fluxledger_files.sheets.sheet import Row, Typed
from fluxledger_files.tables import ID_HEADER, PER_POINT, Table
from fluxledger_files.values.names import Names
from fluxledger_files.values.numbers import PLAIN
from fluxledger_files.values.words import unguarded
from fluxledger_schemas.imports import Fault
from fluxledger_schemas.project import ProjectBase

#: A series may give these on its first row only.
_ONCE_A_SERIES = {"volume_m3", "area_m2", *PER_POINT[-2:]}


@dataclass(slots=True)
class Record:
    """A row's values by field, in our units, not yet checked against their model."""

    place: Place
    row: int
    values: dict[str, Any]
    #: Each field's header in the file.
    headers: dict[str, str] = field(default_factory=dict)
    entered: dict[str, str] = field(default_factory=dict)
    #: Its faults are in the log, and it lacks those values.
    is_bad: bool = False
    #: Of a series, the row of each point.
    point_rows: list[int] | None = None


def read_records(
    plan: Plan, table: Table, names: Names, project: ProjectBase | None, log: Log
) -> Iterator[Record]:
    context = Context(plan.choices, names, project, point_is_usual=plan.sheet.separator in (",", " "))
    reader = _SheetReader(plan, table, context, log)
    try:
        yield from reader.records()
    except UnreadableError as error:
        log.problems.append(plan.sheet.place.fault_of(error))
    log.sheets.append(sheet_preview(plan, reader.row_count, reader.fields, reader.samples, reader.candidates))


class _SheetReader:
    def __init__(self, plan: Plan, table: Table, context: Context, log: Log) -> None:
        self._plan, self._layout, self._place = plan, plan.layout, plan.sheet.place
        self._table = table
        self._log = log
        meanings = self._layout.meanings(table, plan.choices.columns)
        self.candidates = [make_column(i, self._layout.headers[i], m, context) for i, m in meanings.items()]
        self._constants: list[str] = []
        self._add_constants(context)
        self._sorter = RowSorter(plan, table, self.candidates, context.names)
        self._widths: Counter[int] = Counter()
        self.fields: list[FieldReader] = []
        self.samples: list[tuple[list[str], dict[str, Any]]] = []
        self.row_count = 0

    def _add_constants(self, context: Context) -> None:
        """A value for all rows is read as one more column, which gives way to a real one."""
        for name, text in self._plan.choices.values.items():
            found = self._table.fields.get(name)
            if found and not any(
                column.field is found and column.rank < Rank.WEAK for column in self.candidates
            ):
                is_plain = PLAIN.fullmatch(text)
                meaning = Meaning(found, Rank.BY_HAND, found.unit.symbol if found.unit and is_plain else None)
                index = len(self._layout.cells) + len(self._constants)
                self.candidates.append(make_column(index, f"{name} (set)", meaning, context))
                self._constants.append(Typed(text) if is_plain else text)

    def records(self) -> Iterator[Record]:
        self._sorter.refuse_rows_above()
        self._survey()
        if not self._settle():
            self.samples = [(self._padded(cells), {}) for _, cells in islice(self._data_rows(), SAMPLE_ROWS)]
            return
        headers = {reader.field.name: reader.header for reader in self.fields}
        usual_width = max(self._widths, key=self._widths.__getitem__, default=0)
        for row, cells in self._data_rows(self._log):
            record = Record(self._place, row, {}, headers)
            padded = self._padded(cells)
            faults = self._read(record, padded)
            if error := self._sorter.objection(
                row, cells, usual_width, has_faults=bool(faults), log=self._log
            ):
                faults = [self._place.fault_of(error)]
            if faults:
                record.is_bad = True
                self._log.bad_row(*faults)
            if len(self.samples) < SAMPLE_ROWS:
                self.samples.append((padded, dict(record.values)))
            yield record
        for column in (column for reader in self.fields for column in reader.columns):
            for doubt in column.doubts():
                self._log.warn(self._place.fault(str(doubt), doubt.row, column.header, doubt.remedy))

    def _data_rows(self, log: Log | None = None) -> Iterator[Row]:
        for row, cells in self._plan.sheet.rows():
            if row > self._layout.last_row and self._sorter.is_data(row, cells, log):
                yield row, cells

    def _padded(self, cells: list[str]) -> list[str]:
        width = len(self._layout.cells)
        if len(cells) == width and not self._constants:
            return cells
        return cells[:width] + [""] * (width - len(cells)) + self._constants

    def _survey(self) -> None:
        watchers = [column for column in self.candidates if type(column).see is not Column.see]
        for row, cells in self._data_rows():
            self.row_count += 1
            self._widths[len(cells)] += 1
            padded = self._padded(cells)
            for column in watchers:
                if cell := padded[column.index]:
                    column.see(row, cell)

    def _settle(self) -> bool:
        """Logs every problem with the columns, and says whether there was none."""
        before = len(self._log.problems)
        named = {column.field.name for column in self.candidates}
        for name in (name for name in self._table.fields if name in named):
            self._settle_field([column for column in self.candidates if column.field.name == name])
        if missing := missing_fields(self._table, named):
            cause = f"read as {self._table.name}, it has no column for {', '.join(missing)}"
            self._log.problems.append(self._place.fault(cause, self._layout.header_row, remedy="values"))
        taken = {column.index for column in self.candidates}
        unread = [
            header
            for index, header in enumerate(self._layout.headers)
            if index not in taken and not rule_for(header, self._plan.choices.columns)
        ]
        for doubt in doubts_about_unread(unread, self._table, named):
            self._log.warn(self._place.fault_of(doubt))
        return len(self._log.problems) == before

    def _settle_field(self, candidates: list[Column]) -> None:
        header = None
        try:
            columns = choose(candidates)
            for column in columns:
                header = column.header
                column.settle([c for c in self.candidates if column.field.is_detail or not c.field.is_detail])
            self.fields.append(FieldReader(columns))
        except UnreadableError as error:
            fault = self._place.fault(str(error), error.row or self._layout.header_row, header, error.remedy)
            is_incidental = candidates[0].field.is_detail or candidates[0].field.name in INCIDENTAL_FIELDS
            (self._log.warnings if is_incidental else self._log.problems).append(fault)

    def _read(self, record: Record, cells: list[str]) -> list[Fault]:
        faults = []
        is_export = self._sorter.is_export(cells)
        for reader in self.fields:
            field = reader.field
            try:
                if is_export and field.type == "name" and not field.choices:
                    value = unguarded(cells[reader.columns[0].index]) or None
                else:
                    value = reader.read(cells)
                if value is not None:
                    record.values[field.name] = value
                    if reader.alters and (entered := reader.entered(cells)):
                        record.entered[field.name] = printable(entered)[:200]
                elif field.required and not (self._table.is_series and field.name in _ONCE_A_SERIES):
                    raise UnreadableError("it has no value")
            except UnreadableError as error:
                fault = self._place.fault(str(error), record.row, reader.header, error.remedy)
                if field.is_detail:
                    self._log.leave_out(fault)
                else:
                    faults.append(fault)
        if ID_HEADER in record.values:
            record.values["id"] = record.values.pop(ID_HEADER)
        return faults
