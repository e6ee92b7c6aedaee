"""Appending to a ledger."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from itertools import chain

from fastapi import HTTPException
from pydantic import BaseModel
from sqlalchemy import Connection, bindparam, insert, select, update
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.decisions import is_archived
from fluxledger_capture.ledger.entries import no_project
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.store import now
from fluxledger_kit.database import lock
from fluxledger_schemas.ledger import EntryType, entry_hash, genesis_hash

# Built once, and run below the ORM, which would take longer over the head than over a phone's readings.
_HEADS = Head.metadata.tables["ledger_heads"]
_THIS_HEAD = _HEADS.c.project_id == bindparam("of")
_READ_HEAD = select(_HEADS).where(_THIS_HEAD)
_MOVE_HEAD = update(_HEADS).where(_THIS_HEAD)

#: The columns in which all of a writer's entries agree, and the rest. The first are bound once a statement.
_SHARED = ("project_id", "author", "received_at", "clock_skew_s")
_OWN = ("position", "type", "flags", "hash", "body", *Columns._fields)
_NAMES = ", ".join(_SHARED + _OWN)
_ROW = f"(?1, ?2, ?3, ?4{', ?' * len(_OWN)})"
_ROWS_A_STATEMENT = 50
# OR FAIL spares SQLite a journal for each statement. A failure rolls the whole transaction back anyway.
_INSERT_ONE = f"INSERT OR FAIL INTO ledger ({_NAMES}) VALUES {_ROW}"
_INSERT_MANY = _INSERT_ONE + f", {_ROW}" * (_ROWS_A_STATEMENT - 1)
_COPY = f"COPY ledger ({_NAMES}) FROM STDIN"

_Values = tuple[object, ...]


class Ledger:
    """A project's ledger, held by one transaction. Entries wait in memory until `flush`."""

    def __init__(
        self, session: Session, head: Head, author: str, clock_skew_s: int | None, even_archived: bool = False
    ) -> None:
        self.session = session
        self.connection = session.connection()
        self.head = head
        self.project_id = head.project_id
        self.author = author
        self.clock_skew_s = clock_skew_s
        self.received = now()
        self._received_at = self.received.isoformat(timespec="milliseconds")
        self.position, self._hash, self._flags_hash = head.position, head.hash, head.flags_hash
        self._rows: list[_Values] = []
        #: The project's entry, until it has been seen not to archive it.
        self._unchecked_position = 0 if even_archived else head.project_position

    def append(self, entry_type: EntryType, body: str, columns: Columns) -> int:
        """Gives the entry's position."""
        self.extend(entry_type, [(body, columns, 0)])
        return self.position

    def extend(self, entry_type: EntryType, entries: Iterable[tuple[str, Columns, int]]) -> None:
        """Each entry is its body, its columns and its flags."""
        author, received_at, skew_s = self.author, self._received_at, self.clock_skew_s
        for body, columns, flags in entries:
            position = self.position = self.position + 1
            self._hash = entry_hash(self._hash, position, entry_type, author, received_at, skew_s, body)
            if flags:
                self._flags_hash = seal_flags(self._flags_hash, position, flags)
            self._rows.append((position, entry_type, flags, self._hash, body) + columns)  # noqa: RUF005

    def flush(self) -> None:
        """One bulk insert, after which this transaction's queries see the entries."""
        if not self._rows:
            return
        self.refuse_if_archived()
        connection = self.connection
        shared = (self.project_id, self.author, self._received_at, self.clock_skew_s)
        (_insert if connection.dialect.name == "sqlite" else _copy)(connection, shared, self._rows)
        self._rows = []
        head = self.head
        head.position, head.hash, head.flags_hash = self.position, self._hash, self._flags_hash

    def refuse_if_archived(self) -> None:
        if self._unchecked_position and is_archived(self.session, self.project_id, self._unchecked_position):
            raise HTTPException(
                409,
                f"project '{self.project_id}' is archived, so this can't be done. A manager can bring it "
                "back, from the notice on any of its pages",
            )
        self._unchecked_position = 0


@contextmanager
def appending(
    session: Session,
    project_id: str,
    author: str,
    *,
    clock_skew_s: int | None = None,
    create: bool = False,
    even_archived: bool = False,
) -> Iterator[Ledger]:
    """Waits for the project's other writers, and holds them off until the session's transaction ends.

    The stored head moves when the block ends. Until then, read `ledger.head`. An archived project refuses
    the first entry with a 409, so a request that would add nothing passes.
    """
    lock(session, f"ledger/{project_id}")
    connection = session.connection()
    stored = connection.execute(_READ_HEAD, {"of": project_id}).first()
    if stored is None and not create:
        raise no_project(project_id)
    head = Head(**stored._asdict()) if stored else _empty_head(project_id)
    began_at = head.position
    ledger = Ledger(session, head, author, clock_skew_s, even_archived)
    yield ledger
    ledger.flush()
    if head.position == began_at:
        return
    if stored:
        connection.execute(_MOVE_HEAD, {"of": project_id, **head.model_dump(exclude={"project_id"})})
    else:
        connection.execute(insert(_HEADS), head.model_dump())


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


def _insert(connection: Connection, shared: _Values, rows: list[_Values]) -> None:
    ends = range(_ROWS_A_STATEMENT, len(rows) + 1, _ROWS_A_STATEMENT)
    if groups := [tuple(chain(shared, *rows[end - _ROWS_A_STATEMENT : end])) for end in ends]:
        connection.exec_driver_sql(_INSERT_MANY, groups)
    if rest := rows[len(groups) * _ROWS_A_STATEMENT :]:
        connection.exec_driver_sql(_INSERT_ONE, [shared + row for row in rest])


def _copy(connection: Connection, shared: _Values, rows: list[_Values]) -> None:
    """SQLAlchemy has no COPY. The driver's errors are wrapped as its own are, for the same 503 and 507."""
    import psycopg  # Slow to load, and of no use on SQLite.

    driver = connection.connection.driver_connection
    assert isinstance(driver, psycopg.Connection)
    try:
        with driver.cursor() as cursor, cursor.copy(_COPY) as copy:
            for row in rows:
                copy.write_row(shared + row)
    except psycopg.Error as error:
        raise DBAPIError.instance(_COPY, None, error, psycopg.Error) from error
