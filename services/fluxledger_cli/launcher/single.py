"""Runs one service, or the worker, in this process."""

import os
import signal
import sys
from importlib import import_module
from threading import Thread

import uvicorn

from fluxledger_cli.launcher.address import Address
from fluxledger_kit.blobs import open_blobs, watch_storage
from fluxledger_kit.database import Database
from fluxledger_kit.logs import log_as_json
from fluxledger_kit.service import create_service
from fluxledger_kit.settings import Settings


def run_service(name: str, address: Address) -> None:
    log_as_json(name, Settings().log_level)
    # A clash shows at once. Until the service is ready its callers are refused, and go to another replica.
    address.bind().close()
    app = import_module(f"fluxledger_{name}.app").create_app()
    uvicorn.Server(address.config(app)).run([address.bind()])


def run_worker(address: Address | None) -> None:
    """Given an address, it answers `/reporting/readyz` and `/reporting/metrics` there, for health checks."""
    settings = Settings()
    log_as_json("worker", settings.log_level)
    if address:
        ping = Database(settings, "reporting").ping
        fault = watch_storage(open_blobs(settings, "reporting"))
        app = create_service(
            "reporting", settings, [], description="The worker.", check_ready=ping, storage_fault=fault
        )
        Thread(target=uvicorn.Server(address.config(app)).run, args=([address.bind()],), daemon=True).start()
    import_module("fluxledger_reporting.worker").run()


def follow_supervisor() -> None:
    """Leave Ctrl-C to the supervisor, and stop when it is gone, even by `kill -9`: our input then closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def stop_at_end_of_input() -> None:
        os.read(sys.stdin.fileno(), 1)
        os.kill(os.getpid(), signal.SIGTERM)

    Thread(target=stop_at_end_of_input, daemon=True).start()
