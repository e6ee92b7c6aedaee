from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Query, Request

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.projects.current import current_project
from fluxledger_capture.rounds import opening, status
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import FieldCaller, Manager
from fluxledger_schemas.base import Slug
from fluxledger_schemas.paging import MAX_PAGE_ITEMS, Page
from fluxledger_schemas.progress import RoundChange, RoundRequest, RoundStatus

router = APIRouter(prefix="/projects/{project_id}/rounds", tags=["rounds"])


@router.post("", status_code=201)
def open_round(
    project_id: Slug, asked: RoundRequest, caller: Manager, store: CurrentStore, request: Request
) -> RoundStatus:
    """Draw a seed, have the calculation service make the plan, and record both in the ledger.

    A vent or surface round ends within its calendar quarter, a campaign round within its month, and any
    other within a year. A 409 if a round of this kind covers any of these days. One on other days of the
    same quarter or month gets the same plan, unless it is a schedule or the zones or wells have changed.
    """
    calculation = request.app.state.calculation
    round_id = opening.open_round(store.database, calculation, project_id, asked, author_of(caller))
    return get_round(project_id, round_id, caller, store)


@router.get("")
def list_rounds(
    project_id: Slug,
    _: FieldCaller,
    store: CurrentStore,
    closed: bool | None = None,
    after: Annotated[str, Query(pattern=r"^[0-9]{1,9}$")] = "0",
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_ITEMS)] = MAX_PAGE_ITEMS,
) -> Page[RoundStatus]:
    """The rounds with their plans and progress, in the order in which they were opened."""
    with store.database.read() as session:
        project = current_project(session, project_id)
        states = status.states_of(session, project_id, closed=closed, after=int(after), limit=limit + 1)
        return Page(
            items=[status.summary_of(session, project, state) for state in states[:limit]],
            next=str(states[-2].ledger_position) if len(states) > limit else None,
        )


@router.get("/{round_id}")
def get_round(project_id: Slug, round_id: UUID, _: FieldCaller, store: CurrentStore) -> RoundStatus:
    """A round, with exactly what it still lacks, and whether its quarter or month will count."""
    with store.database.read() as session:
        project = current_project(session, project_id)
        return status.summary_of(session, project, status.state_of(session, project_id, round_id))


@router.patch("/{round_id}")
def change_round(
    project_id: Slug, round_id: UUID, change: RoundChange, caller: Manager, store: CurrentStore
) -> RoundStatus:
    """Assign, close or reopen a round. Readings are still taken for a closed one."""
    with store.database.write() as session:
        status.change_round(session, project_id, round_id, change, author_of(caller))
    return get_round(project_id, round_id, caller, store)
