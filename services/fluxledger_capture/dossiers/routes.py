from typing import Annotated

from fastapi import APIRouter, Query, Response

from fluxledger_capture.dossiers.assembly import dossier_json
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Reader
from fluxledger_schemas.base import Slug
from fluxledger_schemas.dossier import Dossier

router = APIRouter(prefix="/projects/{project_id}", tags=["ledger"])


@router.get("/dossier", response_model=Dossier)
def get_dossier(
    project_id: Slug,
    _: Reader,
    store: CurrentStore,
    position: Annotated[int | None, Query(ge=1, description="Without it, the last.")] = None,
) -> Response:
    """Everything that a result depends on, as it stood at a ledger position."""
    with store.database.read() as session:
        return Response(dossier_json(session, project_id, position), media_type="application/json")
