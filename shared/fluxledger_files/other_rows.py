"""Rows under the header that are not data, or not to be trusted as data."""

import re
from collections.abc import Sequence
from functools import lru_cache

from fluxledger_files.columns.column import Column
from fluxledger_files.columns.fields import missing_fields
from fluxledger_files.columns.layout import could_be_header, recognised, rule_for
from fluxledger_files.faults import Log, UnreadableError, quoted
from fluxledger_files.planning import Plan
from fluxledger_files.tables import ID_HEADER, Table
from fluxledger_files.values.dates import read_stamp
from fluxledger_files.values.names import Names
from fluxledger_files.values.words import TOTAL_MARKS, VOID_MARKS, is_missing, is_total, squashed

_is_total = lru_cache(maxsize=4_096)(is_total)
_FIGURE = re.compile(r"[-+<>]?[.,]?\d")
_REVIEW_HEADERS = ("_validation_status", "ReviewState")
_REJECTED = ("rejected", "notapproved", "validationstatusnotapproved")


class RowSorter:
    def __init__(self, plan: Plan, table: Table, columns: Sequence[Column], names: Names) -> None:
        self._plan, self._layout = plan, plan.layout
        self._table = table
        self._names = names
        cells = self._layout.cells
        real = [column for column in columns if column.index < len(cells) and not column.field.is_detail]
        self._labels = {column.index: column.field.name for column in real if column.field.type == "name"}
        self._times = [column.index for column in real if column.field.is_time]
        self._numbers = [column.index for column in real if column.field.type == "number"]
        self._required_numbers = [c.index for c in real if c.field.type == "number" and c.field.required]
        self._labels |= dict.fromkeys(self._times, "")
        self._id = cells.index(ID_HEADER) if ID_HEADER in cells else None
        self._review = next((cells.index(header) for header in _REVIEW_HEADERS if header in cells), None)
        self._told_of_short_rows = False

    def is_export(self, cells: list[str]) -> bool:
        return self._id is not None and bool(_cell(cells, self._id))

    def is_data(self, row: int, cells: list[str], log: Log | None) -> bool:
        if cells == self._layout.cells:
            return False
        cause = self._why_not_data(cells)
        if cause and log:
            log.warn(self._plan.sheet.place.fault(f"left out, as {cause}", row))
        return not cause

    def _why_not_data(self, cells: list[str]) -> str | None:
        if self.is_export(cells):
            return None
        if (label := self._total_label(cells)) and not self._has_date(cells):
            return f"{quoted(label)} marks a total"
        if cells.count("") == len(cells) - 1 and self._is_remark(max(cells)):
            return f"{quoted(max(cells))} is a remark"
        if self._table.kind == "logger" and self._numbers and not any(_cell(cells, i) for i in self._numbers):
            return "it holds no value: loggers note their own events this way"
        return None

    def _is_remark(self, text: str) -> bool:
        """Words alone on a row. A row that was cut off, or has another separator, is not that."""
        is_prose = " " in text and text[0].isalpha() and sum(map(text.count, ",;\t")) < 2
        is_name = any(self._names.is_listed(field, text) for field in self._labels.values())
        return text.startswith(("#", "```")) or (is_prose and not is_name)

    def _total_label(self, cells: list[str]) -> str | None:
        first = 0 if cells[0] else next(index for index, cell in enumerate(cells) if cell)
        for index in self._labels if first in self._labels else (first, *self._labels):
            cell = _cell(cells, index)
            if cell and not cell[0].isdigit() and _is_total(cell) and self._is_label(index, cell):
                return cell
        return self._mark(cells, TOTAL_MARKS)

    def _mark(self, cells: list[str], marks: frozenset[str]) -> str | None:
        if marks.isdisjoint(cells):
            return None
        return next(
            (cell for index, cell in enumerate(cells) if cell in marks and self._is_label(index, cell)), None
        )

    def _is_label(self, index: int, cell: str) -> bool:
        """A listed name is no label, and nor is anything in a column that the user has left out."""
        if index in self._labels:
            return not self._names.is_listed(self._labels[index], cell)
        rule = rule_for(_cell(self._layout.headers, index), self._plan.choices.columns)
        return rule is None or rule.field is not None

    def _has_date(self, cells: list[str]) -> bool:
        try:
            filled = [cell for index in self._times if not is_missing(cell := _cell(cells, index))]
            return any(read_stamp(cell).days for cell in filled)
        except UnreadableError:
            return False

    def objection(
        self, row: int, cells: list[str], usual_width: int, *, has_faults: bool, log: Log
    ) -> UnreadableError | None:
        """What is wrong with the row as a whole. Raises where the rows after it can't be trusted either."""
        if has_faults and could_be_header(cells) and self._names_fields(cells):
            raise UnreadableError(
                "a second, different header begins here; give each table its own sheet", row=row
            )
        if self.is_export(cells):
            return self._misfit(row, cells, usual_width, log)
        if self._review is not None and squashed(_cell(cells, self._review)) in _REJECTED:
            return UnreadableError("it was rejected on the form's server", row=row)
        if label := self._total_label(cells) or self._mark(cells, VOID_MARKS):
            cause = f"it is marked {quoted(label)}, so it may be no reading: delete the row or the mark"
            if cells.index(label) in self._labels:
                return UnreadableError(cause, row=row)
            header = _cell(self._layout.headers, cells.index(label))
            return UnreadableError(f"{cause}, or leave the column out", "columns", row=row, column=header)
        return self._misfit(row, cells, usual_width, log)

    def refuse_rows_above(self) -> None:
        """Sorting can move a header down, and of two tables on a sheet, the second may be the fuller."""
        for row, cells in (each for each in self._plan.top if each[0] < self._layout.header_row):
            named = (
                recognised(cells, self._table, self._plan.choices.columns)
                if could_be_header(cells)
                else set()
            )
            is_header = len(named) > 1 and not missing_fields(self._table, named)
            if self._looks_like_data(cells) or (is_header and self._has_figures_below(row)):
                cause = f"this looks like part of a table, but the header is in row {self._layout.header_row}"
                raise UnreadableError(f"{cause}; give each sheet one header, above its rows", row=row)

    def _looks_like_data(self, cells: list[str]) -> bool:
        has_figures = all(_FIGURE.match(_cell(cells, index)) for index in self._required_numbers)
        if self._times:
            return (
                has_figures
                and self._has_date(cells)
                and any(_FIGURE.match(_cell(cells, i)) for i in self._numbers)
            )
        return has_figures and len(self._required_numbers) > 1 and not self._total_label(cells)

    def _has_figures_below(self, row: int) -> bool:
        between = (cells for number, cells in self._plan.top if row < number < self._layout.header_row)
        return any(_FIGURE.match(cell) for cells in between for cell in cells)

    def _names_fields(self, cells: list[str]) -> bool:
        return len(recognised(cells, self._table, self._plan.choices.columns)) > 1

    def _misfit(self, row: int, cells: list[str], usual_width: int, log: Log) -> UnreadableError | None:
        """A separator too many or too few moves values into the wrong columns."""
        width, separator = len(self._layout.cells), self._plan.sheet.separator
        if separator is None or len(cells) == width == usual_width:
            return None
        cause = f"it has {len(cells)} cells, and the header has {width}"
        if (
            any(cells[width:])
            or len(cells) > max(width, usual_width)
            or (separator == " " and len(cells) < width)
        ):
            return UnreadableError(
                f"{cause}; a value that holds the separator needs quotation marks", row=row
            )
        if len(cells) < min(width, usual_width) and not self._told_of_short_rows:
            self._told_of_short_rows = True
            log.warn(self._plan.sheet.place.fault(f"{cause}; check that it was not cut off", row))
        return None


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""
