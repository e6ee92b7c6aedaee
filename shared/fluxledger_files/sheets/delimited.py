"""CSV, TSV and columns lined up with spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from itertools import islice

from fluxledger_files.faults import Place, UnreadableError
from fluxledger_files.limits import MAX_COLUMNS, MAX_LINE_CHARACTERS, MAX_ROWS, MAX_TITLE_ROWS
from fluxledger_files.sheets.sheet import Row, Sheet, Source
from fluxledger_files.sheets.text import encoding_of

#: In order of preference: a file with semicolons may have as many decimal commas.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SEP_LINE = re.compile(r'"?sep=([\t;|, ])"?[\s;,]*', re.IGNORECASE)
#: Los Gatos analysers sign their logs.
_SIGNATURE = "-----BEGIN PGP"
#: Files joined end to end keep their byte-order marks, and DOS ended a file with ^Z.
_STRAY = "\ufeff\x00\x1a\u200b"
#: A cell that has been cut cleanly: it holds no separator, but for the commas of a number.
_CLEAN_CELL = re.compile(r"[^\t;|,]*|[-+<]?[\d. ]+(,[\d.]+)+\S{0,4}")
#: Weighbridges and loggers write web pages and call them .xls.
_OTHER_FORMAT = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta|head)\b|%PDF-)", re.IGNORECASE)


def delimited_sheet(source: Source, chosen_encoding: str | None) -> Sheet:
    if _OTHER_FORMAT.match(source.content[:200].replace(b"\x00", b"").decode("ascii", "ignore")):
        raise UnreadableError("it is HTML, XML or PDF, whatever its name; save the table as CSV or xlsx")
    encoding = encoding_of(source.content, chosen_encoding)
    if max(source.content.count(b"\n"), source.content.count(b"\r")) > MAX_ROWS + MAX_TITLE_ROWS:
        raise UnreadableError(f"it has more than {MAX_ROWS:,} rows; split it")
    top = [line for line in islice(_lines(source, encoding.name), 3 * MAX_TITLE_ROWS) if line.strip()]
    declared = _SEP_LINE.fullmatch(top[0]) if top else None
    separator = declared[1] if declared else _likeliest_separator(top)

    def rows() -> Iterator[Row]:
        return islice(_rows(_lines(source, encoding.name), separator), 1 if declared else 0, None)

    return Sheet(
        place=Place(source.name),
        format=f"text with {_SEPARATORS[separator]}, {encoding.name.removesuffix('-sig')}",
        rows=rows,
        separator=separator,
        guessed_encoding=encoding.name if encoding.guessed else None,
    )


def _lines(source: Source, encoding: str) -> Iterator[str]:
    text = TextIOWrapper(BytesIO(source.content), encoding)
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_CHARACTERS), ""), start=1):
        if len(line) == MAX_LINE_CHARACTERS:
            raise UnreadableError(f"the line has more than {MAX_LINE_CHARACTERS:,} characters", row=number)
        if line.startswith(_SIGNATURE):
            return
        for character in _STRAY:
            if character in line:
                line = line.replace(character, "")
        yield line


def _likeliest_separator(lines: list[str]) -> str:
    """The one that gives the most clean cells, in lines of one width."""

    def merit(separator: str) -> float:
        by_width: Counter[int] = Counter()
        for line in (line for line in lines if separator in line):
            with suppress(UnreadableError):
                for _, cells in _rows([line], separator):
                    by_width[len(cells)] += sum(bool(_CLEAN_CELL.fullmatch(cell[:100])) for cell in cells)
        del by_width[1]
        # Any text has spaces, so they must win by far.
        return max(by_width.values(), default=0) / (10 if separator == " " else 1)

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    return max(merits, key=merits.__getitem__) if any(merits.values()) else ","


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == " ":
        lines = (line.strip() for line in lines)
    else:
        padding = re.compile(rf'(?<=") +(?=[{separator}\n]|$)')
        lines = (padding.sub("", line) if '" ' in line else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number:
                _refuse_swallowed_rows(cells, separator, number)
            cells = [cell.strip() for cell in cells]
            if len(cells) > MAX_COLUMNS:
                if any(cells[MAX_COLUMNS:]):
                    raise UnreadableError(f"it has more than {MAX_COLUMNS} columns", row=number)
                del cells[MAX_COLUMNS:]
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise UnreadableError(
            f"a quotation mark is not closed, or text follows it ({error})", row=number
        ) from error


def _refuse_swallowed_rows(cells: list[str], separator: str, number: int) -> None:
    """Two stray quotation marks make one cell of all the rows between them."""
    for cell in cells:
        if any(line.count(separator) >= max(2, len(cells) - 1) for line in cell.split("\n")[1:]):
            raise UnreadableError("a quotation mark opens here, and takes in the rows below", row=number)
