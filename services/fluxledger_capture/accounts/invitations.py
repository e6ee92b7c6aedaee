"""Links that let a person in: an invitation, the first admin's, a password reset, or the demo's."""

from datetime import timedelta
from typing import TypeVar
from uuid import UUID

from fastapi import HTTPException, Request, Response
from sqlmodel import Session

from fluxledger_capture.accounts import audit, codes, passwords, people, sessions
from fluxledger_capture.accounts.credentials import author_name
from fluxledger_capture.accounts.tables import CodeRow, PersonRow
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.store import now
from fluxledger_kit.database import Database, lock
from fluxledger_schemas.accounts import Acceptance, InvitationPreview, SignedIn
from fluxledger_schemas.problems import BadInputError

T = TypeVar("T")

_LASTS = {
    "invite": timedelta(days=7),
    "first_admin": timedelta(days=7),
    "reset": timedelta(days=1),
    "demo": timedelta(days=7),
}


def invite(
    session: Session, purpose: str, author: str, maker_id: UUID | None, **about: str | None
) -> tuple[CodeRow, str]:
    """Gives the link's path too. An earlier link for the same person and project stops working."""
    codes.end(session, purpose, email=about.get("email"), project_id=about.get("project_id"))
    row, code = codes.issue(session, purpose, _LASTS[purpose], author, maker_id=maker_id, **about)
    return row, f"/office/#/join/{code}"


def preview(session: Session, request: Request, code: str) -> InvitationPreview:
    row = _usable(session, request, code)
    purpose = row.purpose
    if purpose == "invite":
        purpose = "accept" if passwords.find_person(session, row.email or "") else "join"
    head = session.get(Head, row.project_id) if row.project_id else None
    return InvitationPreview.model_validate(
        {**row.model_dump(), "purpose": purpose, "project_name": head and head.name}
    )


def accept(database: Database, request: Request, response: Response, given: Acceptance) -> SignedIn:
    with database.read() as session:
        invitation = preview(session, request, given.code)
    proven, new_hash = None, None
    if invitation.purpose == "accept":
        # Whoever made the link has seen it, so it must not be enough to get into an account that exists.
        password = _needed("password", given.password)
        proven = passwords.authenticate(database, request, invitation.email or "", password)
        if proven is None:
            raise HTTPException(
                403,
                f"that is not the password of {invitation.email}; "
                "if you did not make that account, ask an admin to hand it over to you",
            )
    elif invitation.purpose != "demo":
        new_hash = passwords.hash_password(_needed("password", given.password))
    with database.write() as session:
        lock(session, "admins")
        row = _usable(session, request, given.code)
        row.used_at = now()
        person = (
            passwords.check_unchanged(session, proven) if proven else _person(session, row, given, new_hash)
        )
        if row.purpose in ("invite", "first_admin"):
            people.grant(session, person, row.role or "", row.project_id, row.created_by)
        return sessions.start(session, person, request, response)


def set_password(session: Session, person: PersonRow, password_hash: str) -> None:
    """Whoever was signed in with the old one, or holds a reset link, is now shut out."""
    person.password_hash = password_hash
    sessions.end_all(session, person.id)
    passwords.forget_attempts(session, person.email)
    codes.end(session, "reset", email=person.email)
    audit.record(session, author_name(person.name, "person", person.id), "password_set", person.email)


def _usable(session: Session, request: Request, code: str) -> CodeRow:
    row = codes.check_usable(session, codes.find(session, code, *_LASTS))
    if row.purpose == "demo" and not sessions.demo_is_open(request):
        raise HTTPException(410, "this link works only while `fluxledger demo` runs, and on its own machine")
    if row.purpose == "first_admin" and people.has_admin(session):
        raise HTTPException(410, "this installation has an admin already; ask them for an invitation")
    return row


def _person(session: Session, row: CodeRow, given: Acceptance, new_hash: str | None) -> PersonRow:
    """The person whom the link names or makes."""
    email = row.email or _needed("email", given.email)
    person = passwords.find_person(session, email)
    if row.purpose == "invite" and person:
        raise HTTPException(409, f"{email} has just been given an account; open the link again")
    if person is None:
        person = PersonRow(email=email, name=_needed("name", given.name), password_hash=None)
        session.add(person)
        session.flush()
    if person.disabled:
        raise HTTPException(403, f"the account of {email} is disabled")
    if new_hash:
        set_password(session, person, new_hash)
    return person


def _needed(field: str, value: T | None) -> T:
    if value is None:
        raise BadInputError(f"{field}: is needed to use this link")
    return value
