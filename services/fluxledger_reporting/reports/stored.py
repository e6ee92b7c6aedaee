"""A report's stored result, which a disk may have lost or damaged."""

from fluxledger_kit.blobs import intact
from fluxledger_reporting.context import Context
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.report_content import ANY_RESULT, ReportedResult


def stored_result(context: Context, report: ReportRow) -> ReportedResult | None:
    """None also for a report that was put on record after a restore."""
    content = intact(context.blobs, report.result_sha256) if report.result_sha256 else None
    return ANY_RESULT.validate_json(content) if content else None
