"""Reports that were issued after a backup take their places again, without their documents."""

from datetime import date
from uuid import uuid4

from fastapi import HTTPException
from sqlalchemy.exc import IntegrityError
from sqlmodel import Session, select

from fluxledger_kit.database import lock
from fluxledger_reporting.comparison.figures import credits_in
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.watches import look_again
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.tables import ReportRow, RestoreRow, now
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.restores import LaterReport


def record_later_reports(context: Context, reports: list[LaterReport], author: str) -> None:
    """All of them or none, and then issuing goes on."""
    named = {each.project_id for each in reports}
    # A mistyped id must not let the real project's period be issued again.
    if unknown := sorted(named - {each.id for each in context.capture.projects()}):
        raise BadInputError(
            f"there is no project '{unknown[0]}'; if it was made after the backup, set it up again first"
        )
    starts = {project_id: context.capture.project(project_id).start for project_id in named}
    try:
        with context.database.write() as session:
            lock(session, "restores")
            restores = session.exec(select(RestoreRow)).all()
            if not restores:
                raise HTTPException(
                    409, "this server was never restored from a backup, so it lacks no report"
                )
            for report in sorted(reports, key=_order_of_issue):
                _record(session, report, starts[report.project_id], author)
            for project_id in sorted(named):
                look_again(session, project_id)
            for restore in restores:
                if restore.answered_at is None:
                    restore.answered_at, restore.answered_by = now(), author
    except IntegrityError as error:
        raise HTTPException(409, "a report has just been issued; look at it, and try again") from error


def _order_of_issue(report: LaterReport) -> tuple[date, int]:
    return report.period.first_day if report.period else date.min, report.version


def _record(session: Session, report: LaterReport, start: date, author: str) -> None:
    row = _row_of(report, author)
    period = report.period
    days = f"{period.first_day} to {period.last_day}" if period else "estimate"
    name = f"{report.project_id}, {days}, version {report.version}"
    history = History.locked(session, row.project_id, row.subject)
    versions = history.versions_of(period)
    known = [each for each in history.reports if each.period == period]
    if same := next((each for each in known if each.version == row.version), None):
        if (same.ledger, credits_in(same.figures)) != (row.ledger, report.creditable_tco2e):
            raise HTTPException(409, f"{name}: that version is here already, with another ledger or credits")
        return
    if history.pending:
        raise HTTPException(
            409, f"{name}: report {history.pending.id} is being issued; wait until it is ready"
        )
    if known and report.version < (known[-1].version or 0):
        raise HTTPException(409, f"{name}: a newer version is here already, so leave this one out")
    if period and not versions and period.first_day != (due := history.next_first_day(start)):
        raise BadInputError(
            f"{name}: the next period begins on {due}; check its days, or add the report before it, or first "
            "withdraw again a report that was withdrawn after the backup"
        )
    if earlier := session.get(ReportRow, row.id):
        if earlier.status != "failed" or (earlier.project_id, earlier.period) != (row.project_id, period):
            raise HTTPException(409, f"{name}: another report has the id {row.id}")
        # It was on its way when the backup was made.
        session.delete(earlier)
        session.flush()

    superseded = versions[-1] if versions else None
    history.place(row, superseded)
    row.version, row.credited_before_tco2e = report.version, history.credited_before(period)
    if superseded:
        row.supersedes, superseded.superseded_by, superseded.affected_by = superseded.id, row.id, None
    session.add(row)
    session.flush()
    # An insert fills in its default, with which a worker would make the report a second time.
    row.due_at = None


def _row_of(report: LaterReport, author: str) -> ReportRow:
    period = report.period
    figures: dict[str, float | None] = {
        "reductions_tco2e" if period else "average_reductions_tco2e": report.reductions_tco2e,
        "creditable_tco2e": report.creditable_tco2e,
    }
    return ReportRow(
        id=report.report_id or uuid4(),
        project_id=report.project_id,
        subject="monitoring" if period else "estimate",
        status="ready",
        first_day=period.first_day if period else None,
        last_day=period.last_day if period else None,
        ledger_position=report.ledger_position,
        ledger_hash=report.ledger_hash,
        requested_by=f"{author}, who put it on record after a restore",
        version=report.version,
        figures={name: value for name, value in figures.items() if value is not None},
        finished_at=now(),
        made_on=report.made_on,
    )
