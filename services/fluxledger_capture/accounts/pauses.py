"""Tokens and phones that wait for someone's word: their maker has gone, or they came out of a backup."""

from fastapi import HTTPException
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit, makers, tokens
from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now
from fluxledger_schemas.access import Caller
from fluxledger_schemas.accounts import PauseDecisions, PausedToken


def paused_tokens(session: Session, project_id: str | None) -> list[PausedToken]:
    """Oldest first. With no project, those of the whole installation."""
    query = select(TokenRow).filter_by(revoked_at=None).order_by(col(TokenRow.created_at))
    rows = session.exec(query.where(TokenRow.project_id == project_id) if project_id else query).all()
    return [
        PausedToken(**row.model_dump(), paused=paused)
        for row in rows
        if not (row.expires_at and row.expires_at <= now())
        and (paused := tokens.pause_of(session.connection(), row))
    ]


def decide(session: Session, project_id: str | None, decisions: PauseDecisions, caller: Caller) -> None:
    """All of them, or none. Resuming a token that is not paused changes nothing."""
    query = select(TokenRow).where(col(TokenRow.id).in_(decisions.resume + decisions.revoke))
    # A token's maker is older than it, and so is decided first.
    found = session.exec(query.order_by(col(TokenRow.created_at)).with_for_update()).all()
    rows = {row.id: row for row in found if project_id in (None, row.project_id)}
    for token_id in decisions.resume + decisions.revoke:
        if token_id not in rows:
            raise HTTPException(404, f"there is no token or phone {token_id}")
    for row in rows.values():
        if row.id in decisions.revoke:
            tokens.revoke_row(session, row, author_of(caller))
        else:
            _resume(session, row, caller)


def _resume(session: Session, row: TokenRow, caller: Caller) -> None:
    name, author = tokens.name_of(row), author_of(caller)
    if row.revoked_at:
        raise HTTPException(409, f"{name} was revoked, which can't be undone")
    if row.unconfirmed:
        if not caller.is_admin:
            raise HTTPException(403, f"{name} came out of a backup, so only an admin can confirm it")
        row.unconfirmed = False
        audit.record(session, author, f"{row.kind}_confirmed", name, row.project_id)
    if tokens.pause_of(session.connection(), row):
        # What this token made stays paused, to be judged on its own.
        makers.settle(session, row.id, author)
        row.orphaned, row.maker_id = False, makers.maker_of(caller)
        audit.record(session, author, f"{row.kind}_taken_over", name, row.project_id)
