"""The process that makes reports, watches ledgers and sends webhooks. Any number may run."""

import logging
import signal
from collections.abc import Callable
from functools import partial
from threading import Event, Thread
from typing import Any

from fluxledger_kit.logs import log_as_json
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.queues import Queue
from fluxledger_reporting.reports.making import make_report
from fluxledger_reporting.settings import ReportingSettings
from fluxledger_reporting.tables import DeliveryRow, ReportRow, WatchRow
from fluxledger_reporting.watch.checks import check_project, notice_moved_ledgers
from fluxledger_reporting.webhooks.sending import deliver

_log = logging.getLogger(__name__)

_FEED_INTERVAL_S = 0.5
_EXTENSIONS_A_LEASE = 4


def run() -> None:
    """Run jobs until SIGTERM."""
    settings = ReportingSettings()
    log_as_json("worker", settings.log_level)
    logging.getLogger("huey").setLevel(logging.WARNING)
    context = Context(settings)
    context.database.migrate()
    # A queue each, so that neither a long report nor a slow endpoint holds up the rest.
    queues: list[Queue[Any]] = [
        Queue(context, ReportRow, make_report, threads=1),
        Queue(context, WatchRow, check_project, threads=1),
        Queue(context, DeliveryRow, deliver, threads=4),
    ]
    stopping = Event()
    for queue in queues:
        queue.start()
        _repeat(queue.feed, _FEED_INTERVAL_S, stopping)
        _repeat(queue.extend_leases, settings.job_lease_s / _EXTENSIONS_A_LEASE, stopping)
    _repeat(partial(notice_moved_ledgers, context), settings.watch_interval_s, stopping)

    # After the queues have started, since each of huey's consumers sets handlers for itself alone.
    for signal_number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(signal_number, lambda *_: stopping.set())
    _log.info("the worker is running")
    stopping.wait()
    for queue in queues:
        queue.stop()


def _repeat(chore: Callable[[], None], interval_s: float, stopping: Event) -> None:
    """Carries on through an outage of the database or a service, and logs it once."""

    def loop() -> None:
        failing = False
        while not stopping.wait(interval_s):
            try:
                chore()
            except Exception:
                if not failing:
                    _log.exception("a chore failed, and will be tried until it works")
                failing = True
            else:
                failing = False

    Thread(target=loop, daemon=True).start()
