"""The reporting service."""

from fastapi import FastAPI

from fluxledger_kit.blobs import watch_storage
from fluxledger_kit.openapi import document_bodies
from fluxledger_kit.service import create_service
from fluxledger_reporting.context import Context
from fluxledger_reporting.exports import routes as exports
from fluxledger_reporting.health import health_router
from fluxledger_reporting.reports import checking
from fluxledger_reporting.reports import routes as reports
from fluxledger_reporting.restores import routes as restores
from fluxledger_reporting.results import routes as results
from fluxledger_reporting.settings import ReportingSettings
from fluxledger_reporting.webhooks import routes as webhooks
from fluxledger_schemas.reports import MAX_WHAT_IF_BYTES
from fluxledger_schemas.verification import MAX_PDF_BYTES


def create_app() -> FastAPI:
    settings = ReportingSettings()
    context = Context(settings)
    context.database.migrate()
    storage_fault = watch_storage(context.blobs)
    app = create_service(
        "reporting",
        settings,
        [results.router, reports.router, checking.router, webhooks.router, exports.router, restores.router],
        description="Live results, reports and their life, exports and webhooks.",
        check_ready=context.database.ping,
        storage_fault=storage_fault,
        larger_bodies={
            "/reporting/v1/(verifications|reports/[^/]+/documents)": MAX_PDF_BYTES,
            "/reporting/v1/projects/[^/]+/what-if": MAX_WHAT_IF_BYTES,
        },
    )
    document_bodies(app)
    app.state.context = context
    app.include_router(health_router(settings, context.database.ping, storage_fault))
    return app
