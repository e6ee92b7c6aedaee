"""Browser sessions: a secret in a cookie, and a CSRF token that follows from it."""

import hmac
from datetime import timedelta
from ipaddress import ip_address
from urllib.parse import urlsplit
from uuid import UUID

from fastapi import HTTPException, Request, Response
from sqlmodel import Session, col, delete, select

from fluxledger_capture.accounts.credentials import hash_of, new_secret
from fluxledger_capture.accounts.tables import Membership, PersonRow, SessionRow
from fluxledger_capture.store import now
from fluxledger_kit.auth import CSRF_HEADER, unauthenticated
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import SignedIn

COOKIE = "fluxledger_session"

_LASTS = timedelta(days=14)


def start(session: Session, person: PersonRow, request: Request, response: Response) -> SignedIn:
    session.exec(delete(SessionRow).where(col(SessionRow.expires_at) < now()))
    secret = new_secret()
    row = SessionRow(secret_hash=hash_of(secret), person_id=person.id, expires_at=now() + _LASTS)
    session.add(row)
    response.set_cookie(
        COOKIE,
        secret,
        max_age=int(_LASTS.total_seconds()),
        httponly=True,
        samesite="lax",
        # Safari and most HTTP clients drop a Secure cookie on plain HTTP, even from this machine.
        secure=request.url.scheme == "https" or not _is_loopback(request.url.hostname),
    )
    return _signed_in(session, person, row, secret)


def current(session: Session, request: Request) -> SignedIn:
    secret = request.cookies.get(COOKIE)
    if not secret:
        raise unauthenticated()
    row = session.get(SessionRow, hash_of(secret))
    person = session.get(PersonRow, row.person_id) if row and row.expires_at > now() else None
    if row is None or person is None or person.disabled or not _may_be_here(person, request):
        raise unauthenticated("your session has ended; sign in again")
    return _signed_in(session, person, row, secret)


def end(session: Session, request: Request, response: Response) -> None:
    secret_hash = hash_of(request.cookies.get(COOKIE, ""))
    session.exec(delete(SessionRow).where(col(SessionRow.secret_hash) == secret_hash))
    response.delete_cookie(COOKIE)


def end_all(session: Session, person_id: UUID) -> None:
    session.exec(delete(SessionRow).where(col(SessionRow.person_id) == person_id))


def check_csrf(request: Request) -> None:
    expected = _csrf_token(request.cookies.get(COOKIE, ""))
    if not hmac.compare_digest(request.headers.get(CSRF_HEADER, "").encode(), expected.encode()):
        raise HTTPException(403, "the X-CSRF-Token header is missing or out of date; reload the page")


async def check_origin(request: Request) -> None:
    """For the routes that start a session, where there is no CSRF token yet."""
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        raise HTTPException(403, "sign in from this installation's own pages")
    scheme, _, host = request.headers.get("origin", "").partition("://")
    if scheme == "http" and not _is_loopback(_host_name(host)):
        raise HTTPException(403, "signing in needs HTTPS, except on the server's own machine (localhost)")


def demo_is_open(request: Request) -> bool:
    return bool(request.app.state.settings.demo) and _is_loopback(request.client and request.client.host)


def roles_of(session: Session, person_id: UUID) -> dict[str, str]:
    memberships = session.exec(select(Membership).where(Membership.person_id == person_id))
    return {membership.project_id: membership.role for membership in memberships}


def _may_be_here(person: PersonRow, request: Request) -> bool:
    """A demo's session ends with the demo, even if its data is then served for real."""
    return person.password_hash is not None or demo_is_open(request)


def _signed_in(session: Session, person: PersonRow, row: SessionRow, secret: str) -> SignedIn:
    caller = Caller.model_validate(
        {**person.model_dump(mode="json"), "kind": "person", "roles": roles_of(session, person.id)}
    )
    return SignedIn(
        caller=caller, email=person.email, csrf_token=_csrf_token(secret), expires_at=row.expires_at
    )


def _csrf_token(secret: str) -> str:
    return hash_of(f"csrf\n{secret}")


def _host_name(authority: str) -> str | None:
    try:
        return urlsplit(f"//{authority}").hostname
    except ValueError:
        return None


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False
