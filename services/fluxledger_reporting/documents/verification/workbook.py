"""Compares the attached workbook with the recomputed result, and with the workbook that it gives."""

import math

from fluxledger_reporting.documents.untrusted_pdf import WorkbookFacts
from fluxledger_reporting.documents.untrusted_pdf.workbooks import read_workbook
from fluxledger_reporting.documents.verification.checks import check
from fluxledger_reporting.documents.workbook import build_workbook
from fluxledger_reporting.documents.workbook.stated import TOLERANCE, stated_figures
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.verification import Check


def check_workbook(attached: WorkbookFacts | None, confirmed: ReportContent, *, same_trace: bool) -> Check:
    """`same_trace`: this release would have taken the same steps, so it can make the workbook from them."""
    if attached is None:
        return check("workbook", "skipped", "None is attached.")
    wrong = [
        f"{name}: the workbook has {attached.summary.get(name, 'nothing')}, recomputed {value}"
        for name, value in stated_figures(confirmed.result).items()
        if not math.isclose(attached.summary.get(name, math.nan), value, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    ]
    if wrong:
        return check("workbook", "failed", "The workbook’s totals are not what the dossier gives.", wrong)
    if same_trace and attached.fingerprint == _our_fingerprint(confirmed):
        return check("workbook", "passed", "Its totals, readings, parameters and formulas all agree.")
    return check(
        "workbook",
        "caution",
        "Its totals agree, but its other cells are not those that this release writes. Another release made "
        "it, or it was changed: before you rely on it, compare its readings with the dossier’s.",
    )


def _our_fingerprint(confirmed: ReportContent) -> str | None:
    try:
        return read_workbook(build_workbook(confirmed)).fingerprint
    except ArithmeticError:
        # The workbook has today's formulas alone, and an earlier rule gave other figures.
        return None
