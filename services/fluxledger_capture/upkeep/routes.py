from typing import Literal

from fastapi import APIRouter

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.changes import set_archived
from fluxledger_capture.projects.current import current_project, summary
from fluxledger_capture.store import CurrentStore
from fluxledger_capture.upkeep.renaming import names_in_use, rename
from fluxledger_kit.auth import Manager, Reader
from fluxledger_schemas.base import Slug
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.paging import Page
from fluxledger_schemas.summaries import ProjectSummary
from fluxledger_schemas.upkeep import ArchivingRequest, NameInUse, RenamingOutcome, RenamingRequest

router = APIRouter(prefix="/projects/{project_id}", tags=["projects"])


@router.get("/names")
def list_names(
    project_id: Slug, what: Literal["well", "zone", "instrument"], _: Reader, store: CurrentStore
) -> Page[NameInUse]:
    """The project's wells, zones or instruments, with their readings counted.

    After them come the 500 most used instruments that readings name and the project doesn't list.
    """
    with store.database.read() as session:
        return Page(items=names_in_use(session, current_project(session, project_id), what), next=None)


@router.post("/renamings", status_code=201)
def rename_with_readings(
    project_id: Slug, asked: RenamingRequest, caller: Manager, store: CurrentStore
) -> RenamingOutcome:
    """Rename a well, zone or instrument, with its readings and plans. No figure changes.

    A name that is taken is a 409. But readings that name an unlisted instrument can be given the name of a
    listed one. Those are plain corrections, and may change figures.
    """
    renaming = Renaming(**asked.model_dump(exclude={"reason"}))
    with store.database.write() as session, appending(session, project_id, author_of(caller)) as ledger:
        readings = rename(ledger, renaming, asked.reason)
        return RenamingOutcome(readings=readings, project=summary(session, ledger.head, caller))


@router.put("/archived")
def archive_project(
    project_id: Slug, asked: ArchivingRequest, caller: Manager, store: CurrentStore
) -> ProjectSummary:
    """Archive the project, or bring it back. Asking for what is so already adds nothing to the ledger.

    An archived project can be read, and takes readings and photos. Any other entry is a 409.
    """
    with (
        store.database.write() as session,
        appending(session, project_id, author_of(caller), even_archived=True) as ledger,
    ):
        set_archived(ledger, asked.reason, archived=asked.archived)
        return summary(session, ledger.head, caller)
