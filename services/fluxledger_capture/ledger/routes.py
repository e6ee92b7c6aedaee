from typing import Annotated

from fastapi import APIRouter, Query

from fluxledger_capture.ledger import check
from fluxledger_capture.ledger.entries import as_entry, entries_of, entry, head_of
from fluxledger_capture.ledger.paging import page_of
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Reader
from fluxledger_schemas.base import Slug
from fluxledger_schemas.ledger import EntryType, LedgerEntry
from fluxledger_schemas.paging import Cursor, Page
from fluxledger_schemas.summaries import LedgerCheck

router = APIRouter(prefix="/projects/{project_id}", tags=["ledger"])


class _LedgerQuery(Cursor):
    type: EntryType | None = None


@router.get("/ledger")
def list_ledger_entries(
    project_id: Slug, _: Reader, store: CurrentStore, wanted: Annotated[_LedgerQuery, Query()]
) -> Page[LedgerEntry]:
    """The entries, exactly as they were hashed. Here `after` is a position."""
    query = entries_of(project_id)
    if wanted.type:
        query = query.where(entry.type == wanted.type)
    with store.database.read() as session:
        head_of(session, project_id)
        return page_of(session, query, wanted, as_entry)


@router.get("/ledger/check")
def check_ledger(project_id: Slug, _: Reader, store: CurrentStore) -> LedgerCheck:
    """Recompute every hash, and compare every indexed column with its entry. A broken ledger is a 200 too."""
    with store.database.snapshot() as session:
        return check.check_ledger(session, project_id)
