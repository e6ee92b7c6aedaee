"""Pages of rows, newest first."""

from typing import Annotated, TypeVar
from uuid import UUID

from fastapi import Query
from sqlalchemy import ColumnElement, and_, or_
from sqlmodel import Session, col, select

from fluxledger_reporting.tables import Row
from fluxledger_schemas.paging import MAX_PAGE_ITEMS
from fluxledger_schemas.problems import BadInputError

R = TypeVar("R", bound=Row)

After = Annotated[UUID | None, Query(description="The `next` of the page before.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE_ITEMS)]


def newest_first(
    session: Session, table: type[R], within: ColumnElement[bool], after: UUID | None, limit: int
) -> tuple[list[R], str | None]:
    """A page's rows, and the cursor of the next."""
    created_at, row_id = col(table.created_at), col(table.id)
    query = select(table).where(within)
    if after:
        last = session.exec(query.where(row_id == after)).first()
        if last is None:
            raise BadInputError(f"after: {after} is not in this list")
        query = query.where(
            or_(created_at < last.created_at, and_(created_at == last.created_at, row_id < last.id))
        )
    rows = list(session.exec(query.order_by(created_at.desc(), row_id.desc()).limit(limit + 1)))
    return rows[:limit], str(rows[limit - 1].id) if len(rows) > limit else None
