"""The ledger as people made it: 300 readings that were mended at once are one act."""

from typing import Any

from pydantic_core import from_json, to_json
from sqlalchemy import ColumnElement, Row, and_, func, or_
from sqlmodel import Session

from fluxledger_capture.ledger.entries import as_entry, entries_of, entry
from fluxledger_capture.ledger.tables import Head
from fluxledger_schemas.ledger import EntryType
from fluxledger_schemas.paging import Page
from fluxledger_schemas.review import Act

_Row = Row[*tuple[Any, ...]]


def acts_before(
    session: Session, head: Head, position: int, of_type: EntryType | None, limit: int
) -> Page[Act]:
    """Newest first. With a type, those that hold an entry of it."""
    newest = entries_of(head.project_id).order_by(entry.position.desc()).limit(1)
    if of_type:
        newest = newest.where(entry.type == of_type)
    acts: list[Act] = []
    while row := session.execute(newest.where(entry.position < position)).first():
        if len(acts) == limit:
            return Page(items=acts, next=str(position))
        acts.append(_act_of(session, head, row))
        position = acts[-1].first_position
    return Page(items=acts, next=None)


def _act_of(session: Session, head: Head, row: _Row) -> Act:
    first = last = row.position
    if (alike := _made_with(row)) is not None:
        others = entries_of(head.project_id, entry.position).where(~alike).limit(1)
        before = session.scalar(others.where(entry.position < first).order_by(entry.position.desc()))
        after = session.scalar(others.where(entry.position > last).order_by(entry.position))
        first, last = (before or 0) + 1, after - 1 if after else max(head.position, last)
    counts = {row.type: int(row.withdraws > 0)}
    if first < last:
        within = entries_of(head.project_id).where(entry.position.between(first, last))
        types = within.with_only_columns(entry.type, func.count(), func.min(entry.position))
        found = session.execute(types.group_by(entry.type)).all()
        counts = {of: count for of, count, _ in found}
        shown = next((at for of, _, at in found if of == "project" and "file" not in counts), first)
        row = session.execute(within.where(entry.position == shown)).one()
    return Act(
        entry=as_entry(row),
        first_position=first,
        last_position=last,
        corrected=counts.get("reading", 0),
        excluded=counts.get("exclusion", 0),
    )


def _made_with(row: _Row) -> ColumnElement[bool] | None:
    """By one author, in one transaction, for one reason. A body that was tampered with stands alone."""
    if not (row.withdraws or row.type == "project"):
        return None
    try:
        reason = from_json(row.body)["reason"]
    except (ValueError, LookupError, TypeError):
        return None
    for_that_reason = and_(
        or_(entry.withdraws > 0, entry.type == "project"),
        entry.body.contains(f'"reason":{to_json(reason).decode()}', autoescape=True),
    )
    withdraws_import = and_(entry.type == "file", entry.body.contains('"withdraws":'))
    return and_(
        entry.author == row.author,
        entry.received_at == row.received_at,
        or_(for_that_reason, withdraws_import),
    )
