"""A project as it stands."""

from functools import lru_cache

from sqlalchemy import bindparam
from sqlmodel import Session, col, select

from fluxledger_capture.ledger.decisions import ARCHIVES, is_archived
from fluxledger_capture.ledger.entries import ENTRIES, entry, head_of, published
from fluxledger_capture.ledger.tables import Head
from fluxledger_schemas.access import Caller
from fluxledger_schemas.ledger import ProjectChange
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.summaries import ProjectSummary

_BODY_AT = select(entry.body).where(
    entry.project_id == bindparam("project_id"), entry.position == bindparam("position")
)


def current_project(session: Session, project_id: str) -> Project:
    return project_at(session, head_of(session, project_id))


def project_at(session: Session, head: Head) -> Project:
    at = {"project_id": head.project_id, "position": head.project_position}
    return parse_project(session.connection().execute(_BODY_AT, at).scalar_one())


@lru_cache(maxsize=64)
def parse_project(body: str) -> Project:
    """Every batch needs its project. Cached by the text itself, it can't go stale on any replica."""
    return ProjectChange.model_validate_json(body).project


def summary(session: Session, head: Head, caller: Caller) -> ProjectSummary:
    return _summary(head, caller, archived=is_archived(session, head.project_id, head.project_position))


def _summary(head: Head, caller: Caller, *, archived: bool) -> ProjectSummary:
    return ProjectSummary.model_validate(
        {
            "id": head.project_id,
            "name": head.name,
            "methodology": head.methodology,
            "role": caller.role_in(head.project_id),
            "version": head.project_position,
            "ledger": published(head),
            "archived": archived,
        }
    )


def visible_projects(session: Session, caller: Caller, after: str, limit: int) -> list[ProjectSummary]:
    project_id = col(Head.project_id)
    last_change = (entry.project_id == project_id) & (entry.position == Head.project_position)
    query = (
        select(Head, ARCHIVES)
        .outerjoin(ENTRIES, last_change)
        .where(project_id > after)
        .order_by(project_id)
        .limit(limit)
    )
    if not caller.is_admin:
        query = query.where(project_id.in_(caller.roles))
    return [_summary(head, caller, archived=bool(archived)) for head, archived in session.exec(query)]
