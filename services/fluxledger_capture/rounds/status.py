"""Rounds as they stand: who has them, and how far they have come."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from fastapi import HTTPException
from pydantic_core import from_json
from sqlalchemy import Row
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_capture.plans.planned import round_today, rounds_ending_from
from fluxledger_capture.readings.queries import as_stored, readings_of
from fluxledger_capture.rounds.progress import progress_of
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_capture.rounds.verdicts import days_for, judged, kinds_for
from fluxledger_schemas.field import FieldRound
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.progress import RoundChange, RoundStatus, Verdict
from fluxledger_schemas.review import ReadingFilter, StoredReading
from fluxledger_schemas.rounds import Round, latest_end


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
    schedules = rounds_ending_from(session, project.id, project.start) if round_.kind == "methane" else []
    first_day = round_.period.first_day
    last_day = min(round_.period.last_day, latest_end(round_.kind, first_day))
    due = project.verdicts_due(round_.kind, first_day, last_day, schedules)
    planned = {kind for stop in round_.plan.stops for kind in stop.reading_kinds}
    readings = _readings_for(session, project, round_, planned, due)
    in_days = [one for one in readings if round_.period.covers(one.day)]
    own = {one.id: one for one in in_days if one.kind in planned}
    return FieldRound(
        **dict(round_),
        **state.model_dump(include={"ledger_position", "assigned_to", "closed", "revision"}),
        opened_by=row.author,
        opened_at=row.received_at,
        progress=progress_of(round_.plan, in_days),
        verdicts=[judged(verdict, project, readings) for verdict in due],
        readings=list(own.values()),
        other_readings=[one for one in readings if one.id not in own],
    )


def summary_of(session: Session, project: Project, state: RoundState) -> RoundStatus:
    """Without the readings, which only a phone needs."""
    return status_of(session, project, state).model_copy(update={"other_readings": None})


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


def _readings_for(
    session: Session, project: Project, round_: Round, planned: set[str], verdicts: list[Verdict]
) -> list[StoredReading]:
    """By days and not by `round_id`, as the calculation goes: an imported reading names no round."""
    judged_kinds = {kind for one in verdicts for quota in one.quotas for kind in kinds_for(one, quota)}
    days = [
        round_.period.first_day,
        round_.period.last_day,
        *(day for one in verdicts for day in days_for(one)),
    ]
    wanted = ReadingFilter.model_construct(first_day=min(days), last_day=max(days))
    query = readings_of(project, wanted).where(entry.kind.in_({*planned, *judged_kinds, "unmeasured"}))
    rows = sorted(session.execute(query), key=lambda row: row.position)
    return [_in_brief(project, row) for row in rows]


def _in_brief(project: Project, row: Row[*tuple[Any, ...]]) -> StoredReading:
    """A flux box's series are emptied. Its N₂O is left out where too few values give it no slope."""
    stored = as_stored(project, row, brief=True)
    if stored.model_extra and stored.kind == "chamber" and "n2o_ppm" in stored.model_extra:
        series = from_json(row.body)
        points = zip(series["elapsed_s"], series["n2o_ppm"], strict=True)
        if len({elapsed_s for elapsed_s, ppm in points if ppm is not None}) < 2:
            del stored.model_extra["n2o_ppm"]
    return stored
