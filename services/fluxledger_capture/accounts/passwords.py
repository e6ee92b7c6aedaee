"""Passwords: argon2 hashes, and a limit on guesses that all replicas share."""

import math
from datetime import timedelta
from functools import cache
from threading import BoundedSemaphore

from fastapi import HTTPException, Request
from pwdlib import PasswordHash
from sqlmodel import Session, col, delete, select

from fluxledger_capture.accounts.credentials import new_secret
from fluxledger_capture.accounts.tables import Attempt, PersonRow
from fluxledger_capture.store import now
from fluxledger_kit.database import Database, lock

_WINDOW = timedelta(minutes=15)
#: Failures within the window. One address's guesses alone don't shut the account's owner out elsewhere.
_FOR_AN_ACCOUNT_FROM_AN_ADDRESS = 5
_FOR_AN_ACCOUNT = 25
_FROM_AN_ADDRESS = 100

_ARGON2 = PasswordHash.recommended()
# Each hash takes 64 MB.
_hashing = BoundedSemaphore(2)


def hash_password(password: str) -> str:
    with _hashing:
        return _ARGON2.hash(password)


def authenticate(database: Database, request: Request, email: str, password: str) -> PersonRow | None:
    """The person, if this is their password. It takes as long, and counts the same, for an unknown email."""
    address = request.client.host if request.client else ""
    # Counted before it is checked, so guesses sent at once can't all slip under the limit.
    with database.write() as session:
        _count_attempt(session, email, address)
        person = find_person(session, email)
    stored_hash = (person and person.password_hash) or _decoy_hash()
    with _hashing:
        matches = _ARGON2.verify(password, stored_hash)
    if not matches or person is None or person.disabled:
        return None
    with database.write() as session:
        session.exec(delete(Attempt).filter_by(email=email, address=address))
    return person


def check_unchanged(session: Session, person: PersonRow) -> PersonRow:
    """The person's row, locked. Hashing is done outside a transaction, so a reset may have intervened."""
    row = session.get_one(PersonRow, person.id, with_for_update=True)
    if row.password_hash != person.password_hash:
        raise HTTPException(409, "the password has just been changed; try again")
    return row


def forget_attempts(session: Session, email: str) -> None:
    session.exec(delete(Attempt).filter_by(email=email))


def find_person(session: Session, email: str) -> PersonRow | None:
    return session.exec(select(PersonRow).where(PersonRow.email == email)).first()


def _count_attempt(session: Session, email: str, address: str) -> None:
    lock(session, "sign-in")
    session.exec(delete(Attempt).where(col(Attempt.at) <= now() - _WINDOW))
    for limit, key in (
        (_FOR_AN_ACCOUNT_FROM_AN_ADDRESS, {"email": email, "address": address}),
        (_FOR_AN_ACCOUNT, {"email": email}),
        (_FROM_AN_ADDRESS, {"address": address}),
    ):
        times = session.exec(select(Attempt.at).filter_by(**key)).all()
        if len(times) >= limit:
            wait_s = max(1, math.ceil((min(times) + _WINDOW - now()).total_seconds()))
            raise HTTPException(
                429,
                f"too many wrong passwords; try again in {math.ceil(wait_s / 60)} minutes",
                {"retry-after": str(wait_s)},
            )
    session.add(Attempt(email=email, address=address))


@cache
def _decoy_hash() -> str:
    return hash_password(new_secret())
