"""The dossier at a ledger position."""

from heapq import merge
from itertools import groupby
from operator import attrgetter

from fastapi import HTTPException
from sqlalchemy import or_
from sqlmodel import Session

from fluxledger_capture.ledger.entries import as_entry, entries_of, entry, head_of, is_withdrawal, stream
from fluxledger_capture.rounds.planned import readings_before_their_plans
from fluxledger_schemas.dossier import replay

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
    eventful = or_(
        entry.type != "reading", is_withdrawal(), entry.position.in_(withdrawn), entry.position == position
    )
    early = readings_before_their_plans(session, project_id, position)
    rows = stream(session, entries_of(project_id).where(so_far, eventful))
    frame = replay(as_entry(next(same)) for _, same in groupby(merge(early, rows, key=_POSITION), _POSITION))
    counted = entries_of(project_id, entry.body).where(
        so_far, entry.type == "reading", entry.position.not_in(withdrawn)
    )
    readings = ",".join(body for (body,) in stream(session, counted))
    rest = frame.model_dump_json(exclude={"readings"}, exclude_none=True)
    return f'{rest[:-1]},"readings":[{readings}]}}'.encode()
