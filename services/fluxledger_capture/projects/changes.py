"""Creating and changing a project."""

import re
from collections.abc import Iterator

from fastapi import HTTPException

from fluxledger_capture.ledger.columns import PLACE_FIELDS, Columns
from fluxledger_capture.ledger.decisions import is_archived
from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_positions
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.current import project_at
from fluxledger_schemas.ledger import ProjectChange
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import is_site_time_zone
from fluxledger_schemas.references import KnownNames


def save_project(
    ledger: Ledger, project: Project, *, if_match: str | None, reason: str | None = None
) -> bool:
    """Gives whether anything changed. A change must name the version that it replaces, or `*` for any."""
    head = ledger.head
    if project.id != head.project_id:
        raise BadInputError(f"id: is '{project.id}', but this is project '{head.project_id}'")
    before = project_at(ledger.session, head) if head.project_position else None
    if not (is_site_time_zone(project.timezone) or (before and before.timezone == project.timezone)):
        raise BadInputError(
            f"timezone: '{project.timezone}' is no place's time zone; use one such as Asia/Dhaka, or UTC"
        )
    if before:
        if before.model_dump() == project.model_dump():
            return False
        ledger.refuse_if_archived()
        _check_version(head.project_position, if_match)
        if project.methodology != before.methodology:
            raise BadInputError(
                f"methodology: is {before.methodology}, and can't change; make a new project for "
                f"{project.methodology}"
            )
        if orphan := next(_orphans(ledger, before, project), None):
            raise BadInputError(orphan)
    record_change(ledger, ProjectChange(project=project, reason=reason))
    return True


def record_change(ledger: Ledger, change: ProjectChange) -> None:
    """Appends it unchecked, also where the project stays as it is: a manager's decision is such an entry."""
    head = ledger.head
    head.project_position = ledger.append("project", body_of(change), Columns("project"))
    head.name, head.methodology = change.project.name, change.project.methodology
    ledger.flush()


def set_archived(ledger: Ledger, reason: str, *, archived: bool) -> None:
    session, head = ledger.session, ledger.head
    if is_archived(session, head.project_id, head.project_position) != archived:
        record_change(
            ledger, ProjectChange(project=project_at(session, head), reason=reason, archived=archived)
        )


def _check_version(version: int, if_match: str | None) -> None:
    if if_match is None:
        raise HTTPException(428, "the project exists already; to change it, send its ETag as If-Match")
    # Only the digits are compared: a proxy that compresses may mark an ETag as weak, or add a suffix.
    if if_match.strip() != "*" and str(version) not in re.findall("[0-9]+", if_match):
        raise HTTPException(412, "someone else has changed the project since you read it; read it again")


def _orphans(ledger: Ledger, before: Project, after: Project) -> Iterator[str]:
    """For each name that is being removed while readings that count still use it, why it can't be."""
    kept = KnownNames(after).by_field
    for field, names in KnownNames(before).by_field.items():
        if not (removed := names - kept[field]):
            continue
        column = entry.zone if field == "zone" else entry.place
        query = entries_of(ledger.project_id, column).where(
            column.in_(removed), entry.position.not_in(withdrawn_positions(ledger.project_id))
        )
        if field != "zone":
            query = query.where(entry.kind.in_([kind for kind, at in PLACE_FIELDS.items() if at == field]))
        if name := ledger.session.scalar(query.limit(1)):
            remedy = "exclude them first"
            if field in ("well", "zone"):
                remedy = f"to give it another name, rename it in the set-up; to remove it, {remedy}"
            yield f"{field}s: '{name}' can't be removed while its readings count; {remedy}"
