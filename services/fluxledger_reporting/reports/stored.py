"""A report's stored documents, which a disk may have lost or damaged."""

from contextlib import suppress
from hashlib import sha256

from fluxledger_reporting.context import Context
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.report_content import ANY_RESULT, ReportedResult


def intact(context: Context, digest: str) -> bytes | None:
    with suppress(FileNotFoundError):
        if sha256(content := context.blobs.get(digest)).hexdigest() == digest:
            return content
    return None


def stored_result(context: Context, report: ReportRow) -> ReportedResult | None:
    """None also for a report that was put on record after a restore."""
    content = intact(context, report.result_sha256) if report.result_sha256 else None
    return ANY_RESULT.validate_json(content) if content else None
