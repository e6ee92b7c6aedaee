"""Whether a change to an issued report is small enough to leave to the next period's deficit."""

from fluxledger_reporting.comparison.figures import credits_in
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.reports import Difference
from fluxledger_schemas.results import Materiality


def materiality_of(report: ReportRow) -> Materiality | None:
    """None where it earns no credits."""
    reductions_tco2e = report.figures.get("reductions_tco2e")
    if report.period is None or reductions_tco2e is None:
        return None
    return Materiality.over(report.period, reductions_tco2e)


def why_not_acceptable(report: ReportRow, change: Difference) -> str | None:
    """`change` is from the printed figures, so changes that were accepted before count towards it."""
    if (materiality := materiality_of(report)) is None:
        return "no later period can settle it, since this report states no reductions that earn credits"
    if change.refusal:
        return "its days can no longer be calculated"
    blocks = any(each.figure == "blocking_findings" and each.difference > 0 for each in change.figures)
    if blocks and credits_in(report.figures):
        return "a new blocking finding has taken its credits"
    limit = f"{materiality.threshold_tco2e:,.2f} tCO2e ({materiality.threshold_pct:g}% of its reductions)"
    if materiality.is_exceeded_by(change.reductions_tco2e):
        moved = f"{abs(change.reductions_tco2e):,.2f} tCO2e"
        return f"its reductions have moved by {moved} in all, which is over the threshold of {limit}"
    # Credits also move with the deficit and with a block that is lifted. Rounding may move them by one.
    if abs(change.creditable_tco2e) >= materiality.threshold_tco2e + 1:
        moved = f"{abs(change.creditable_tco2e):,}"
        return f"its credits have moved by {moved} in all, which is over the threshold of {limit}"
    return None
