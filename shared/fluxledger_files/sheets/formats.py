"""What calamine does not tell of an xlsx or ods file: its size, percent formats and error cells.

A cell that shows 52% holds 0.52, and one that shows #DIV/0! comes back empty. Both would be misread.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from posixpath import normpath
from xml.parsers.expat import ParserCreate
from zipfile import ZipFile

from fluxledger_files.faults import UnreadableError
from fluxledger_files.limits import MAX_COLUMNS, MAX_ROWS, MAX_WORKBOOK_CELLS

Attributes = dict[str, str]

_BUILT_IN_PERCENT_FORMATS = ("9", "10")
_LITERAL_TEXT = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
NOT_COMPUTED = "#formula with no saved result"
ERROR = "#error"


def is_percent_format(code: str) -> bool:
    """A % in quotes, or after a backslash, is only printed: it doesn't scale the number."""
    return "%" in _LITERAL_TEXT.sub("", code)


@dataclass
class Formats:
    """Of one sheet. Rows and columns count from 0."""

    height: int = 0
    width: int = 0
    percent_rows: dict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
    errors: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))

    def reach(self, row: int, column: int) -> None:
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            refuse_size(self.height, self.width)


def refuse_size(height: int, width: int) -> None:
    if height > MAX_ROWS or width > MAX_COLUMNS or height * width > MAX_WORKBOOK_CELLS:
        raise UnreadableError(
            f"a sheet has values as far as row {height:,} and column {width:,}; the limits are "
            f"{MAX_COLUMNS} columns and {MAX_WORKBOOK_CELLS:,} cells, so clear stray cells or save it as CSV"
        )


def xlsx_formats(archive: ZipFile) -> dict[str, Formats]:
    links = {
        a["Id"]: a["Target"] for _, a in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    percent_styles = _percent_styles(archive) if "xl/styles.xml" in archive.namelist() else set()
    formats = {}
    for _, sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        target = links[next(value for name, value in sheet.items() if name.endswith(":id"))]
        scan = _XlsxScan(percent_styles)
        _parse(
            archive, target[1:] if target.startswith("/") else normpath(f"xl/{target}"), scan.start, scan.text
        )
        scan.end_cell()
        formats[sheet["name"]] = scan.formats
    return formats


def _percent_styles(archive: ZipFile) -> set[str]:
    percent_formats = set(_BUILT_IN_PERCENT_FORMATS)
    style_formats: list[str] = []
    part = ""
    for tag, attributes in _elements(archive, "xl/styles.xml", "numFmts", "numFmt", "cellXfs", "xf", "dxfs"):
        if tag == "numFmt" and part == "numFmts" and is_percent_format(attributes["formatCode"]):
            percent_formats.add(attributes["numFmtId"])
        elif tag == "xf" and part == "cellXfs":
            style_formats.append(attributes.get("numFmtId", "0"))
        elif tag.endswith("s"):
            part = tag
    return {
        str(style) for style, number_format in enumerate(style_formats) if number_format in percent_formats
    }


class _XlsxScan:
    def __init__(self, percent_styles: set[str]) -> None:
        self.formats = Formats()
        self._percent_styles = percent_styles
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._tag = ""
        self._awaits_result = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._tag = tag = _local(tag)
        if tag == "c":
            self.end_cell()
            self._cell = attributes
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]) - 1, _column_index(letters)
            else:
                self._column += 1
        elif tag in ("v", "is"):
            self.formats.reach(self._row, self._column)
            if self._cell.get("t") == "e":
                self.formats.errors[self._row][self._column] = ERROR
            elif self._cell.get("s", "0") in self._percent_styles:
                self.formats.percent_rows[self._column].add(self._row)
        elif tag == "f":
            # A formula that gives "" has no text in its value either.
            self._awaits_result = self._cell.get("t") not in ("str", "inlineStr")
        elif tag == "row":
            self.end_cell()
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "extLst":
            self._cell = {"t": "str"}

    def text(self, _: str) -> None:
        if self._tag == "v":
            self._awaits_result = False

    def end_cell(self) -> None:
        if self._awaits_result:
            self._awaits_result = False
            self.formats.reach(self._row, self._column)
            self.formats.errors[self._row][self._column] = NOT_COMPUTED


def ods_formats(archive: ZipFile) -> dict[str, Formats]:
    scan = _OdsScan()
    _parse(archive, "content.xml", scan.start)
    return scan.sheets


class _OdsScan:
    """One element may stand for many equal rows, or cells."""

    def __init__(self) -> None:
        self.sheets: dict[str, Formats] = {}
        self._formats = Formats()
        self._rows = self._columns = range(0)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table:table":
            self._formats = self.sheets[attributes["table:name"]] = Formats()
            self._rows = range(0)
        elif tag == "table:table-row":
            self._rows = _following(self._rows, attributes.get("table:number-rows-repeated"))
            self._columns = range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = _following(self._columns, attributes.get("table:number-columns-repeated"))
            if value_type := attributes.get("calcext:value-type") or attributes.get("office:value-type"):
                self._note(value_type)

    def _note(self, value_type: str) -> None:
        self._formats.reach(self._rows.stop - 1, self._columns.stop - 1)
        if value_type == "percentage":
            for column in self._columns:
                self._formats.percent_rows[column].update(self._rows)
        elif value_type == "error":
            for row in self._rows:
                self._formats.errors[row].update(dict.fromkeys(self._columns, ERROR))


def _following(span: range, repeats: str | None) -> range:
    return range(span.stop, span.stop + max(1, int(repeats or 1)))


def _elements(archive: ZipFile, part: str, *tags: str) -> list[tuple[str, Attributes]]:
    found = []

    def start(tag: str, attributes: Attributes) -> None:
        if _local(tag) in tags:
            found.append((_local(tag), attributes))

    _parse(archive, part, start)
    return found


def _parse(
    archive: ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_doctype(*_: object) -> None:
        raise UnreadableError("the workbook declares a document type, which no spreadsheet program writes")

    parser = ParserCreate()
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_doctype
    with archive.open(part) as xml:
        parser.ParseFile(xml)


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@lru_cache(maxsize=MAX_COLUMNS)
def _column_index(letters: str) -> int:
    if len(letters) > 3 or not (letters.isascii() and letters.isalpha()):
        raise ValueError(f"no column is called {letters[:10]}")
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(reversed(letters.upper()))) - 1
