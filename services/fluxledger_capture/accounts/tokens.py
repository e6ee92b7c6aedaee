"""API tokens, and the tokens of phones."""

from collections.abc import Sequence
from typing import Literal
from uuid import UUID

from fastapi import HTTPException
from sqlalchemy import Connection, bindparam
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit
from fluxledger_capture.accounts.credentials import author_name, hash_of, new_secret
from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now
from fluxledger_kit.auth import unauthenticated
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import AdminTokenRequest, NewApiToken
from fluxledger_schemas.problems import BadInputError

TokenKind = Literal["token", "device"]

#: Lets a secret scanner find a token, and keeps one from starting with a dash, which reads as an option.
PREFIX = "flx_"

# Built once: SQLAlchemy takes longer to build a query than to run one.
_BY_HASH = select(TokenRow).where(TokenRow.secret_hash == bindparam("hash"))


def create_token(
    session: Session, request: AdminTokenRequest, role: str, project_id: str | None, author: str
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
        expires_at=request.expires_at,
    )
    session.add(row)
    audit.record(session, author, "token_created", f"{name_of(row)} as {row.role}", row.project_id)
    return NewApiToken(**row.model_dump(), token=token)


def tokens_of(session: Session, kind: TokenKind, project_id: str | None) -> Sequence[TokenRow]:
    """Newest first. With no project, those of the whole installation."""
    query = select(TokenRow).where(TokenRow.kind == kind).order_by(col(TokenRow.created_at).desc())
    return session.exec(query.where(TokenRow.project_id == project_id) if project_id else query).all()


def revoke(session: Session, kind: TokenKind, project_id: str | None, token_id: UUID, author: str) -> None:
    row = session.get(TokenRow, token_id)
    if row is None or row.kind != kind or project_id not in (None, row.project_id):
        raise HTTPException(404, f"there is no {kind} {token_id}")
    if row.revoked_at is None:
        row.revoked_at = now()
        audit.record(session, author, f"{kind}_revoked", name_of(row), row.project_id)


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
