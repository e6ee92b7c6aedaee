from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response

from fluxledger_capture.accounts import invitations, passwords, sessions
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import AnyCaller, unauthenticated
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import (
    Acceptance,
    InvitationCode,
    InvitationPreview,
    PasswordChange,
    SignedIn,
    SignIn,
)

router = APIRouter(tags=["sessions"])

_FROM_OUR_PAGES = [Depends(sessions.check_origin)]


async def _person(caller: AnyCaller) -> Caller:
    if caller.kind != "person":
        raise HTTPException(403, "a token has no session; this is for a person who has signed in")
    return caller


_SignedInPerson = Annotated[Caller, Depends(_person)]


@router.get("/me")
async def get_me(
    caller: AnyCaller,
    request: Request,
    writes: Annotated[bool, Query(description="Also check a session's CSRF token.")] = False,
) -> Caller:
    """Whose token or session this is, and their roles."""
    if writes and caller.kind == "person":
        sessions.check_csrf(request)
    return caller


@router.post("/session", dependencies=_FROM_OUR_PAGES)
def sign_in(given: SignIn, store: CurrentStore, request: Request, response: Response) -> SignedIn:
    """Start a session, in a cookie. Takes no token. Too many wrong passwords get a 429."""
    person = passwords.authenticate(store.database, request, given.email, given.password)
    if person is None:
        raise unauthenticated("the email or the password is wrong")
    with store.database.write() as session:
        return sessions.start(session, passwords.check_unchanged(session, person), request, response)


@router.get("/session")
def get_session(_: _SignedInPerson, store: CurrentStore, request: Request) -> SignedIn:
    """Who is signed in, and the CSRF token that a page needs after it loads."""
    with store.database.read() as session:
        return sessions.current(session, request)


@router.delete("/session", status_code=204)
def sign_out(_: _SignedInPerson, store: CurrentStore, request: Request, response: Response) -> None:
    """End this session."""
    with store.database.write() as session:
        sessions.end(session, request, response)


@router.post("/session/password")
def change_password(
    change: PasswordChange, _: _SignedInPerson, store: CurrentStore, request: Request, response: Response
) -> SignedIn:
    """Change your own password. All your sessions end, and a new one starts, with a new CSRF token."""
    with store.database.read() as session:
        email = sessions.current(session, request).email
    proven = passwords.authenticate(store.database, request, email, change.current_password)
    if proven is None:
        raise HTTPException(403, "the current password is wrong")
    new_hash = passwords.hash_password(change.new_password)
    with store.database.write() as session:
        person = passwords.check_unchanged(session, proven)
        invitations.set_password(session, person, new_hash)
        return sessions.start(session, person, request, response)


@router.post("/join/preview")
def preview_invitation(given: InvitationCode, store: CurrentStore, request: Request) -> InvitationPreview:
    """What a link is for, without using it. Takes no token. A link that is used or expired is a 410."""
    with store.database.read() as session:
        return invitations.preview(session, request, given.code)


@router.post("/join", dependencies=_FROM_OUR_PAGES)
def accept_invitation(
    given: Acceptance, store: CurrentStore, request: Request, response: Response
) -> SignedIn:
    """Use a link, and sign in. Takes no token."""
    return invitations.accept(store.database, request, response, given)
