"""Appending to a ledger."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from itertools import chain

from pydantic import BaseModel
from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.entries import no_project
from fluxledger_capture.ledger.tables import Entry, Head
from fluxledger_capture.store import now
from fluxledger_kit.database import lock
from fluxledger_schemas.ledger import EntryType, entry_hash, genesis_hash

_NAMES = ", ".join(Entry.model_fields)
_ROW = f"({', '.join('?' * len(Entry.model_fields))})"
_ROWS_A_STATEMENT = 50
# OR FAIL spares SQLite a journal for each statement. A failure rolls the whole transaction back anyway.
_INSERT_ONE = f"INSERT OR FAIL INTO ledger ({_NAMES}) VALUES {_ROW}"
_INSERT_MANY = _INSERT_ONE + f", {_ROW}" * (_ROWS_A_STATEMENT - 1)
_COPY = f"COPY ledger ({_NAMES}) FROM STDIN"


class Ledger:
    """A project's ledger, held by one transaction. Entries wait in memory until `flush`."""

    def __init__(self, session: Session, head: Head, author: str, clock_skew_s: int | None) -> None:
        self.session = session
        self.head = head
        self.project_id = head.project_id
        self.author = author
        self.clock_skew_s = clock_skew_s
        self.received = now()
        self._received_at = self.received.isoformat(timespec="milliseconds")
        self.position, self._hash, self._flags_hash = head.position, head.hash, head.flags_hash
        self._rows: list[tuple[object, ...]] = []

    def append(self, entry_type: EntryType, body: str, columns: Columns, flags: int = 0) -> int:
        """Gives the entry's position."""
        position = self.position = self.position + 1
        hashed = (position, entry_type, self.author, self._received_at, self.clock_skew_s)
        self._hash = entry_hash(self._hash, *hashed, body)
        if flags:
            self._flags_hash = seal_flags(self._flags_hash, position, flags)
        self._rows.append((self.project_id, *hashed, flags, *columns, self._hash, body))
        return position

    def flush(self) -> None:
        """One bulk insert, after which this transaction's queries see the entries."""
        if not self._rows:
            return
        connection = self.session.connection()
        (_insert if connection.dialect.name == "sqlite" else _copy)(connection, self._rows)
        self._rows = []
        self.head.sqlmodel_update(
            {"position": self.position, "hash": self._hash, "flags_hash": self._flags_hash}
        )


@contextmanager
def appending(
    session: Session, project_id: str, author: str, *, clock_skew_s: int | None = None, create: bool = False
) -> Iterator[Ledger]:
    """Waits for the project's other writers, and holds them off until the session's transaction ends."""
    lock(session, f"ledger/{project_id}")
    head = session.get(Head, project_id)
    if head is None:
        if not create:
            raise no_project(project_id)
        head = _empty_head(project_id)
        session.add(head)
    ledger = Ledger(session, head, author, clock_skew_s)
    yield ledger
    ledger.flush()


def body_of(model: BaseModel) -> str:
    return model.__pydantic_serializer__.to_json(model, exclude_none=True).decode()


def seal_flags(previous_hash: str, position: int, flags: int) -> str:
    """Later releases may flag by other rules, so a check follows this chain and not the rules."""
    return sha256(f"{previous_hash}\n{position}\n{flags}".encode()).hexdigest()


def _empty_head(project_id: str) -> Head:
    start = genesis_hash(project_id)
    return Head(
        project_id=project_id,
        position=0,
        hash=start,
        flags_hash=start,
        project_position=0,
        name="",
        methodology="",
        recent_values="{}",
    )


def _insert(connection: Connection, rows: list[tuple[object, ...]]) -> None:
    ends = range(_ROWS_A_STATEMENT, len(rows) + 1, _ROWS_A_STATEMENT)
    if groups := [tuple(chain.from_iterable(rows[end - _ROWS_A_STATEMENT : end])) for end in ends]:
        connection.exec_driver_sql(_INSERT_MANY, groups)
    if rest := rows[len(groups) * _ROWS_A_STATEMENT :]:
        connection.exec_driver_sql(_INSERT_ONE, rest)


def _copy(connection: Connection, rows: list[tuple[object, ...]]) -> None:
    """SQLAlchemy has no COPY. The driver's errors are wrapped as its own are, for the same 503 and 507."""
    import psycopg  # Slow to load, and of no use on SQLite.

    driver = connection.connection.driver_connection
    assert isinstance(driver, psycopg.Connection)
    try:
        with driver.cursor() as cursor, cursor.copy(_COPY) as copy:
            for row in rows:
                copy.write_row(row)
    except psycopg.Error as error:
        raise DBAPIError.instance(_COPY, None, error, psycopg.Error) from error
