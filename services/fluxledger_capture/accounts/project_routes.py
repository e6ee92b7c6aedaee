"""What a manager does about access to one project."""

from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Request

from fluxledger_capture.accounts import audit, codes, invitations, pauses, people, tokens
from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.accounts.makers import maker_of
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Manager, Reader
from fluxledger_schemas.accounts import (
    ApiToken,
    AuditEvent,
    AuditQuery,
    Invitation,
    InvitationRequest,
    Member,
    MemberChange,
    NewApiToken,
    NewInvitation,
    PauseDecisions,
    PausedToken,
    TokenRequest,
)
from fluxledger_schemas.base import Slug
from fluxledger_schemas.paging import Page, whole

router = APIRouter(prefix="/projects/{project_id}", tags=["access to a project"])


@router.get("/members")
def list_members(project_id: Slug, _: Manager, store: CurrentStore) -> Page[Member]:
    """The people who have a role in the project."""
    with store.database.read() as session:
        return whole(Member, people.list_members(session, project_id))


@router.put("/members/{person_id}")
def change_member(
    project_id: Slug, person_id: UUID, change: MemberChange, caller: Manager, store: CurrentStore
) -> Member:
    """Give a member another role. It holds from their next request."""
    with store.database.write() as session:
        return people.change_member(session, project_id, person_id, change.role, author_of(caller))


@router.delete("/members/{person_id}", status_code=204)
def remove_member(project_id: Slug, person_id: UUID, caller: Manager, store: CurrentStore) -> None:
    """Take a member's role away. Their links end, their tokens pause, and what they recorded stays theirs."""
    with store.database.write() as session:
        people.remove_member(session, project_id, person_id, author_of(caller))


@router.post("/invitations", status_code=201)
def invite_member(
    project_id: Slug, asked: InvitationRequest, caller: Manager, store: CurrentStore, request: Request
) -> NewInvitation:
    """A link that gives one person a role in the project. It lasts seven days."""
    with store.database.write() as session:
        row, path = invitations.invite(
            session,
            "invite",
            author_of(caller),
            maker_of(caller),
            email=asked.email,
            role=asked.role,
            project_id=project_id,
        )
    return NewInvitation(**row.model_dump(), link=codes.link_to(request, path))


@router.get("/invitations")
def list_member_invitations(project_id: Slug, _: Manager, store: CurrentStore) -> Page[Invitation]:
    """Those that can still be used."""
    with store.database.read() as session:
        return whole(Invitation, codes.open_codes(session, "invite", project_id=project_id))


@router.delete("/invitations/{invitation_id}", status_code=204)
def withdraw_member_invitation(
    project_id: Slug, invitation_id: UUID, caller: Manager, store: CurrentStore
) -> None:
    """Stop the link from working."""
    with store.database.write() as session:
        codes.withdraw(session, "invite", project_id, invitation_id, author_of(caller))


@router.post("/tokens", status_code=201)
def create_project_token(
    project_id: Slug, asked: TokenRequest, caller: Manager, store: CurrentStore
) -> NewApiToken:
    """An API token with a role in the project."""
    with store.database.write() as session:
        return tokens.create_token(
            session, asked, asked.role, project_id, author_of(caller), maker_of(caller)
        )


@router.get("/tokens")
def list_project_tokens(project_id: Slug, _: Manager, store: CurrentStore) -> Page[ApiToken]:
    """The project's API tokens, newest first."""
    with store.database.read() as session:
        return whole(ApiToken, tokens.tokens_of(session, "token", project_id))


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_project_token(project_id: Slug, token_id: UUID, caller: Manager, store: CurrentStore) -> None:
    """Stop the token from working, at once."""
    with store.database.write() as session:
        tokens.revoke(session, "token", project_id, token_id, author_of(caller))


@router.get("/paused-tokens")
def list_paused_project_tokens(project_id: Slug, _: Manager, store: CurrentStore) -> Page[PausedToken]:
    """The project's tokens and phones that are refused until someone resumes them."""
    with store.database.read() as session:
        return whole(PausedToken, pauses.paused_tokens(session, project_id))


@router.post("/paused-tokens", status_code=204)
def decide_paused_project_tokens(
    project_id: Slug, decisions: PauseDecisions, caller: Manager, store: CurrentStore
) -> None:
    """Take them over, or revoke them. Only an admin can resume one that came out of a backup."""
    with store.database.write() as session:
        pauses.decide(session, project_id, decisions, caller)


@router.get("/audit")
def list_project_audit(
    project_id: Slug, _: Reader, store: CurrentStore, wanted: Annotated[AuditQuery, Query()]
) -> Page[AuditEvent]:
    """Changes to the project's members, tokens, phones and assignments, newest first."""
    with store.database.read() as session:
        return audit.events(session, project_id, wanted)
