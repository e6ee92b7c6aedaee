"""A backup can't know which reports were issued after it, so nothing is issued until an admin has said."""

from datetime import datetime

from fastapi import HTTPException
from sqlmodel import Session, col, select, update

from fluxledger_reporting.tables import ReportRow, RestoreRow, now


def hold_issuing(session: Session, backup_made_at: datetime) -> None:
    """A report that was on its way to being issued has very likely been, so it is not made a second time."""
    session.add(RestoreRow(backup_made_at=backup_made_at))
    cause = "it was being issued when the backup was made; retry it only if it never was"
    session.exec(
        update(ReportRow)
        .where(col(ReportRow.status) == "pending", col(ReportRow.turn).is_not(None))
        .values(status="failed", error=cause, finished_at=now(), due_at=None, lease=None)
    )


def check_may_issue(session: Session) -> None:
    waiting = select(RestoreRow).filter_by(answered_at=None).order_by(col(RestoreRow.backup_made_at))
    if restore := session.exec(waiting).first():
        raise HTTPException(
            409,
            f"this server was restored from a backup of {restore.backup_made_at:%Y-%m-%d}, so nothing can be "
            "issued until an admin has said, under Administration, which reports were issued after it; "
            "drafts still work",
        )
