from uuid import UUID

from fastapi import APIRouter

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.field import voids
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.current import current_project
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Manager, Reader, Recorder
from fluxledger_schemas.base import Slug
from fluxledger_schemas.paging import Page, whole
from fluxledger_schemas.voids import VoidDecision, VoidReceipt, VoidReceipts, VoidRequests, WaitingVoid

router = APIRouter(prefix="/projects/{project_id}/void-requests", tags=["readings"])


@router.post("")
def request_voids(
    project_id: Slug, asked: VoidRequests, caller: Recorder, store: CurrentStore
) -> VoidReceipts:
    """Ask a manager to exclude readings that were entered by mistake. They count until one confirms it.

    Sending a request again is safe, and tells its outcome.
    """
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        return VoidReceipts(results=voids.take(ledger, asked.requests, caller))


@router.get("")
def list_void_requests(project_id: Slug, _: Reader, store: CurrentStore) -> Page[WaitingVoid]:
    """Those that wait for a decision, oldest first. At most 2,000 can."""
    with store.database.snapshot() as session:
        return whole(WaitingVoid, voids.waiting(session, current_project(session, project_id)))


@router.post("/{void_id}/decision")
def decide_void_request(
    project_id: Slug, void_id: UUID, decision: VoidDecision, caller: Manager, store: CurrentStore
) -> VoidReceipt:
    """Exclude the reading, with the request's reason and author, or keep it. Safe to repeat.

    A 409 if someone else has decided, or has corrected, renamed or excluded the reading meanwhile.
    """
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        return voids.decide(ledger, void_id, decision)
