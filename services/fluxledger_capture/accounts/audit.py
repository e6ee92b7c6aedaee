"""The record of who changed who may do what. It is written in the change's own transaction."""

from sqlmodel import Session, col, select

from fluxledger_capture.accounts.tables import AuditRow
from fluxledger_schemas.accounts import AuditEvent, AuditQuery
from fluxledger_schemas.paging import Page


def record(session: Session, author: str, action: str, subject: str, project_id: str | None = None) -> None:
    session.add(AuditRow(author=author, action=action, subject=subject, project_id=project_id))


def events(session: Session, project_id: str | None, wanted: AuditQuery) -> Page[AuditEvent]:
    """Newest first. With no project, those of the whole installation."""
    limit = wanted.limit
    query = select(AuditRow).order_by(col(AuditRow.at).desc()).limit(limit + 1)
    if project_id:
        query = query.where(AuditRow.project_id == project_id)
    if wanted.after:
        query = query.where(AuditRow.at < wanted.after)
    found = [AuditEvent.model_validate(row, from_attributes=True) for row in session.exec(query)]
    following = found[-2].at.isoformat().replace("+00:00", "Z") if len(found) > limit else None
    return Page(items=found[:limit], next=following)
