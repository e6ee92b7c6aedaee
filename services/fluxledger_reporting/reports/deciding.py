"""Withdrawing an issued report, and accepting an immaterial change to one.

A decision takes effect in the report's row, in step with issuing, and then goes on the ledger. The watch and
each request for a report mend what a crash between the two, or a restore, has left on one side only.
"""

import logging
from typing import Any
from uuid import uuid4

from fastapi import HTTPException
from sqlmodel import Session

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import difference, figures_of
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.outbox import announce_report
from fluxledger_reporting.jobs.watches import look_again
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.reports.materiality import why_not_acceptable
from fluxledger_reporting.reports.views import report_of
from fluxledger_reporting.tables import ReportRow, now
from fluxledger_schemas.ledger import ReportDecision
from fluxledger_schemas.reports import SUBJECTS, Acceptance

_log = logging.getLogger(__name__)


def withdraw(context: Context, report: ReportRow, reason: str, author: str) -> ReportRow:
    _check_not_archived(context, report)
    with context.database.write() as session:
        history = History.locked(session, report.project_id, report.subject)
        row = session.get_one(ReportRow, report.id)
        if row.withdrawal and (row.withdrawal.by, row.withdrawal.reason) == (author, reason):
            return row
        _check_stands(row)
        if pending := history.pending:
            raise HTTPException(409, f"{pending.title} is being issued; wait until it is ready")
        if (latest := history.latest) and latest.id != row.id:
            raise HTTPException(
                409, f"only the latest report can be withdrawn; withdraw {latest.title} first"
            )
        decision = _decision(row, action="withdrawn", by=author, reason=reason)
        _apply(session, row, decision)
    _try_to_enter(context, row, decision)
    return row


def accept(context: Context, report: ReportRow, asked: Acceptance, author: str) -> ReportRow:
    _check_not_archived(context, report)
    _check_stands(report)
    figures = _figures_now(context, report)
    if report.holds_for(figures):
        if report.acceptances:
            return report
        raise HTTPException(409, "this report's figures still hold, so there is no change to accept")
    change = difference(report.figures, figures)
    if obstacle := why_not_acceptable(report, change):
        raise HTTPException(409, f"this change can't be accepted: {obstacle}; issue a new version")
    if asked.change_tco2e is not None and abs(asked.change_tco2e - change.reductions_tco2e) > 0.005:
        moved = f"{change.reductions_tco2e:+,.2f} tCO2e"
        raise HTTPException(409, f"the change is now {moved}, and not what you saw; look at it again")
    decision = _decision(report, action="accepted", by=author, reason=asked.reason, accepted=figures)
    with context.database.write() as session:
        History.locked(session, report.project_id, report.subject)
        row = session.get_one(ReportRow, report.id)
        _check_stands(row)
        if row.holds_for(figures):
            return row
        _apply(session, row, decision)
    _try_to_enter(context, row, decision)
    return row


def in_step(context: Context, project_id: str) -> Snapshot:
    """The ledger's head, once it and the reports hold the same decisions."""
    at = context.live.snapshot(project_id)
    rows = {
        row.id: row
        for subject in SUBJECTS
        for row in History.read(context.database, project_id, subject).reports
    }
    if not rows:
        return at
    here = {each.id: each for row in rows.values() for each in row.decisions}
    entered = {
        each.report.id: each.report for each in context.live.dossier(at).project_changes if each.report
    }
    for decision in entered.values():
        if decision.id not in here and decision.report_id in rows:
            _take_over(context, rows[decision.report_id], decision)
    lacking = [each for each in here.values() if each.id not in entered]
    # A project that was archived meanwhile takes them once it is brought back.
    if not lacking or context.capture.summary(project_id).archived:
        return at
    for decision in sorted(lacking, key=lambda each: each.at):
        context.capture.record_report_decision(project_id, decision)
    return context.live.snapshot(project_id)


def _take_over(context: Context, report: ReportRow, decision: ReportDecision) -> None:
    with context.database.write() as session:
        History.locked(session, report.project_id, report.subject)
        row = session.get_one(ReportRow, report.id)
        if row.status == "ready" and not row.withdrawal and decision not in row.decisions:
            _apply(session, row, decision)


def _check_not_archived(context: Context, report: ReportRow) -> None:
    """Its ledger would refuse the decision."""
    if context.capture.summary(report.project_id).archived:
        raise HTTPException(409, f"project '{report.project_id}' is archived; bring it back first")


def _check_stands(row: ReportRow) -> None:
    if row.turn is None:
        raise HTTPException(409, "this is a draft, which claims nothing; only an issued report takes this")
    if row.status != "ready":
        state = "is still being issued" if row.status == "pending" else "failed, and was never issued"
        raise HTTPException(409, f"this report {state}")
    if gone := row.withdrawal:
        raise HTTPException(409, f"{gone.by} withdrew this report on {gone.at:%Y-%m-%d}: {gone.reason}")
    if row.superseded_by:
        raise HTTPException(409, f"a newer version, {row.superseded_by}, has replaced this report")


def _figures_now(context: Context, report: ReportRow) -> dict[str, float | None]:
    """Calculated here, since the watch's mark is some seconds behind the ledger."""
    credited = History.read(context.database, report.project_id).credited_before(report.period)
    at = context.live.snapshot(report.project_id)
    try:
        return report.comparable(figures_of(context.live.outcome(at, report.period, credited)))
    except ApiError as error:
        if error.status != 422:
            raise
        raise HTTPException(409, f"this report's days can no longer be calculated: {error}") from error


def _decision(row: ReportRow, **what: Any) -> ReportDecision:
    return ReportDecision(
        id=uuid4(),
        at=now(),
        report_id=row.id,
        period=row.period,
        number=row.number if row.period else None,
        version=row.version or 1,
        issued=row.figures,
        **what,
    )


def _apply(session: Session, row: ReportRow, decision: ReportDecision) -> None:
    look_again(session, row.project_id)
    # A check may have marked it since it was read, but none can from here on.
    session.refresh(row)
    row.decided, row.affected_by = [*row.decided, decision.model_dump(mode="json")], None
    if decision.action == "withdrawn":
        announce_report(session, "report.withdrawn", report_of(row))


def _try_to_enter(context: Context, row: ReportRow, decision: ReportDecision) -> None:
    try:
        context.capture.record_report_decision(row.project_id, decision)
    except ApiError as error:
        _log.warning("the watch will put decision %s on the ledger, which failed: %s", decision.id, error)
