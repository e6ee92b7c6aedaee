"""What an admin does about access to the whole installation."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Request

from fluxledger_capture.accounts import audit, codes, handover, invitations, pauses, people, tokens
from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.accounts.makers import maker_of
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Admin
from fluxledger_schemas.accounts import (
    AdminInvitationRequest,
    AdminTokenRequest,
    ApiToken,
    AuditEvent,
    AuditQuery,
    Handover,
    Invitation,
    NewApiToken,
    NewInvitation,
    PauseDecisions,
    PausedToken,
    Person,
    PersonChange,
)
from fluxledger_schemas.paging import Page, whole

router = APIRouter(tags=["administration"])


@router.get("/people")
def list_people(_: Admin, store: CurrentStore) -> Page[Person]:
    """Everyone who has an account."""
    with store.database.read() as session:
        return whole(Person, people.list_people(session))


@router.patch("/people/{person_id}")
def change_person(person_id: UUID, change: PersonChange, caller: Admin, store: CurrentStore) -> Person:
    """Rename or disable a person, or make them an admin. The last admin stays one."""
    with store.database.write() as session:
        return people.change_person(session, person_id, change, author_of(caller))


@router.post("/people/{person_id}/password-reset", status_code=201)
def reset_password(person_id: UUID, caller: Admin, store: CurrentStore, request: Request) -> NewInvitation:
    """A link with which the person sets a new password. It lasts a day; the old password works until then."""
    with store.database.write() as session:
        email = people.get_person(session, person_id).email
        row, path = invitations.invite(session, "reset", author_of(caller), maker_of(caller), email=email)
    return NewInvitation(**row.model_dump(), link=codes.link_to(request, path))


@router.post("/people/{person_id}/handover", status_code=201)
def hand_over_account(
    person_id: UUID, asked: Handover, caller: Admin, store: CurrentStore, request: Request
) -> NewInvitation:
    """Close an account that the wrong person holds. Its email and project roles go to a new one.

    With the link, which lasts a day, the email's owner sets the new account's password.
    """
    with store.database.write() as session:
        email = handover.hand_over(session, person_id, asked, author_of(caller)).email
        row, path = invitations.invite(session, "reset", author_of(caller), maker_of(caller), email=email)
    return NewInvitation(**row.model_dump(), link=codes.link_to(request, path))


@router.post("/invitations", status_code=201)
def invite_admin(
    asked: AdminInvitationRequest, caller: Admin, store: CurrentStore, request: Request
) -> NewInvitation:
    """A link that makes one person an admin. It lasts seven days."""
    with store.database.write() as session:
        row, path = invitations.invite(
            session, "invite", author_of(caller), maker_of(caller), email=asked.email, role="admin"
        )
    return NewInvitation(**row.model_dump(), link=codes.link_to(request, path))


@router.get("/invitations")
def list_invitations(_: Admin, store: CurrentStore) -> Page[Invitation]:
    """Those that can still be used, to any project or to be an admin."""
    with store.database.read() as session:
        return whole(Invitation, codes.open_codes(session, "invite"))


@router.delete("/invitations/{invitation_id}", status_code=204)
def withdraw_invitation(invitation_id: UUID, caller: Admin, store: CurrentStore) -> None:
    """Stop the link from working."""
    with store.database.write() as session:
        codes.withdraw(session, "invite", None, invitation_id, author_of(caller))


@router.post("/tokens", status_code=201)
def create_admin_token(asked: AdminTokenRequest, caller: Admin, store: CurrentStore) -> NewApiToken:
    """An API token that may do everything, in every project."""
    with store.database.write() as session:
        return tokens.create_token(session, asked, "admin", None, author_of(caller), maker_of(caller))


@router.get("/tokens")
def list_tokens(_: Admin, store: CurrentStore) -> Page[ApiToken]:
    """Every API token, newest first."""
    with store.database.read() as session:
        return whole(ApiToken, tokens.tokens_of(session, "token", None))


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(token_id: UUID, caller: Admin, store: CurrentStore) -> None:
    """Stop any API token from working, at once."""
    with store.database.write() as session:
        tokens.revoke(session, "token", None, token_id, author_of(caller))


@router.get("/paused-tokens")
def list_paused_tokens(_: Admin, store: CurrentStore) -> Page[PausedToken]:
    """Every token and phone that came out of a backup, or whose maker has lost the right to make it."""
    with store.database.read() as session:
        return whole(PausedToken, pauses.paused_tokens(session, None))


@router.post("/paused-tokens", status_code=204)
def decide_paused_tokens(decisions: PauseDecisions, caller: Admin, store: CurrentStore) -> None:
    """Resume or revoke them. You become the maker of each resumed one whose maker has gone."""
    with store.database.write() as session:
        pauses.decide(session, None, decisions, caller)


@router.get("/audit")
def list_audit(_: Admin, store: CurrentStore, wanted: Annotated[AuditQuery, Query()]) -> Page[AuditEvent]:
    """Every change to who may do what, newest first."""
    with store.database.read() as session:
        return audit.events(session, None, wanted)
