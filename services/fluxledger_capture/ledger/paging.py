"""Pages of a ledger. Positions are in commit order, so a reader that pages on skips nothing."""

from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import Row, Select
from sqlmodel import Session

from fluxledger_capture.ledger.entries import entry
from fluxledger_schemas.paging import Cursor, Page

T = TypeVar("T")


def page_of(
    session: Session,
    query: Select[*tuple[Any, ...]],
    cursor: Cursor,
    item: Callable[[Row[*tuple[Any, ...]]], T],
) -> Page[T]:
    newest_first = cursor.order == "newest"
    if cursor.after:
        after = int(cursor.after)
        query = query.where(entry.position < after if newest_first else entry.position > after)
    query = query.order_by(entry.position.desc() if newest_first else entry.position)
    rows = session.connection().execute(query.limit(cursor.limit + 1)).all()
    following = str(rows[-2].position) if len(rows) > cursor.limit else None
    return Page(items=[item(row) for row in rows[: cursor.limit]], next=following)
