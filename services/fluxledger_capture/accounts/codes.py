"""Codes that work once and expire, and the links that carry them."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from fastapi import HTTPException, Request
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit, makers
from fluxledger_capture.accounts.credentials import hash_of, new_secret
from fluxledger_capture.accounts.tables import CodeRow
from fluxledger_capture.store import now
from fluxledger_kit.errors import CodedError


def issue(session: Session, purpose: str, lasts: timedelta, author: str, **about: Any) -> tuple[CodeRow, str]:
    code = new_secret()
    row = CodeRow(
        secret_hash=hash_of(code), purpose=purpose, created_by=author, expires_at=now() + lasts, **about
    )
    session.add(row)
    audit.record(session, author, f"{purpose}_link_made", row.subject, row.project_id)
    return row, code


def find(session: Session, code: str, *purposes: str) -> CodeRow:
    """The code's row, locked so that two requests can't both use it."""
    query = select(CodeRow).where(CodeRow.secret_hash == hash_of(code), col(CodeRow.purpose).in_(purposes))
    row = session.exec(query.with_for_update()).first()
    if row is None:
        raise CodedError(
            404, "link_unknown", "this link is not known here; check that it is whole, or ask for a new one"
        )
    return row


def check_usable(session: Session, row: CodeRow) -> CodeRow:
    if row.used_at:
        raise CodedError(
            410, "link_used", "this link was used already, and works only once; ask for a new one"
        )
    if not makers.has_rights(session.connection(), row.maker_id, row.project_id):
        raise CodedError(
            410, "link_maker_gone", "whoever made this link may no longer let people in; ask for a new one"
        )
    if row.expires_at <= now():
        raise CodedError(410, "link_expired", "this link has expired or was withdrawn; ask for a new one")
    return row


def open_codes(session: Session, purpose: str, **about: str | None) -> list[CodeRow]:
    query = (
        select(CodeRow).filter_by(purpose=purpose, used_at=None, **about).where(CodeRow.expires_at > now())
    )
    rows = session.exec(query.order_by(col(CodeRow.expires_at))).all()
    return [row for row in rows if makers.has_rights(session.connection(), row.maker_id, row.project_id)]


def end(session: Session, purpose: str, **about: str | None) -> None:
    for row in open_codes(session, purpose, **about):
        row.expires_at = now()


def withdraw(session: Session, purpose: str, project_id: str | None, code_id: UUID, author: str) -> None:
    row = session.get(CodeRow, code_id)
    if row is None or row.purpose != purpose or project_id not in (None, row.project_id):
        raise HTTPException(404, f"there is no link {code_id}")
    row.expires_at = min(row.expires_at, now())
    audit.record(session, author, f"{purpose}_link_withdrawn", row.subject, row.project_id)


def link_to(request: Request, path: str) -> str:
    """Codes go after a `#`, which browsers send to no server, so they reach no log."""
    base = request.app.state.settings.public_url or str(request.base_url)
    return f"{base.rstrip('/')}{path}"
