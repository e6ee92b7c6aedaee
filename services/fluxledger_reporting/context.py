"""What routes and jobs work with."""

from typing import Annotated

from fastapi import Depends, Request

from fluxledger_kit.blobs import open_blobs
from fluxledger_kit.database import Database
from fluxledger_kit.peers import peer
from fluxledger_reporting.live.results import LiveResults
from fluxledger_reporting.settings import ReportingSettings


class Context:
    def __init__(self, settings: ReportingSettings) -> None:
        self.settings = settings
        self.database = Database(settings, "reporting")
        self.blobs = open_blobs(settings, "reporting")
        self.capture = peer(settings, "capture").capture
        self.calculation = peer(settings, "calculation").calculation
        self.live = LiveResults(self.capture, self.calculation, settings.result_cache_mb)


async def _of_request(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


Service = Annotated[Context, Depends(_of_request)]
