"""Serves the demo, and says where to go."""

import os
from datetime import date
from pathlib import Path
from uuid import UUID

from fluxledger_capture.operator import demo_sign_in_paths
from fluxledger_cli.demo.loading import history_end, load, simulations
from fluxledger_cli.launcher.address import LOOPBACK, Address
from fluxledger_cli.launcher.supervisor import Launched, launch
from fluxledger_cli.simulator.am0093 import LANDFILL_ID
from fluxledger_client import UnavailableError
from fluxledger_client.reporting import ReportingApi
from fluxledger_kit.peers import peer
from fluxledger_schemas.base import Period

_ENROLMENT_VALID_MINUTES = 24 * 60


def run_demo(data_dir: Path, port: int) -> None:
    os.environ.update(FLUXLEDGER_DATA_DIR=str(data_dir.absolute()), FLUXLEDGER_DEMO="true")
    with launch(Address(LOOPBACK, port)) as launched:
        _say("Starting, and loading the simulated projects...")
        settings = launched.settings
        today = history_end(settings.made_data_dir())
        launched.wait_for_services()
        capture, reporting = peer(settings, "capture").capture, peer(settings, "reporting").reporting
        projects = simulations(today)
        for simulation in projects:
            load(capture, simulation, today)
        report_id = _first_report(reporting, today.year - 1)
        sign_in = demo_sign_in_paths(settings, [simulation.project.id for simulation in projects])
        enrolment = capture.create_enrolment(
            LANDFILL_ID, "Technician 1", valid_minutes=_ENROLMENT_VALID_MINUTES
        )
        launched.open()
        _say(
            f"\nFluxledger is at {launched.url}/office/ with simulated data. Each link works once:\n\n"
            f"  Office, as a manager    {launched.url}{sign_in['manager']}\n"
            f"  Office, as a verifier   {launched.url}{sign_in['verifier']}\n"
            f"  Field app               {launched.url}/#{enrolment.link.partition('#')[2]}\n"
        )
        _say(_save_when_ready(launched, reporting, report_id, data_dir / "demo-report.pdf"))
        _say("Ctrl-C stops it. Start it again for new links; what you entered stays.")
        launched.watch_for_ever()


def _first_report(reporting: ReportingApi, year: int) -> UUID:
    period = Period(first_day=date(year, 1, 1), last_day=date(year, 12, 31))
    for report in reporting.reports(LANDFILL_ID):
        if report.period == period and report.life in ("issuing", "issued", "affected") and not report.error:
            return report.id
    return reporting.issue(LANDFILL_ID, period).id


def _save_when_ready(launched: Launched, reporting: ReportingApi, report_id: UUID, path: Path) -> str:
    while True:
        try:
            report = reporting.report(report_id)
            if report.status == "ready":
                path.write_bytes(reporting.pdf(report_id))
                return f"The landfill's first monitoring report: {path}"
            if report.status == "failed":
                return f"The landfill's first monitoring report failed: {report.error}"
        except UnavailableError:
            pass  # `watch` says which service failed, and starts it again.
        launched.watch()


def _say(text: str) -> None:
    print(text, flush=True)
