"""The job that looks at a project after its ledger has moved, or our rules have."""

import time
from datetime import timedelta
from uuid import UUID

from sqlmodel import Session, col, select, update

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import difference, figures_of
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.leases import Lease
from fluxledger_reporting.jobs.outbox import announce, announce_report, webhooks_of
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.deciding import in_step
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.reports.upgrades import rules_that_moved
from fluxledger_reporting.reports.views import report_of
from fluxledger_reporting.tables import ReportRow, WatchRow, now
from fluxledger_reporting.watch.news import news_of, quarter_name
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.reports import Difference

#: A check rests this many times as long as it took, so that a stream of readings can't keep one running.
_REST_FACTOR = 3
#: The list of projects gives no time zones, and this long after UTC a quarter has ended in every one.
_LATEST_ZONE = timedelta(hours=12)


def stamp(ledger: LedgerHead, engine_version: int) -> str:
    """All that a check depends on. A quarter's end makes its gaps news, and an upgrade may change a rule."""
    quarter = quarter_name((now() - _LATEST_ZONE).date())
    return f"{ledger.hash} {quarter} {engine_version}"


def notice_moved_ledgers(context: Context) -> None:
    idle = col(WatchRow.due_at).is_(None)
    with context.database.read() as session:
        stamps = dict(session.exec(select(WatchRow.project_id, WatchRow.stamp).where(idle)).all())
    if not stamps:
        return
    engine_version = context.live.revisions()[-1].engine_version
    moved = [
        project.id
        for project in context.capture.projects()
        if project.id in stamps and stamps[project.id] != stamp(project.ledger, engine_version)
    ]
    for project_id in moved:
        with context.database.write() as session:
            session.exec(
                update(WatchRow).where(idle, col(WatchRow.project_id) == project_id).values(due_at=now())
            )


def check_project(context: Context, lease: Lease[WatchRow]) -> None:
    began = time.monotonic()
    at = context.live.snapshot(lease.job.project_id)
    engine_version = context.live.revisions()[-1].engine_version
    if stamp(at.ledger, engine_version) == lease.job.stamp:
        with lease.settle():
            return
    at = in_step(context, at.project_id)
    effects = _effects_on_issued_reports(context, at)
    with context.database.read() as session:
        has_listeners = bool(webhooks_of(session, at.project_id))
    news = news_of(context, at) if has_listeners else {}

    with lease.settle() as (session, watch):
        for report_id, effect in effects.items():
            _mark(session, report_id, effect)
        for key, event in news.items():
            if key not in watch.known:
                announce(session, event)
        watch.known, watch.stamp = list(news), stamp(at.ledger, engine_version)
        watch.due_at = now() + timedelta(seconds=(time.monotonic() - began) * _REST_FACTOR)


def _effects_on_issued_reports(context: Context, at: Snapshot) -> dict[UUID, Difference | None]:
    histories = [
        History.read(context.database, at.project_id, "monitoring"),
        History.read(context.database, at.project_id, "estimate"),
    ]
    return {
        report.id: _effect(context, at, report, history.credited_before(report.period))
        for history in histories
        for report in history.standing
    }


def _effect(context: Context, at: Snapshot, report: ReportRow, credited: float | None) -> Difference | None:
    try:
        figures = figures_of(context.live.outcome(at, report.period, credited))
    except ApiError as error:
        if error.status != 422:
            raise
        return difference(report.figures, {}).model_copy(update={"refusal": str(error)})
    if report.holds_for(figures):
        return None
    effect = difference(report.figures, report.comparable(figures))
    # A rule that only adds a warning is not why a report is affected.
    moved = {each.figure for each in effect.figures}
    rules = [
        rule
        for rule in rules_that_moved(context, report, at)
        if any(each.figure in moved for each in rule.figures)
    ]
    return effect.model_copy(update={"rule_changes": rules})


def _mark(session: Session, report_id: UUID, effect: Difference | None) -> None:
    """A report whose figures hold again, because a change was undone, goes back to being issued."""
    report = session.get_one(ReportRow, report_id)
    was_affected = report.affected_by is not None
    report.affected_by = effect.model_dump(mode="json") if effect else None
    if effect and not was_affected:
        announce_report(session, "report.affected", report_of(report))
