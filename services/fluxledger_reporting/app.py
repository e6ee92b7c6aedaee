"""The reporting service."""

from fastapi import FastAPI

from fluxledger_kit.database import Database
from fluxledger_kit.service import create_service
from fluxledger_kit.settings import Settings
from fluxledger_reporting.health import health_router


def create_app() -> FastAPI:
    settings = Settings()
    database = Database(settings, "reporting")
    app = create_service(
        "reporting", settings, [], description="Results and reports.", check_ready=database.ping
    )
    app.include_router(health_router(settings, database.ping))
    return app
