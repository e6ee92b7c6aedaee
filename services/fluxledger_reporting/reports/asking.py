"""Asking for a report: which may be issued next, and from what. Its documents are a job's work."""

from fastapi import HTTPException
from sqlmodel import Session, col, func, select

from fluxledger_kit.database import lock
from fluxledger_kit.logs import request_id
from fluxledger_reporting.comparison.figures import difference
from fluxledger_reporting.context import Context
from fluxledger_reporting.live.periods import is_monitored, today_at
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.deciding import in_step
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.reports.views import record_outcome
from fluxledger_reporting.reports.waiting import check_may_issue
from fluxledger_reporting.tables import ReportRow, now
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.reports import ReportRequest

MAX_PENDING_A_PROJECT = 20


def ask_for_report(context: Context, project_id: str, request: ReportRequest, author: str) -> ReportRow:
    """The new report, or the one that an earlier request for the same thing has made."""
    at = in_step(context, project_id)
    if not request.issue:
        return _draft(context, at, request, author)
    with context.database.read() as session:
        check_may_issue(session)
    # Where another request takes the turn, this one is planned again: it finds that report or is refused.
    row = _issue(context, at, request, author) or _issue(
        context, in_step(context, project_id), request, author
    )
    if row is None:
        raise HTTPException(409, "another report is being issued; ask again once it is ready")
    return row


def retry(context: Context, report: ReportRow) -> ReportRow:
    """Queue a failed report again, from the same ledger position."""
    with context.database.write() as session:
        history = History.locked(session, report.project_id, report.subject)
        row = session.get_one(ReportRow, report.id, with_for_update=True)
        if row.status == "ready":
            raise HTTPException(409, "this report is ready; only a failed one can be retried")
        if row.status == "failed":
            if row.turn is not None:
                check_may_issue(session)
                if row.turn != history.next_turn:
                    cause = "another report has been issued in its place, or one was withdrawn"
                    raise HTTPException(409, f"{cause}; ask for a new one")
            row.status, row.error, row.finished_at, row.interruptions = "pending", None, None, 0
            row.due_at = row.queued_at = now()
    return row


def _new_row(project: Project, at: Snapshot, request: ReportRequest, author: str) -> ReportRow:
    subject = request.subject or ("monitoring" if is_monitored(project) else "estimate")
    if subject == "monitoring" and request.period is None:
        raise BadInputError("a monitoring report needs `from` and `to`")
    return ReportRow(
        project_id=project.id,
        subject=subject,
        first_day=request.first_day if subject == "monitoring" else None,
        last_day=request.last_day if subject == "monitoring" else None,
        ledger_position=at.ledger.position,
        ledger_hash=at.ledger.hash,
        requested_by=author,
        request_id=request_id.get(),
    )


def _calculate(context: Context, row: ReportRow, history: History, superseded: ReportRow | None) -> None:
    """Now, and not only in the job, so that a period with no result is refused to the caller's face."""
    row.credited_before_tco2e = history.credited_before(row.period)
    at = Snapshot(row.project_id, row.ledger)
    record_outcome(row, context.live.outcome(at, row.period, row.credited_before_tco2e), superseded)


def _draft(context: Context, at: Snapshot, request: ReportRequest, author: str) -> ReportRow:
    row = _new_row(context.live.project(at), at, request, author)
    _calculate(context, row, History.read(context.database, at.project_id), superseded=None)
    alike = select(ReportRow).where(
        ReportRow.project_id == row.project_id,
        ReportRow.ledger_hash == row.ledger_hash,
        ReportRow.first_day == row.first_day,
        ReportRow.last_day == row.last_day,
        ReportRow.credited_before_tco2e == row.credited_before_tco2e,
        ReportRow.status != "failed",
        col(ReportRow.turn).is_(None),
    )
    with context.database.write() as session:
        lock(session, f"drafts {row.project_id}")
        same = (draft for draft in session.exec(alike).all() if draft.figures == row.figures)
        return next(same, None) or _queue(session, row)


def _issue(context: Context, at: Snapshot, request: ReportRequest, author: str) -> ReportRow | None:
    project = context.live.project(at)
    row = _new_row(project, at, request, author)
    history = History.read(context.database, project.id, row.subject)
    versions = history.versions_of(row.period)
    superseded = _to_supersede(request, versions)
    if versions and versions[-1] is not superseded:
        return versions[-1]
    if pending := history.pending:
        raise HTTPException(409, f"report {pending.id} is being issued; ask again once it is ready")
    if superseded is None:
        _check_period_is_next(project, row, history)

    history.place(row, superseded)
    row.supersedes, row.reason = request.supersedes, request.reason
    _calculate(context, row, history, superseded)
    if superseded and superseded.ledger == row.ledger and superseded.figures == row.figures:
        raise HTTPException(409, f"nothing has changed since version {superseded.version} was issued")
    with context.database.write() as session:
        if History.locked(session, project.id, row.subject).next_turn != row.turn:
            return None
        if request.draft_id:
            _check_draft_holds(session.get(ReportRow, request.draft_id), row)
        return _queue(session, row)


def _to_supersede(request: ReportRequest, versions: list[ReportRow]) -> ReportRow | None:
    if request.supersedes is None:
        return None
    for version in versions:
        if version.id == request.supersedes and version.status == "ready":
            return version
    raise BadInputError(
        f"supersedes: {request.supersedes} is not an issued report of these same days, or was withdrawn"
    )


def _check_period_is_next(project: Project, row: ReportRow, history: History) -> None:
    if row.period is None:
        return
    expected = history.next_first_day(project.start)
    if row.period.first_day != expected:
        cause = f"issued periods follow each other with no gap or overlap: the next begins on {expected}"
        if row.period.first_day < expected and (latest := history.latest):
            cause += f"; to issue its days afresh, withdraw {latest.title} first"
        raise HTTPException(409, cause)
    if row.period.last_day > today_at(project):
        raise HTTPException(409, f"the period runs to {row.last_day}; until then it can only have drafts")


def _check_draft_holds(draft: ReportRow | None, row: ReportRow) -> None:
    if draft is None or (draft.project_id, draft.period) != (row.project_id, row.period):
        raise BadInputError("draft_id: this project has no such draft of these same days")
    moved = difference(draft.figures, row.figures)
    if moved.figures:
        raise HTTPException(
            409,
            f"the figures have moved since that draft (reductions by {moved.reductions_tco2e:+,.1f} tCO2e); "
            "review a new one",
        )


def _queue(session: Session, row: ReportRow) -> ReportRow:
    waiting = select(func.count()).where(
        ReportRow.project_id == row.project_id, ReportRow.status == "pending"
    )
    if session.exec(waiting).one() >= MAX_PENDING_A_PROJECT:
        raise HTTPException(
            429, f"this project has {MAX_PENDING_A_PROJECT} reports waiting already", {"retry-after": "30"}
        )
    session.add(row)
    return row
