"""Sheets as the bytes of an xlsx file. The same sheets give the same bytes."""

import json
from collections.abc import Sequence
from datetime import date, datetime, time
from io import BytesIO
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Cells, Column, Sheet
from fluxledger_schemas.problems import BadInputError

MAX_ROWS = 1_048_575
#: The name of an empty cell. It stands for a range of no rows, which a spreadsheet can't write.
NO_ROWS = "no_rows"

_GIVEN_COLOUR, _RAW_COLOUR, _WORKINGS_COLOUR = "#0B3FB5", "#DCE6F8", "#E3EEE6"
_FLAG_COLOUR = "#FFE2A8"
_WIDEST = 80
_LINE_PT = 13


def write_xlsx(sheets: Sequence[Sheet], *, title: str, made_on: date) -> bytes:
    """The first sheet must leave its cell Z1 empty."""
    file = BytesIO()
    with Workbook(file, {"in_memory": True, "default_format_properties": {"font_size": 10}}) as workbook:
        workbook.set_properties({"title": title, "created": datetime.combine(made_on, time.min)})
        writer = _Writer(workbook, sheets)
        for sheet in sheets:
            writer.write(sheet)
        workbook.define_name(NO_ROWS, f"={quote_sheetname(sheets[0].layout.name)}!$Z$1")
    return file.getvalue()


class _Writer:
    def __init__(self, workbook: Any, sheets: Sequence[Sheet]) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._prefixes = {sheet: f"{quote_sheetname(sheet.layout.name)}!" for sheet in sheets}
        self._letters = {
            column: xl_col_to_name(number) for sheet in sheets for number, column in enumerate(shown(sheet))
        }

    def write(self, sheet: Sheet) -> None:
        layout, columns = sheet.layout, shown(sheet)
        if len(sheet.rows) > MAX_ROWS:
            raise BadInputError(
                f"the workbook's sheet {layout.name} needs {len(sheet.rows):,} rows, and a spreadsheet holds "
                f"{MAX_ROWS:,}; report on a shorter period"
            )
        page = self._workbook.add_worksheet(layout.name)
        page.set_tab_color(_GIVEN_COLOUR if layout.is_raw else "#2E7D4F")
        page.freeze_panes(1, 1)
        page.set_landscape()
        page.set_paper(9)
        page.fit_to_pages(1, 0)
        page.repeat_rows(0)
        page.set_footer("&L&A&R&P / &N")
        lines = [self._column(page, number, column) for number, column in enumerate(columns)]
        page.set_row(0, _LINE_PT * max(lines) + 4)
        _fit_long_texts(page, columns)

    def _column(self, page: Any, number: int, column: Column) -> int:
        """Gives the lines that its head takes."""
        longest = max((len(value) for value in column.values if type(value) is str), default=0)
        least = 19 if column.calendar is datetime else 17 if column.heading.meaning else 13
        width = min(_WIDEST, max(least, len(column.name) + 2, longest + 2))
        page.set_column(number, number, width)

        text = self._format(valign="top", text_wrap=longest > _WIDEST - 8, indent=1, align="left")
        worked = self._format(valign="top", num_format=_number_format(column, worked=True))
        given = self._format(
            valign="top", num_format=_number_format(column, worked=False), font_color=_GIVEN_COLOUR
        )
        for row, value in enumerate(column.values):
            if entry := column.formulas.get(row):
                addresses = [self._address(operand, column.sheet) for operand in entry[1]]
                cached = 0 if value is None else value
                style = text if value and type(value) is str else worked
                page.write_formula(row + 1, number, entry[0].template.format(*addresses), style, cached)
            elif type(value) is str:
                _write_text(page, row + 1, number, value, text)
            elif value is not None:
                page.write_number(row + 1, number, value, given)
        if column.heading.usual is not None:
            self._highlight(page, number, column)
        return self._head(page, number, column, width)

    def _highlight(self, page: Any, number: int, column: Column) -> None:
        first, usual = f"{self._letters[column]}2", json.dumps(column.heading.usual)
        rule = {
            "type": "formula",
            "criteria": f'AND({first}<>"",{first}<>{usual})',
            "format": self._format(bg_color=_FLAG_COLOUR),
        }
        page.conditional_format(1, number, len(column.values), number, rule)

    def _head(self, page: Any, number: int, column: Column, width: int) -> int:
        is_text = all(value is None or (value and type(value) is str) for value in column.values)
        style = self._format(
            bold=True,
            bottom=1,
            left=1,
            left_color="white",
            text_wrap=True,
            valign="top",
            align="left" if is_text else "right",
            indent=int(is_text),
            bg_color=_WORKINGS_COLOUR if column.heading.meaning else _RAW_COLOUR,
        )
        if not (meaning := column.meaning):
            page.write_string(0, number, column.name, style)
            return 1
        page.write_rich_string(0, number, column.name, self._format(font_size=9), f"\n{meaning}", style)
        return 1 + len(wrap(meaning, width))

    def _address(self, operand: Cell | Cells, within: Sheet) -> str:
        column = operand.column
        if column is None:
            return NO_ROWS
        letter, prefix = self._letters[column], "" if column.sheet is within else self._prefixes[column.sheet]
        if isinstance(operand, Cell):
            return f"{prefix}{letter}{operand.row + 2}"
        return f"{prefix}{letter}{operand.first + 2}:{letter}{operand.last + 2}"

    def _format(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format(properties)
        return self._formats[key]


def shown(sheet: Sheet) -> list[Column]:
    """A column that nothing fills, and that no formula reads, is left out."""
    return [
        column
        for column in sheet.columns.values()
        if column.is_referred_to or any(value is not None for value in column.values)
    ]


def _fit_long_texts(page: Any, columns: list[Column]) -> None:
    """Not every program makes a row as tall as its wrapped text."""
    lines: dict[int, int] = {}
    for column in columns:
        for row, value in enumerate(column.values, start=1):
            if type(value) is str and len(value) > _WIDEST - 8:
                lines[row] = max(lines.get(row, 1), len(wrap(value, _WIDEST - 8)))
    for row, count in lines.items():
        page.set_row(row, _LINE_PT * count + 2)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        page.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, column, text, style)


def _number_format(column: Column, *, worked: bool) -> str:
    """A given value shows as it was given. Worked ones share their decimals, so that they line up."""
    if column.calendar:
        return "yyyy-mm-dd hh:mm:ss" if column.calendar is datetime else "yyyy-mm-dd"
    floats = [abs(value) for value in column.values if type(value) is float]
    if not worked or all(value.is_integer() for value in floats):
        return "General"
    largest = max(floats)
    return "0.0000E+00" if largest < 0.01 else "0.0000" if largest < 10 else "#,##0.000"
