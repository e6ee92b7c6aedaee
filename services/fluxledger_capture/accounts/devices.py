"""Enrolling a phone, and knowing it again."""

import hmac
import json
from datetime import timedelta
from uuid import UUID

from fastapi import HTTPException
from sqlmodel import Session, col, update

from fluxledger_capture.accounts import audit, codes, crew, tokens
from fluxledger_capture.accounts.credentials import author_of, hash_of, new_secret
from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now
from fluxledger_kit.database import lock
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
        if people := crew.people_of(session, code.id):
            change_people(session, code.project_id or "", row.id, people, code.created_by)
    people = crew.people_of(session, row.id)
    return NewDevice(**row.model_dump(), enrolled_at=row.created_at, token=token, people=people)


def devices_of(session: Session, project_id: str) -> list[Device]:
    rows = tokens.tokens_of(session, "device", project_id)
    people = crew.people_by_holder(session, [row["id"] for row in rows])
    return [Device(**row, enrolled_at=row["created_at"], people=people[row["id"]]) for row in rows]


def change_people(session: Session, project_id: str, device_id: UUID, people: list[str], author: str) -> None:
    lock(session, f"crew/{device_id}")
    row = _phone(session, project_id, device_id)
    if row is None:
        raise HTTPException(404, f"there is no device {device_id}")
    before, after = set(crew.people_of(session, device_id)), set(people)
    crew.list_people(session, device_id, after)
    for action, names in (("crew_added", after - before), ("crew_removed", before - after)):
        if names:
            audit.record(session, author, action, _on(", ".join(sorted(names)), row), project_id)


def author_of_readings(
    session: Session, project_id: str, device_id: UUID | None, caller: Caller, person: str | None
) -> str:
    """The person and the project's phone, even a revoked one, said to have recorded them, and who says so.

    All are in the author, which the hash chain covers: only the sender's word ties them to that phone.
    """
    sender, own_id = author_of(caller), UUID(caller.id) if person and caller.kind == "device" else None
    row = _phone(session, project_id, device_id) or _phone(session, project_id, own_id)
    author = phone = tokens.name_of(row) if row else sender
    if person and row and crew.was_ever_listed(session, row.id, person):
        author = phone if person == row.name else _on(person, row)
    elif person:
        # In quotes, so that no name can be made to read as another author.
        author = f"{phone}, naming {json.dumps(person, ensure_ascii=False)}, who is not on its list"
    return author if phone == sender else f"{author}, sent by {sender}"


def _phone(session: Session, project_id: str, device_id: UUID | None) -> TokenRow | None:
    row = session.get(TokenRow, device_id) if device_id else None
    return row if row and (row.kind, row.project_id) == ("device", project_id) else None


def _on(people: str, phone: TokenRow) -> str:
    return f"{people} on {tokens.name_of(phone)}"


def note_sending(session: Session, caller: Caller) -> None:
    if caller.kind == "device":
        session.exec(update(TokenRow).where(col(TokenRow.id) == UUID(caller.id)).values(last_sent_at=now()))
