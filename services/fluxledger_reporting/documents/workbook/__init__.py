"""The workbook: raw readings and parameters, with live formulas from them to the result.

Each methodology lays out its sheets in `methods`. The formulas are worked out here too, for the values that a
file caches, and `Summary` refuses any figure that is not the engine's.
"""

from fluxledger_schemas.report_content import ReportContent

__all__ = ["build_workbook"]


def build_workbook(content: ReportContent) -> bytes:
    """An xlsx file. The same content gives the same bytes."""
    # Imported here, so that a process which only might build one does not carry SciPy and XlsxWriter.
    from fluxledger_reporting.documents.workbook.assembly import assemble

    return assemble(content)
