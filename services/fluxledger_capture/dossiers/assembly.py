"""The dossier at a ledger position."""

from collections.abc import Iterator
from heapq import merge
from itertools import chain, groupby
from operator import attrgetter

from fastapi import HTTPException
from sqlmodel import Session

from fluxledger_capture.ledger.decisions import carried_spans
from fluxledger_capture.ledger.entries import (
    as_entry,
    entries_of,
    entry,
    find_readings,
    head_of,
    is_withdrawal,
    rows_at,
    stream,
)
from fluxledger_capture.plans.planned import readings_before_their_plans
from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import ProjectChange

_POSITION = attrgetter("position")


def dossier_json(session: Session, project_id: str, position: int | None) -> bytes:
    """What `replay` gives for the whole ledger. The readings that count are spliced in, unparsed."""
    last = head_of(session, project_id).position
    if position is None:
        position = last
    elif position > last:
        raise HTTPException(404, f"the ledger ends at position {last}, so it has no entry {position}")
    so_far = entry.position <= position
    withdrawn = entries_of(project_id, entry.withdraws).where(so_far, is_withdrawal()).correlate(None)
    others = stream(session, entries_of(project_id).where(so_far, entry.type != "reading"))
    eventful = rows_at(session, entries_of(project_id), _eventful(session, project_id, position))
    rows = merge(others, chain.from_iterable(eventful), key=_POSITION)
    frame = replay(as_entry(next(same)) for _, same in groupby(rows, _POSITION))
    counted = entries_of(project_id, entry.body).where(
        so_far, entry.type == "reading", entry.position.not_in(withdrawn)
    )
    readings = ",".join(body for (body,) in stream(session, counted))
    rest = frame.model_dump_json(exclude={"readings"}, exclude_none=True)
    return f'{rest[:-1]},"readings":[{readings}]}}'.encode()


def _eventful(session: Session, project_id: str, position: int) -> list[int]:
    """The positions of the readings that `replay` has more to do with than to list them."""
    withdrawals = entries_of(project_id, entry.position, entry.withdraws).where(is_withdrawal())
    withdraws = dict(session.execute(withdrawals.where(entry.position + 0 <= position)).tuples().all())
    spans = carried_spans(session, project_id)
    carried = {at: withdraws.pop(at) for span in spans for at in span if at in withdraws}
    found = {position, *withdraws, *withdraws.values()}
    found.update(readings_before_their_plans(session, project_id, position))
    if carried:
        # A renaming may have taken a great many along, and only these need following through it.
        found.update(at for at in _confirmed(session, project_id) if at <= position)
        for pair in chain(reversed(carried.items()), carried.items()):
            if not found.isdisjoint(pair):
                found.update(pair)
    return sorted(found)


def _confirmed(session: Session, project_id: str) -> Iterator[int]:
    query = entries_of(project_id, entry.body).where(entry.kind == "project", entry.body.contains('"confirm'))
    keys = [
        bytearray(reading_id.bytes)
        for change in map(ProjectChange.model_validate_json, session.scalars(query))
        for confirmation in filter(None, [change.confirmed, *(change.project.confirmations or ())])
        for reading_id in confirmation.readings
    ]
    stored = find_readings(session.connection(), project_id, keys) if keys else {}
    return (position for position, _, _ in stored.values())
