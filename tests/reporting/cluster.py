"""The three services with no worker, and workers and replicas that a test starts and kills itself."""

import json
import os
import signal
from contextlib import closing, contextmanager
from functools import cached_property
from uuid import uuid4

from sqlmodel import delete

from fluxledger_client import Client
from fluxledger_kit.database import Database
from fluxledger_reporting.tables import ReportRow
from tests.support.installation import SERVICES, Services
from tests.support.processes import FLUXLEDGER, Process, environment, free_port, wait_until


class Worker(Process):
    def rendering_pid(self, nth=1):
        """Waits for the nth process that this worker has set to making a report."""

        def pids():
            lines = [line for line in self.log.splitlines() if "working aside" in line and line.endswith("}")]
            return [json.loads(line)["pid"] for line in lines[nth - 1 :]]

        return wait_until(pids, "a report to be begun")[0]


class Cluster(Services):
    def __init__(self, folder, database_url):
        super().__init__(
            folder,
            SERVICES,
            database_url=database_url,
            job_lease_s=2,
            watch_interval_s=0.2,
            webhook_allowed_networks="127.0.0.1",
            webhook_retry_delays_s="0.1,0.1",
        )

    @cached_property
    def capture(self):
        return self.client("capture").capture

    @cached_property
    def reporting(self):
        return self.client("reporting").reporting

    def worker(self, **settings):
        return self._serve(Worker, ["worker"], settings)

    @contextmanager
    def replica(self):
        port = free_port()
        url = f"http://127.0.0.1:{port}"
        with (
            self._serve(Process, ["reporting", "--port", port], {}, f"{url}/reporting/readyz"),
            Client(url, self.admin_token) as client,
        ):
            yield client.reporting

    @contextmanager
    def frozen(self, service):
        """Whoever calls the service meanwhile waits, so a job can be caught in the middle."""
        pid = self.processes[service].popen.pid
        os.killpg(pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.killpg(pid, signal.SIGCONT)

    def drop_pending_reports(self):
        """So that the next test's worker has only that test's work to do."""
        database = Database(self.data_settings, "reporting")
        with closing(database), database.write() as session:
            session.exec(delete(ReportRow).where(ReportRow.status == "pending"))

    def _serve(self, kind, arguments, settings, ready_url=None):
        command = [FLUXLEDGER, "serve", *arguments, "--data", self.data_dir]
        return kind(
            command, self.folder / f"{uuid4().hex}.log", environment(**self.settings | settings), ready_url
        )
