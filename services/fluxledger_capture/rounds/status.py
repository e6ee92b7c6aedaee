"""Rounds as they stand: who has them, and how far they have come."""

from collections.abc import Sequence
from uuid import UUID

from fastapi import HTTPException
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_capture.readings.queries import as_stored, readings_of
from fluxledger_capture.rounds.planned import round_today
from fluxledger_capture.rounds.progress import progress_of
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_schemas.field import FieldRound
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.progress import RoundChange
from fluxledger_schemas.review import ReadingFilter, StoredReading
from fluxledger_schemas.rounds import Round


def states_of(
    session: Session, project_id: str, *, closed: bool | None, after: int = 0, limit: int | None = None
) -> Sequence[RoundState]:
    """In the order in which they were opened."""
    query = select(RoundState).where(RoundState.project_id == project_id, RoundState.ledger_position > after)
    if closed is not None:
        query = query.where(RoundState.closed == closed)
    return session.exec(query.order_by(col(RoundState.ledger_position)).limit(limit)).all()


def state_of(session: Session, project_id: str, round_id: UUID, *, locked: bool = False) -> RoundState:
    state = session.get(RoundState, (project_id, round_id), with_for_update=locked)
    if state is None:
        raise HTTPException(404, f"the project has no round {round_id}")
    return state


def status_of(session: Session, project: Project, state: RoundState) -> FieldRound:
    row = session.execute(entries_of(project.id).where(entry.position == state.ledger_position)).one()
    round_ = round_today(row.body, row.position, renamings_of(session, project.id))
    readings = _readings_in(session, project, round_)
    return FieldRound(
        **dict(round_),
        **state.model_dump(include={"ledger_position", "assigned_to", "closed", "revision"}),
        opened_by=row.author,
        opened_at=row.received_at,
        progress=progress_of(round_.plan, readings),
        readings=readings,
    )


def change_round(session: Session, project_id: str, round_id: UUID, change: RoundChange, author: str) -> None:
    state = state_of(session, project_id, round_id, locked=True)
    if change.revision not in (None, state.revision):
        raise HTTPException(409, "someone else has changed the round since you read it; read it again")
    state.revision += 1
    if change.assigned_to is not None:
        state.assigned_to = change.assigned_to
        names = ", ".join(change.assigned_to) or "nobody"
        audit.record(session, author, "round_assigned", f"round {round_id} to {names}", project_id)
    if change.closed not in (None, state.closed):
        state.closed = not state.closed
        action = "round_closed" if state.closed else "round_reopened"
        audit.record(session, author, action, f"round {round_id}", project_id)


def _readings_in(session: Session, project: Project, round_: Round) -> list[StoredReading]:
    """By its days and not by `round_id`, as the calculation goes: an imported reading names no round."""
    kinds = {kind for stop in round_.plan.stops for kind in stop.reading_kinds} | {"unmeasured"}
    query = readings_of(project, ReadingFilter(**dict(round_.period))).where(entry.kind.in_(kinds))
    rows = sorted(session.execute(query), key=lambda row: row.position)
    return [as_stored(project, row, brief=True) for row in rows]
