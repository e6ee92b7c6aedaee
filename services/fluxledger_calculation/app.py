"""The calculation service."""

from fastapi import FastAPI

from fluxledger_calculation.api.routes import router
from fluxledger_kit.guards import MB
from fluxledger_kit.openapi import document_bodies
from fluxledger_kit.service import create_service
from fluxledger_kit.settings import Settings

#: Room for a million readings.
MAX_DOSSIER_BYTES = 400 * MB
MAX_OTHER_BYTES = 20 * MB


def create_app() -> FastAPI:
    app = create_service(
        "calculation",
        Settings(),
        [router],
        description="Results, estimates, sampling plans and advice. It keeps nothing.",
        larger_bodies={
            "/calculation/v1/(calculations|advice|(amendment|change)-effects)": MAX_DOSSIER_BYTES,
            "/calculation/v1/(estimates|eligibility|plans|layouts|fluxes)": MAX_OTHER_BYTES,
        },
    )
    document_bodies(app)
    return app
