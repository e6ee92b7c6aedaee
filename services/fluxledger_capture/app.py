"""The capture service."""

import gc

from fastapi import FastAPI

from fluxledger_capture.accounts import admin_routes, project_routes, session_routes
from fluxledger_capture.accounts.identify import identify
from fluxledger_capture.attachments import routes as attachments
from fluxledger_capture.dossiers import routes as dossiers
from fluxledger_capture.field import routes as field
from fluxledger_capture.field import void_routes
from fluxledger_capture.imports import routes as imports
from fluxledger_capture.imports.uploads import MAX_UPLOAD_BYTES
from fluxledger_capture.ledger import routes as ledger
from fluxledger_capture.projects import report_decisions
from fluxledger_capture.projects import routes as projects
from fluxledger_capture.readings import routes as readings
from fluxledger_capture.readings import settling_routes
from fluxledger_capture.rounds import routes as rounds
from fluxledger_capture.store import CaptureSettings, open_store
from fluxledger_capture.upkeep import routes as upkeep
from fluxledger_capture.webapp import mount_webapp
from fluxledger_kit.blobs import watch_storage
from fluxledger_kit.guards import MB
from fluxledger_kit.openapi import document_bodies
from fluxledger_kit.peers import peer
from fluxledger_kit.service import create_service
from fluxledger_schemas.batches import MAX_BATCH_BYTES
from fluxledger_schemas.field import MAX_FILE_BYTES, MAX_PHOTO_BYTES, MAX_QUEUE_BYTES

_PROJECT = "/capture/v1/projects/[^/]+"
_LARGER_BODIES = {
    _PROJECT: 4 * MB,
    f"{_PROJECT}/readings": MAX_BATCH_BYTES,
    f"{_PROJECT}/(?:mends|confirmations|void-requests)": 8 * MB,
    f"{_PROJECT}/photos/[^/]+": MAX_PHOTO_BYTES,
    f"{_PROJECT}/files/[^/]+": MAX_FILE_BYTES,
    f"{_PROJECT}/queue-imports": MAX_QUEUE_BYTES,
    f"{_PROJECT}/imports": MAX_UPLOAD_BYTES,
}
_ROUTERS = [
    readings.router,
    settling_routes.router,
    projects.router,
    upkeep.router,
    report_decisions.router,
    dossiers.router,
    ledger.router,
    rounds.router,
    field.router,
    void_routes.router,
    attachments.router,
    imports.router,
    session_routes.router,
    project_routes.router,
    admin_routes.router,
]


def create_app() -> FastAPI:
    store = open_store(CaptureSettings())
    app = create_service(
        "capture",
        store.settings,
        _ROUTERS,
        description="Projects, rounds and the ledger of readings, and who may do what.",
        identify=identify,
        check_ready=store.database.ping,
        storage_fault=watch_storage(store.blobs),
        larger_bodies=_LARGER_BODIES,
        open_routes=[f"POST /capture/v1/{path}" for path in ("session", "join", "join/preview", "devices")],
    )
    document_bodies(app)
    app.state.store = store
    app.state.calculation = peer(store.settings, "calculation").calculation
    # Last, since it answers every path that is left.
    mount_webapp(app)
    _spare_the_collector()
    return app


def _spare_the_collector() -> None:
    """A batch makes thousands of objects and no cycles, which would set Python's collector off many times."""
    gc.freeze()
    gc.set_threshold(20_000)
