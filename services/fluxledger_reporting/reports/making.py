"""The job that makes a report's documents, and issues it once they exist."""

import logging
from datetime import timedelta

from sqlmodel import Session

from fluxledger_client import ApiError, UnavailableError
from fluxledger_kit.blobs import StorageUnavailableError
from fluxledger_kit.logs import request_id
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.leases import Lease
from fluxledger_reporting.jobs.outbox import announce_report
from fluxledger_reporting.jobs.watches import look_again
from fluxledger_reporting.reports.aside import ProcessDiedError, run_aside
from fluxledger_reporting.reports.rendering import Rendered, render_report
from fluxledger_reporting.reports.views import record_outcome, report_of
from fluxledger_reporting.tables import ReportRow, now
from fluxledger_schemas.problems import BadInputError

_log = logging.getLogger(__name__)

MAX_INTERRUPTIONS = 3
#: How long a report waits for a service or the object store to come back.
_PATIENCE = timedelta(hours=1)
_PAUSE = timedelta(seconds=3)


def make_report(context: Context, lease: Lease[ReportRow]) -> None:
    report = lease.job
    request_id.set(report.request_id)
    if report.interruptions >= MAX_INTERRUPTIONS:
        cause = f"the process making it died {MAX_INTERRUPTIONS} times; it may have too little memory"
        return _fail(lease, cause)
    with context.database.read() as session:
        superseded = session.get(ReportRow, report.supersedes) if report.supersedes else None
    try:
        rendered = run_aside(context.settings, render_report, report, superseded)
    except ProcessDiedError:
        with lease.settle() as (_, row):
            row.interruptions += 1
            row.due_at = now()
    except (UnavailableError, StorageUnavailableError) as error:
        if now() > report.queued_at + _PATIENCE:
            return _fail(lease, _why(error))
        with lease.settle() as (_, row):
            row.due_at = now() + _PAUSE
    except Exception as error:
        _log.exception("report %s failed", report.id)
        _fail(lease, _why(error))
    else:
        with lease.settle() as (session, row):
            _finish(session, row, rendered)
    return None


def _finish(session: Session, row: ReportRow, rendered: Rendered) -> None:
    """The report, the end of the one it supersedes and the news of both are one transaction."""
    if row.turn is not None:
        # First, since a check locks the watch before the reports too.
        look_again(session, row.project_id)
    superseded = session.get(ReportRow, row.supersedes, with_for_update=True) if row.supersedes else None
    record_outcome(row, rendered.outcome, superseded)
    row.status, row.finished_at, row.made_on = "ready", now(), rendered.made_on
    row.result_sha256 = rendered.result_sha256
    row.pdf_sha256 = rendered.pdf_sha256
    row.xlsx_sha256 = rendered.xlsx_sha256
    announce_report(session, "report.ready", report_of(row))
    if superseded:
        superseded.superseded_by, superseded.affected_by = row.id, None
        announce_report(session, "report.superseded", report_of(superseded))


def _fail(lease: Lease[ReportRow], cause: str) -> None:
    with lease.settle() as (session, row):
        row.status, row.finished_at, row.error = "failed", now(), cause
        announce_report(session, "report.failed", report_of(row))


def _why(error: Exception) -> str:
    """In words for the project's manager. Other errors' texts may name the server's files."""
    match error:
        case ApiError() | BadInputError() | StorageUnavailableError() | TimeoutError():
            return str(error)
        case OSError(strerror=str(cause)):
            return f"the server could not read or write a file: {cause}"
    return f"an internal error ({type(error).__name__}); the worker's log has it under this request's id"
