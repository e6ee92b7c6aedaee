"""Compares the totals of the attached workbook with the recomputed result."""

import math

from fluxledger_reporting.verification.checks import check
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.results import Reductions
from fluxledger_schemas.verification import Check

_TOTALS = ("baseline_tco2e", "project_tco2e", "leakage_tco2e", "withheld_tco2e", "reductions_tco2e")
_TOLERANCE = 1e-6


def check_workbook(summary: dict[str, float] | None, result: ReportedResult) -> Check:
    """`summary` holds the numbers of its sheet of that name. A spreadsheet program checks the formulas."""
    if summary is None:
        return check("workbook", "skipped", "None is attached.")
    if not isinstance(result, Reductions):
        return check("workbook", "skipped", "Only the totals of a monitoring report’s workbook are compared.")
    wrong = [
        f"{name}: the workbook has {summary.get(name, 'nothing')}, recomputed {getattr(result, name)}"
        for name in _TOTALS
        if not math.isclose(
            summary.get(name, math.nan), getattr(result, name), rel_tol=_TOLERANCE, abs_tol=_TOLERANCE
        )
    ]
    if wrong:
        return check("workbook", "failed", "The workbook’s totals are not what the dossier gives.", wrong)
    return check("workbook", "passed", "The totals saved in it agree. Its other cells are not compared.")
