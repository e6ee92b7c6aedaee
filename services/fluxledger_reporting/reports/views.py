"""A report's row: what it keeps of a result, and how callers see it."""

from fluxledger_reporting.comparison.figures import (
    blocking_findings,
    credits_in,
    difference,
    figures_of,
    reductions_in,
)
from fluxledger_reporting.reports.materiality import materiality_of, why_not_acceptable
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import Difference, Life, Report
from fluxledger_schemas.results import Reductions

#: The report's own result holds them all, each with its readings.
_BLOCKING_LISTED = 50


def record_outcome(row: ReportRow, outcome: ReportedResult, superseded: ReportRow | None) -> None:
    row.figures = figures_of(outcome)
    row.vintages = [each.model_dump() for each in outcome.vintages] if isinstance(outcome, Reductions) else []
    row.blocking = [
        finding.model_dump(mode="json", exclude={"readings"})
        for finding in blocking_findings(outcome)[:_BLOCKING_LISTED]
    ]
    row.change = difference(superseded.figures, row.figures).model_dump() if superseded else None


def _life_of(row: ReportRow) -> Life:
    if row.turn is None:
        return "draft"
    if row.status != "ready":
        return "issuing"
    if row.superseded_by or row.withdrawal:
        return "superseded"
    return "affected" if row.affected_by else "issued"


def report_of(row: ReportRow) -> Report:
    materiality = materiality_of(row)
    change = Difference.model_validate(row.affected_by) if row.affected_by else None
    return Report.model_validate(
        {
            **row.model_dump(),
            "life": _life_of(row),
            "period": row.period,
            "ledger": row.ledger,
            "reductions_tco2e": reductions_in(row.figures),
            "deficit_tco2e": row.figures.get("deficit_tco2e"),
            "creditable_tco2e": credits_in(row.figures),
            "requested_at": row.created_at,
            "has_workbook": row.xlsx_sha256 is not None,
            "withdrawal": row.withdrawal,
            "acceptances": row.acceptances,
            "materiality_tco2e": materiality and materiality.threshold_tco2e,
            "why_not_acceptable": change and why_not_acceptable(row, change),
        }
    )


def file_stem(row: ReportRow) -> str:
    what = f"{row.first_day}-to-{row.last_day}" if row.period else "estimate"
    mark = "-withdrawn" if row.withdrawal else ""
    return f"{row.project_id}-{what}-{f'v{row.version}' if row.version else 'draft'}{mark}"
