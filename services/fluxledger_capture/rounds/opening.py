"""Opening a round. The server draws one seed for a kind of round and its quarter or month."""

import secrets
from functools import reduce
from hashlib import sha256
from uuid import UUID, uuid4

from fastapi import HTTPException
from sqlmodel import Session

from fluxledger_capture.ledger.columns import round_columns
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.writing import appending, body_of
from fluxledger_capture.plans.planned import rounds_ending_from
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_client.calculation import CalculationApi
from fluxledger_kit.database import Database
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.progress import RoundRequest
from fluxledger_schemas.renamings import renamed_plan, renamed_project
from fluxledger_schemas.rounds import SEED_LIMIT, Round, latest_end, planned_days

#: These plans lay out the round's own days, so one seed can't give two rounds the same plan.
_SCHEDULES = ("sorting", "methane")


def open_round(
    database: Database, calculation: CalculationApi, project_id: str, asked: RoundRequest, author: str
) -> UUID:
    with database.read() as session:
        head = head_of(session, project_id)
        project = project_at(session, head)
        if repeated := _check_is_new(session, project, asked):
            return repeated
        _check_length(asked)
        standing = _standing_draw(session, project, asked)
    seed, renamings = standing or (secrets.randbelow(SEED_LIMIT), [])
    # Outside any transaction: a slow calculation service must not hold up readings.
    plan = calculation.draw_plan(_as_named_before(project, renamings), asked.kind, asked.period, seed)
    plan = reduce(renamed_plan, renamings, plan)
    round_ = Round(id=asked.id or uuid4(), kind=asked.kind, period=asked.period, seed=seed, plan=plan)
    with database.write() as session, appending(session, project_id, author) as ledger:
        if repeated := _check_is_new(session, project, asked):
            return repeated
        if ledger.head.project_position != head.project_position:
            raise HTTPException(409, "the project changed while the plan was drawn; open the round again")
        if _standing_draw(session, project, asked) != standing:
            raise HTTPException(409, "another round was opened while the plan was drawn; open this one again")
        session.add(
            RoundState(
                project_id=project_id,
                id=round_.id,
                ledger_position=ledger.append("round", body_of(round_), round_columns(round_)),
                site_hash=site_hash_of(project),
                assigned_to=asked.assigned_to,
            )
        )
    return round_.id


def _check_is_new(session: Session, project: Project, asked: RoundRequest) -> UUID | None:
    """Gives the round's id if this very request has opened it already."""
    for other in rounds_ending_from(session, project.id, asked.period.first_day):
        if (other.id, other.kind, other.period) == (asked.id, asked.kind, asked.period):
            return other.id
        last_day = min(other.period.last_day, latest_end(other.kind, other.period.first_day))
        overlaps = other.period.first_day <= asked.period.last_day and asked.period.first_day <= last_day
        if other.kind != asked.kind or not overlaps:
            continue
        state = session.get_one(RoundState, (project.id, other.id))
        if not state.closed or _is_same_site(session, project, state):
            raise HTTPException(
                409,
                f"a {other.kind} round already covers {other.period.first_day} to {last_day}. Its plan can "
                "be drawn again only once it is closed and the zones or wells have changed, and the report "
                "will say so",
            )
    if asked.id and session.get(RoundState, (project.id, asked.id)):
        raise HTTPException(409, f"round {asked.id} is another round; choose a new id")
    return None


def _check_length(asked: RoundRequest) -> None:
    first_day, last_day = asked.period.first_day, asked.period.last_day
    if last_day > (latest := latest_end(asked.kind, first_day)):
        raise BadInputError(
            f"a {asked.kind} round that begins on {first_day} must end by {latest}, not on "
            f"{last_day}. Open another round for the days after that"
        )


def _standing_draw(
    session: Session, project: Project, asked: RoundRequest
) -> tuple[int, list[Renaming]] | None:
    """The seed of a round on other days of the same quarter or month, so that opening more gives no choice.

    With it come the renamings since, because a zone's name goes into the draw.
    None once the zones or wells have changed: with a known seed, the wells could be ordered to suit it.
    """
    if asked.kind in _SCHEDULES:
        return None
    wanted = planned_days(asked.kind, asked.period, project.start)
    seeds = []
    for other in rounds_ending_from(session, project.id, wanted.first_day):
        if other.kind == asked.kind and other.stands_for(project.start).first_day <= wanted.last_day:
            state = session.get_one(RoundState, (project.id, other.id))
            if _is_same_site(session, project, state):
                seeds.append((state.ledger_position, other.seed))
    if not seeds:
        return None
    position, seed = min(seeds)
    return seed, _renamings_after(session, project, position)


def _is_same_site(session: Session, project: Project, state: RoundState) -> bool:
    """A renaming changes nothing on the ground, so it earns no new draw."""
    renamings = _renamings_after(session, project, state.ledger_position)
    return state.site_hash == site_hash_of(_as_named_before(project, renamings))


def _renamings_after(session: Session, project: Project, position: int) -> list[Renaming]:
    return [renaming for at, _, renaming in renamings_of(session, project.id) if at > position]


def _as_named_before(project: Project, renamings: list[Renaming]) -> Project:
    undoings = (
        Renaming(what=each.what, old_name=each.new_name, new_name=each.old_name)
        for each in reversed(renamings)
    )
    return reduce(renamed_project, undoings, project)


def site_hash_of(project: Project) -> str:
    return sha256(
        project.model_dump_json(include={"zones", "wells"}, exclude_defaults=True).encode()
    ).hexdigest()
