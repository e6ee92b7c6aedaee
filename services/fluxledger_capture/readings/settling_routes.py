from typing import Annotated

from fastapi import APIRouter, Query

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.bodies import parse_body
from fluxledger_capture.ledger.acts import acts_before
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.readings import settling
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Manager, Reader
from fluxledger_kit.bodies import RawBody
from fluxledger_kit.openapi import takes
from fluxledger_schemas.base import Slug
from fluxledger_schemas.ledger import EntryType
from fluxledger_schemas.paging import Page
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.review import Act
from fluxledger_schemas.settling import Mending, Settled

router = APIRouter(prefix="/projects/{project_id}", tags=["readings"])

_READINGS = ["7b0c6f0e-3c1d-4a55-9a53-0d5c1f6b2e44"]
_MENDING = {
    "mends": [{"readings": _READINGS, "action": "convert", "field": "tonnes", "unit": "kg"}],
    "reason": "The weighbridge printed kilograms.",
}
_CONFIRMATION = {"readings": _READINGS, "reason": "The ticket shows the same weight."}


@router.post("/mends", openapi_extra=takes(Mending, _MENDING))
def mend_readings(project_id: Slug, caller: Manager, store: CurrentStore, body: RawBody) -> Settled:
    """Convert, move or exclude up to 100,000 readings, all or none, as ordinary corrections and exclusions.

    Sending it again is safe. A 409 if any of them has been corrected or excluded otherwise.
    """
    mending = parse_body(Mending, body)
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        return settling.mend(ledger, mending)


@router.post("/confirmations", openapi_extra=takes(Confirmation, _CONFIRMATION))
def confirm_readings(project_id: Slug, caller: Manager, store: CurrentStore, body: RawBody) -> Settled:
    """Put on record that readings, or the figures that findings doubt, are right.

    It is a `project` entry that changes nothing else. Sending it again is safe. A 409 if a reading no longer
    counts.
    """
    confirmation = parse_body(Confirmation, body)
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        return settling.confirm(ledger, confirmation)


@router.get("/acts")
def list_acts(
    project_id: Slug,
    _: Reader,
    store: CurrentStore,
    of_type: Annotated[EntryType | None, Query(alias="type")] = None,
    after: Annotated[
        str | None, Query(pattern=r"^[0-9]{0,9}$", description="The last page's `next`.")
    ] = None,
    limit: Annotated[int, Query(ge=1, le=100)] = 25,
) -> Page[Act]:
    """The ledger, newest first, with what was corrected or excluded at once for one reason as one item."""
    with store.database.snapshot() as session:
        head = head_of(session, project_id)
        return acts_before(session, head, int(after) if after else head.position + 1, of_type, limit)
