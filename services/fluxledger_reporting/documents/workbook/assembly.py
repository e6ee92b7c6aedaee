"""Has the methodology fill its sheets, and puts them in the order in which a verifier reads them.

Its module under `methods` is named as its schema's is, and has `fill(book, project, result)`.
"""

from importlib import import_module

from fluxledger_reporting.documents.workbook import guide, methods
from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.xlsx import write_xlsx
from fluxledger_reporting.documents.workbook.methods import estimates
from fluxledger_reporting.documents.workbook.summary import SUMMARY
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportContent


def assemble(content: ReportContent) -> bytes:
    book, result = Book(content), content.result
    if isinstance(result, Estimate):
        estimates.fill(book, result)
    else:
        import_module(f"{methods.__name__}.{book.project.module_name()}").fill(book, book.project, result)
    summary = book.sheets.pop(SUMMARY)
    # Workings were begun from the readings up, and are read from the total down.
    workings = [sheet for sheet in reversed(book.sheets.values()) if not sheet.layout.is_raw]
    raw = [sheet for sheet in book.sheets.values() if sheet.layout.is_raw]
    rest = [book.parameters.sheet, *workings, *raw, guide.findings(content), guide.formulas(workings + raw)]
    sheets = [summary, *(sheet for sheet in rest if sheet.rows)]
    sheets.insert(1, guide.about(content, sheets))
    return write_xlsx(sheets, title=book.project.name, made_on=content.issue.made_on)
