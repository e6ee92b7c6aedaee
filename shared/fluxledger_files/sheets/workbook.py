"""xlsx, ods and xls workbooks."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from io import BytesIO, StringIO
from zipfile import ZipFile

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum

from fluxledger_files.faults import Place, UnreadableError
from fluxledger_files.limits import MAX_SHEETS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS
from fluxledger_files.sheets.formats import ERROR, Formats, is_percent_format, ods_formats, xlsx_formats
from fluxledger_files.sheets.sheet import OLE_SIGNATURE, Row, Sheet, Source, Typed

#: The document property that marks a report's workbook, whose sheets repeat the project's tables.
REPORT_CATEGORY = "Fluxledger report"


def workbook_sheets(source: Source) -> list[Sheet]:
    with _refusing_damage():
        sheets = _xls_sheets(source) if source.content.startswith(OLE_SIGNATURE) else _zipped_sheets(source)
    if len(sheets) > MAX_SHEETS:
        raise UnreadableError(f"it has more than {MAX_SHEETS} sheets")
    return sheets


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (UnreadableError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    # Three parsers raise all kinds of error for a damaged file, and a Rust panic is no `Exception`.
    except BaseException as error:
        raise UnreadableError(
            f"it is damaged, locked with a password, or no xlsx, xls or ods workbook ({str(error)[:100]})"
        ) from error


def _zipped_sheets(source: Source) -> list[Sheet]:
    archive = ZipFile(BytesIO(source.content))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise UnreadableError(f"it unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB; save it as CSV")
    # A part that is larger than it claims fails its checksum, before any parser takes it at its word.
    if damaged := archive.testzip():
        raise ValueError(f"{damaged} fails its checksum")
    is_ods = "content.xml" in archive.namelist()
    formats = ods_formats(archive) if is_ods else xlsx_formats(archive)
    if sum(sheet.height * sheet.width for sheet in formats.values()) > MAX_WORKBOOK_CELLS:
        raise UnreadableError(f"its sheets span more than {MAX_WORKBOOK_CELLS:,} cells; save them as CSV")
    book = CalamineWorkbook.from_filelike(BytesIO(source.content))
    if book.workbook_properties.category == REPORT_CATEGORY:
        return []
    return [
        Sheet(
            Place(source.name, sheet.name),
            "ods" if is_ods else "xlsx",
            partial(_calamine_rows, book, sheet.name, formats[sheet.name]),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _calamine_rows(book: CalamineWorkbook, name: str, formats: Formats) -> Iterator[Row]:
    with _refusing_damage():
        sheet = book.get_sheet_by_name(name)
        if sheet.start is None:
            return
        # calamine keeps the empty rows above the first value, but not the empty columns to its left.
        margin: list[object] = [""] * sheet.start[1]
        for row, found in enumerate(sheet.iter_rows()):
            values = [*margin, *found]
            values += [""] * (formats.width - len(values))
            cells = [
                _cell(value, is_percent=row in formats.percent_rows.get(column, ()))
                for column, value in enumerate(values)
            ]
            for column, error in formats.errors.get(row, {}).items():
                cells[column] = error
            if any(cells):
                yield row + 1, cells


def _xls_sheets(source: Source) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=source.content, formatting_info=True, ragged_rows=True, logfile=StringIO()
    )
    return [
        Sheet(Place(source.name, sheet.name), "xls", partial(_xls_rows, book, sheet))
        for sheet in book.sheets()
    ]


def _xls_rows(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Iterator[Row]:
    with _refusing_damage():
        for row in range(sheet.nrows):
            cells = [_xls_cell(book, cell) for cell in sheet.row(row)]
            if any(cells):
                yield row + 1, cells + [""] * (sheet.ncols - len(cells))


def _xls_cell(book: xlrd.Book, cell: xlrd.sheet.Cell) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return ERROR
        case xlrd.XL_CELL_BOOLEAN:
            return _cell(bool(cell.value))
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(float(cell.value), book.datemode)
            return _cell(moment.time() if float(cell.value) < 1 else moment)
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index or 0].format_key)
            return _cell(
                cell.value, is_percent=is_percent_format((number_format and number_format.format_str) or "")
            )
    return _cell(cell.value)


def _cell(value: object, *, is_percent: bool = False) -> str:
    match value:
        case str():
            return value.strip()
        case bool():
            return "yes" if value else "no"
        case int() | float():
            # A spreadsheet shows 15 digits; the rest is the noise of its arithmetic.
            return Typed(f"{value * 100:.15g}%" if is_percent else f"{value:.15g}")
        case datetime():
            moment = _to_the_second(value)
            return Typed(moment.isoformat() if moment.time() != time() else moment.date().isoformat())
        case date():
            return Typed(value.isoformat())
        case time():
            return Typed(_to_the_second(datetime.combine(date(2000, 1, 1), value)).time().isoformat())
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return Typed(f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}")
    return str(value)


def _to_the_second(moment: datetime) -> datetime:
    """A time is stored as a fraction of a day, so 08:00 can come back as 07:59:59.999."""
    nearest = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    return nearest if abs(nearest - moment) <= timedelta(milliseconds=2) else moment
