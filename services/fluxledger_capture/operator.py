"""What the operator does on the server's own machine. Each works with or without a running server."""

from collections.abc import Sequence
from datetime import datetime

from pydantic import TypeAdapter, ValidationError
from sqlmodel import col, delete, update

from fluxledger_capture.accounts import audit, invitations, passwords, people, tokens
from fluxledger_capture.accounts.credentials import OPERATOR
from fluxledger_capture.accounts.tables import CodeRow, Membership, PersonRow, SessionRow, TokenRow
from fluxledger_capture.store import now, opened_database
from fluxledger_kit.database import lock
from fluxledger_kit.settings import Settings
from fluxledger_schemas.access import PERMISSIONS
from fluxledger_schemas.accounts import AdminTokenRequest
from fluxledger_schemas.base import Slug
from fluxledger_schemas.problems import BadInputError, field_errors


def make_token(
    settings: Settings,
    role: str,
    project_id: str | None = None,
    *,
    name: str | None = None,
    expires_at: datetime | None = None,
) -> str:
    """The project need not exist yet: a manager's token can then create it."""
    if role not in PERMISSIONS:
        raise BadInputError(f"role: '{role}' is not one of {', '.join(PERMISSIONS)}")
    if role == "admin" and project_id is not None:
        raise BadInputError("project: an admin has every project, so name none")
    if role != "admin":
        _check_project_id(role, project_id)
    try:
        asked = AdminTokenRequest(name=role.capitalize() if name is None else name, expires_at=expires_at)
    except ValidationError as error:
        raise BadInputError(str(field_errors(error.errors())[0])) from error
    with opened_database(settings) as database, database.write() as session:
        return tokens.create_token(session, asked, role, project_id, OPERATOR, None).token


def first_admin_path(settings: Settings) -> str | None:
    """The path of a one-time link that makes the first admin, unless there is one. It replaces the last."""
    with opened_database(settings) as database, database.write() as session:
        lock(session, "admins")
        if people.has_admin(session):
            return None
        return invitations.invite(session, "first_admin", OPERATOR, None, role="admin")[1]


def demo_sign_in_paths(settings: Settings, project_ids: Sequence[str]) -> dict[str, str]:
    """By role, the paths of one-time links for a manager and a verifier of these projects.

    They take no password, and work only from this machine, while the server has the `demo` setting.
    """
    paths = {}
    with opened_database(settings) as database, database.write() as session:
        for role in ("manager", "verifier"):
            email = f"demo-{role}@example.org"
            person = passwords.find_person(session, email)
            if person is None:
                person = PersonRow(email=email, name=f"Demo {role}", password_hash=None)
                session.add(person)
                session.flush()
            for project_id in project_ids:
                session.merge(Membership(person_id=person.id, project_id=project_id, role=role))
            paths[role] = invitations.invite(session, "demo", OPERATOR, None, email=email, role=role)[1]
    return paths


def distrust_restored_access(settings: Settings, backup_made_at: datetime) -> None:
    """Any session, link or token in a backup may have been ended since, and the backup can't know which."""
    with opened_database(settings) as database, database.write() as session:
        session.exec(delete(SessionRow))
        session.exec(update(CodeRow).where(col(CodeRow.expires_at) > now()).values(expires_at=now()))
        session.exec(update(TokenRow).filter_by(revoked_at=None).values(unconfirmed=True))
        audit.record(session, OPERATOR, "backup_restored", f"made on {backup_made_at:%Y-%m-%d at %H:%M} UTC")


def _check_project_id(role: str, project_id: str | None) -> None:
    if project_id is None:
        raise BadInputError(f"project: a {role} belongs to one project, so name it")
    try:
        TypeAdapter(Slug).validate_python(project_id)
    except ValidationError as error:
        raise BadInputError(
            f"project: {project_id!r} is not an id: up to 64 small letters, digits, - and _"
        ) from error
