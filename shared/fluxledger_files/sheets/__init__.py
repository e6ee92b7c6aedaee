"""Any file of tables as sheets of text cells. The content tells the format, never the name."""

from fluxledger_files.sheets.delimited import delimited_sheet
from fluxledger_files.sheets.sheet import Sheet, Source
from fluxledger_files.sheets.workbook import workbook_sheets


def open_sheets(source: Source, encoding: str | None) -> list[Sheet]:
    """Raises `UnreadableError`."""
    return workbook_sheets(source) if source.is_workbook else [delimited_sheet(source, encoding)]
