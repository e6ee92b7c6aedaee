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
        codes.check_usable(session, code).used_at = now()
        row = TokenRow(
            secret_hash=hash_of(token),
            kind="device",
            name=code.name or "",
            role="technician",
            project_id=code.project_id,
            created_by=code.created_by,
            maker_id=code.maker_id,
            expires_at=now() + _TOKEN_LASTS,
        )
        session.add(row)
        audit.record(session, tokens.name_of(row), "device_enrolled", tokens.name_of(row), row.project_id)
    return NewDevice(**row.model_dump(), enrolled_at=row.created_at, token=token)


def devices_of(session: Session, project_id: str) -> list[Device]:
    rows = tokens.tokens_of(session, "device", project_id)
    return [Device(**row, enrolled_at=row["created_at"]) for row in rows]


def author_of_readings(session: Session, project_id: str, device_id: UUID | None, sender: str) -> str:
    """The project's phone that is said to have recorded them, even a revoked one, and whoever says so.

    Both are in the author, which the hash chain covers: only the sender's word ties them to that phone.
    """
    row = session.get(TokenRow, device_id) if device_id else None
    if row is None or (row.kind, row.project_id) != ("device", project_id):
        return sender
    phone = tokens.name_of(row)
    return phone if phone == sender else f"{phone}, sent by {sender}"


def note_sending(session: Session, caller: Caller) -> None:
    if caller.kind == "device":
        session.exec(update(TokenRow).where(col(TokenRow.id) == UUID(caller.id)).values(last_sent_at=now()))
