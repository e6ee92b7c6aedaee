"""API tokens, and the tokens of phones."""

from typing import Any, Literal
from uuid import UUID

from fastapi import HTTPException
from sqlalchemy import Connection, Row, bindparam
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit, makers
from fluxledger_capture.accounts.credentials import author_name, hash_of, new_secret
from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now
from fluxledger_kit.auth import unauthenticated
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import AdminTokenRequest, NewApiToken, Pause
from fluxledger_schemas.problems import BadInputError

TokenKind = Literal["token", "device"]

#: Lets a secret scanner find a token, and keeps one from starting with a dash, which reads as an option.
PREFIX = "flx_"

_WHY_PAUSED: dict[Pause, str] = {
    "maker_left": "whoever made it has lost that right; a manager or an admin can take it over",
    "restored": "the server was restored from a backup; an admin has yet to confirm it",
}

# Built once: SQLAlchemy takes longer to build a query than to run one.
_BY_HASH = select(TokenRow).where(TokenRow.secret_hash == bindparam("hash"))


def create_token(
    session: Session,
    request: AdminTokenRequest,
    role: str,
    project_id: str | None,
    author: str,
    maker_id: UUID | None,
) -> NewApiToken:
    if request.expires_at and request.expires_at <= now():
        raise BadInputError("expires_at: is in the past")
    token = PREFIX + new_secret()
    row = TokenRow(
        secret_hash=hash_of(token),
        kind="token",
        name=request.name,
        role=role,
        project_id=project_id,
        created_by=author,
        maker_id=maker_id,
        expires_at=request.expires_at,
    )
    session.add(row)
    audit.record(session, author, "token_created", f"{name_of(row)} as {row.role}", row.project_id)
    return NewApiToken(**row.model_dump(), token=token)


def tokens_of(session: Session, kind: TokenKind, project_id: str | None) -> list[dict[str, Any]]:
    """Newest first, each with why it is `paused`. With no project, those of the whole installation."""
    query = select(TokenRow).where(TokenRow.kind == kind).order_by(col(TokenRow.created_at).desc())
    rows = session.exec(query.where(TokenRow.project_id == project_id) if project_id else query).all()
    return [row.model_dump() | {"paused": pause_of(session.connection(), row)} for row in rows]


def pause_of(connection: Connection, row: TokenRow | Row[Any]) -> Pause | None:
    if row.revoked_at:
        return None
    if row.orphaned or not makers.has_rights(connection, row.maker_id, row.project_id):
        return "maker_left"
    return "restored" if row.unconfirmed else None


def revoke(session: Session, kind: TokenKind, project_id: str | None, token_id: UUID, author: str) -> None:
    row = session.get(TokenRow, token_id)
    if row is None or row.kind != kind or project_id not in (None, row.project_id):
        raise HTTPException(404, f"there is no {kind} {token_id}")
    revoke_row(session, row, author)


def revoke_row(session: Session, row: TokenRow, author: str) -> None:
    if row.revoked_at is None:
        row.revoked_at = now()
        audit.record(session, author, f"{row.kind}_revoked", name_of(row), row.project_id)
        makers.settle(session, row.id, author)


def find_token(session: Session, token: str) -> TokenRow | None:
    return session.exec(_BY_HASH, params={"hash": hash_of(token)}).first()


def caller_of_token(connection: Connection, token: str) -> Caller:
    """Every request comes through here, so it reads a plain row."""
    row = connection.execute(_BY_HASH, {"hash": hash_of(token)}).first()
    if row is None:
        raise unauthenticated("this token is not known here")
    if row.revoked_at:
        raise unauthenticated("this token was revoked")
    if row.expires_at and row.expires_at <= now():
        raise unauthenticated("this token has expired")
    if pause := pause_of(connection, row):
        # The time tells a phone that this refusal, unlike the others, can pass.
        raise unauthenticated(f"this token is paused: {_WHY_PAUSED[pause]}", retry_after_s=60)
    roles = {row.project_id: row.role} if row.project_id else {}
    return Caller.model_validate(
        {
            "id": str(row.id),
            "kind": row.kind,
            "name": row.name,
            "is_admin": row.role == "admin",
            "roles": roles,
        }
    )


def name_of(row: TokenRow) -> str:
    return author_name(row.name, row.kind, row.id)
