"""Reading a ledger's entries."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from fastapi import HTTPException
from sqlalchemy import ColumnElement, Connection, Row, ScalarSelect, Select, func, literal_column, select
from sqlmodel import Session

from fluxledger_capture.ledger.tables import Entry, Head
from fluxledger_schemas.ledger import LedgerEntry, LedgerHead

#: Rows are read as plain tuples: an ORM object for each would take most of a request's time.
ENTRIES = Entry.metadata.tables["ledger"]
entry = ENTRIES.c

_ROWS_AT_A_TIME = 2_000
_KEYS_A_QUERY = 200
_POSITIONS_A_QUERY = 1_000
_later = ENTRIES.alias("later")


def no_project(project_id: str) -> HTTPException:
    return HTTPException(404, f"there is no project '{project_id}'")


def head_of(session: Session, project_id: str) -> Head:
    head = session.get(Head, project_id)
    if head is None:
        raise no_project(project_id)
    return head


def published(head: Head) -> LedgerHead:
    return LedgerHead(position=head.position, hash=head.hash)


def entries_of(project_id: str, *columns: Any) -> Select[*tuple[Any, ...]]:
    """A query of the ledger, narrowed to one project."""
    return select(*(columns or entry)).where(entry.project_id == project_id)


def is_withdrawal(withdraws: ColumnElement[int] = entry.withdraws) -> ColumnElement[bool]:
    """With a literal 0, as the partial index has it: a bound parameter would not match."""
    return withdraws > literal_column("0")


def withdraws_just(
    position: ColumnElement[int] | int, withdraws: ColumnElement[int] = entry.withdraws
) -> ColumnElement[bool]:
    """As a range: beside `=`, SQLite searches the partial index by its `> 0`, and so reads all of it."""
    return withdraws.between(position, position) & is_withdrawal(withdraws)


def withdrawn_positions(project_id: str) -> Select[int]:
    return select(_later.c.withdraws).where(
        _later.c.project_id == project_id, is_withdrawal(_later.c.withdraws)
    )


def withdrawn_by() -> ScalarSelect[Any]:
    """NULL while a reading counts; else `exclusion`, or `reading` once corrected (which sorts last)."""
    return (
        select(func.max(_later.c.type))
        .where(_later.c.project_id == entry.project_id, withdraws_just(entry.position, _later.c.withdraws))
        .scalar_subquery()
    )


_FOUND = select(entry.project_id, entry.reading_id, entry.position, entry.body, withdrawn_by())
_FIND = f"{_FOUND} WHERE reading_id"


def find_readings(
    connection: Connection, project_id: str, keys: Sequence[bytearray | None]
) -> dict[int, tuple[int, str, str | None]]:
    """By the id as an integer: position, body and `withdrawn_by`, of those that are stored.

    This runs for every batch, and SQLAlchemy takes longer to bind the values than SQLite does to find them.
    """
    if connection.dialect.name == "sqlite":
        chunks = (keys[at : at + _KEYS_A_QUERY] for at in range(0, len(keys), _KEYS_A_QUERY))
        results = (connection.exec_driver_sql(_find_on_sqlite(len(chunk)), tuple(chunk)) for chunk in chunks)
        rows = [row for result in results for row in result.all()]
    else:
        # Many go as one join: until it has analysed a ledger, PostgreSQL reads all of it for each long list.
        among = "= ANY(%b)" if len(keys) <= _KEYS_A_QUERY else "IN (SELECT unnest(%b))"
        rows = list(connection.exec_driver_sql(f"{_FIND} {among}", (keys,)).all())
    return {
        int.from_bytes(key): (position, body, by) for of, key, position, body, by in rows if of == project_id
    }


@cache
def _find_on_sqlite(count: int) -> str:
    return f"{_FIND} IN ({','.join('?' * count)})"


def stream(session: Session, query: Select[*tuple[Any, ...]]) -> Iterator[Row[*tuple[Any, ...]]]:
    """The rows in ledger order, without holding them all."""
    with session.connection().execute(
        query.order_by(entry.position).execution_options(yield_per=_ROWS_AT_A_TIME)
    ) as rows:
        yield from rows


def rows_at(
    session: Session, query: Select[*tuple[Any, ...]], positions: Sequence[int]
) -> Iterator[Sequence[Row[*tuple[Any, ...]]]]:
    """Those at these ascending positions, a batch at a time. The ledger can be written in between."""
    for first in range(0, len(positions), _POSITIONS_A_QUERY):
        these = query.where(entry.position.in_(positions[first : first + _POSITIONS_A_QUERY]))
        yield session.execute(these.order_by(entry.position)).all()


def as_entry(row: Row[*tuple[Any, ...]]) -> LedgerEntry:
    """Not validated: a row that was tampered with must still reach whoever is checking it."""
    return LedgerEntry.model_construct(**{name: getattr(row, name) for name in LedgerEntry.model_fields})
