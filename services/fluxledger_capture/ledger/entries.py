"""Reading a ledger's entries."""

from collections.abc import Iterator
from typing import Any

from fastapi import HTTPException
from sqlalchemy import ColumnElement, Row, ScalarSelect, Select, func, literal_column, select
from sqlmodel import Session

from fluxledger_capture.ledger.tables import Entry, Head
from fluxledger_schemas.ledger import LedgerEntry, LedgerHead

#: Rows are read as plain tuples: an ORM object for each would take most of a request's time.
ENTRIES = Entry.metadata.tables["ledger"]
entry = ENTRIES.c

_ROWS_AT_A_TIME = 2_000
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
    """Every query of the ledger starts here, narrowed to one project."""
    return select(*(columns or entry)).where(entry.project_id == project_id)


def is_withdrawal(withdraws: ColumnElement[int] = entry.withdraws) -> ColumnElement[bool]:
    """With a literal 0, as the partial index has it: a bound parameter would not match."""
    return withdraws > literal_column("0")


def withdrawn_positions(project_id: str) -> Select[int]:
    return select(_later.c.withdraws).where(
        _later.c.project_id == project_id, is_withdrawal(_later.c.withdraws)
    )


def withdrawn_by() -> ScalarSelect[Any]:
    """`reading` once a reading is corrected, even after an exclusion; `exclusion`; or NULL while it counts."""
    return (
        select(func.max(_later.c.type))
        .where(_later.c.project_id == entry.project_id, _later.c.withdraws == entry.position)
        .where(is_withdrawal(_later.c.withdraws))
        .scalar_subquery()
    )


def stream(session: Session, query: Select[*tuple[Any, ...]]) -> Iterator[Row[*tuple[Any, ...]]]:
    """The rows in ledger order, without holding them all."""
    with session.connection().execute(
        query.order_by(entry.position).execution_options(yield_per=_ROWS_AT_A_TIME)
    ) as rows:
        yield from rows


def as_entry(row: Row[*tuple[Any, ...]]) -> LedgerEntry:
    """Not validated: a row that was tampered with must still reach whoever is checking it."""
    return LedgerEntry.model_construct(**{name: getattr(row, name) for name in LedgerEntry.model_fields})
