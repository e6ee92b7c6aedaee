"""Enrolling a phone, and knowing it again."""

import hmac
from datetime import timedelta
from uuid import UUID

from sqlmodel import Session, col, update

from fluxledger_capture.accounts import audit, codes, tokens
from fluxledger_capture.accounts.credentials import hash_of, new_secret
from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now
from fluxledger_schemas.access import Caller
from fluxledger_schemas.field import Device, DeviceRequest, NewDevice

_TOKEN_LASTS = timedelta(days=730)


def enrol(session: Session, request: DeviceRequest) -> NewDevice:
    """The token follows from the code and the phone's nonce, so after a lost reply it can ask again."""
    code = codes.find(session, request.code, "enrol")
    nonce = request.nonce or new_secret()
    token = tokens.PREFIX + hmac.digest(request.code.encode(), nonce.encode(), "sha256").hex()
    row = tokens.find_token(session, token) if code.expires_at > now() else None
    if row is None:
        codes.check_usable(code).used_at = now()
        row = TokenRow(
            secret_hash=hash_of(token),
            kind="device",
            name=code.name or "",
            role="technician",
            project_id=code.project_id,
            created_by=code.created_by,
            expires_at=now() + _TOKEN_LASTS,
        )
        session.add(row)
        audit.record(session, tokens.name_of(row), "device_enrolled", tokens.name_of(row), row.project_id)
    return NewDevice(**as_device(row).model_dump(), token=token)


def as_device(row: TokenRow) -> Device:
    return Device(**row.model_dump(), enrolled_at=row.created_at)


def author_of_device(session: Session, project_id: str, device_id: UUID | None) -> str | None:
    """The author for readings that a phone of this project recorded, even if it was revoked since.

    A phone's whole id is shown only to that phone and to managers, so one technician can't write as another.
    """
    row = session.get(TokenRow, device_id) if device_id else None
    return tokens.name_of(row) if row and row.kind == "device" and row.project_id == project_id else None


def note_sending(session: Session, caller: Caller) -> None:
    if caller.kind == "device":
        session.exec(update(TokenRow).where(col(TokenRow.id) == UUID(caller.id)).values(last_sent_at=now()))
