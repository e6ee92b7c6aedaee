from typing import Annotated

from fastapi import APIRouter, Body, Header, HTTPException, Query, Response

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.changes import save_project
from fluxledger_capture.projects.current import project_at, summary, visible_projects
from fluxledger_capture.projects.start import check_start
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import AnyCaller, Manager, Reader
from fluxledger_schemas.base import Note, Slug
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.paging import MAX_PAGE_ITEMS, Page
from fluxledger_schemas.summaries import ProjectSummary

router = APIRouter(prefix="/projects", tags=["projects"])


@router.get("")
def list_projects(
    caller: AnyCaller,
    store: CurrentStore,
    after: Slug | None = None,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_ITEMS)] = MAX_PAGE_ITEMS,
) -> Page[ProjectSummary]:
    """The projects in which the caller has a role, by id. Archived ones are among them, and say so."""
    with store.database.read() as session:
        found = visible_projects(session, caller, after or "", limit + 1)
    return Page(items=found[:limit], next=found[-2].id if len(found) > limit else None)


@router.get("/{project_id}", response_model_exclude_none=True)
def get_project(project_id: Slug, _: Reader, store: CurrentStore, response: Response) -> Project:
    """The project as it stands. Send the ETag back as If-Match to change it."""
    with store.database.read() as session:
        head = head_of(session, project_id)
        response.headers["etag"] = f'"{head.project_position}"'
        return project_at(session, head)


@router.get("/{project_id}/summary")
def get_project_summary(project_id: Slug, caller: Reader, store: CurrentStore) -> ProjectSummary:
    """Where the project's ledger ends: a cheap way to ask whether anything has changed."""
    with store.database.read() as session:
        return summary(session, head_of(session, project_id), caller)


@router.put("/{project_id}", responses={201: {"model": ProjectSummary, "description": "Created."}})
def put_project(
    project_id: Slug,
    project: Annotated[Project, Body()],
    caller: Manager,
    store: CurrentStore,
    response: Response,
    reason: Annotated[Note | None, Query(description="Why it changes, for the ledger.")] = None,
    if_match: Annotated[str | None, Header(description="The ETag that was read, or `*` for any.")] = None,
    if_none_match: Annotated[str | None, Header(description="`*`, to create and never change.")] = None,
) -> ProjectSummary:
    """Create the project, or replace it. Putting the same project again adds nothing to the ledger.

    A change without If-Match is a 428, and one with a stale ETag a 412. Once a report is issued, `start`
    must be that report's first day. To move it, the reporting service must be running, or it is a 503.
    """
    with store.database.read() as session:
        head = session.get(Head, project_id)
        before = project_at(session, head) if head else None
    if if_match and if_none_match != "*":
        check_start(store, before, project)
    with (
        store.database.write() as session,
        appending(session, project_id, author_of(caller), create=True) as ledger,
    ):
        if ledger.head.position == 0:
            response.status_code = 201
        elif if_none_match == "*":
            raise HTTPException(412, f"there is a project '{project_id}' already")
        elif before and project_at(session, ledger.head).start not in (before.start, project.start):
            raise HTTPException(412, "someone else has just moved the project's start; read it again")
        save_project(ledger, project, if_match=if_match, reason=reason)
        saved = summary(session, ledger.head, caller)
    response.headers["etag"] = f'"{saved.version}"'
    return saved
