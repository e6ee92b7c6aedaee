"""Has the methodology fill its sheets, and puts them in the order in which a verifier reads them."""

from collections.abc import Callable
from typing import Any

from fluxledger_reporting.documents.workbook import guide
from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.xlsx import write_xlsx
from fluxledger_reporting.documents.workbook.methods import am0025, am0093, eb48, estimates
from fluxledger_reporting.documents.workbook.summary import SUMMARY
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportContent

#: By methodology. Each is given the book, the project and the result.
MONITORED: dict[str, Callable[[Book, Any, Any], None]] = {
    "AM0093": am0093.fill,
    "AM0025": am0025.fill,
    "EB48-13": eb48.fill,
}


def assemble(content: ReportContent) -> bytes:
    book, result = Book(content), content.result
    if isinstance(result, Estimate):
        estimates.fill(book, result)
    else:
        MONITORED[result.methodology](book, book.project, result)
    summary = book.sheets.pop(SUMMARY)
    # Workings were begun from the readings up, and are read from the total down.
    workings = [sheet for sheet in reversed(book.sheets.values()) if not sheet.layout.is_raw]
    raw = [sheet for sheet in book.sheets.values() if sheet.layout.is_raw]
    rest = [book.parameters.sheet, *workings, *raw, guide.findings(content), guide.formulas(workings + raw)]
    sheets = [summary, *(sheet for sheet in rest if sheet.rows)]
    sheets.insert(1, guide.about(content, sheets))
    return write_xlsx(sheets, title=book.project.name, made_on=content.issue.made_on)
