"""A phone's sync while a year's report for the 160-well site renders, beside the same when idle."""

import statistics
import time
from datetime import date

from fluxledger_cli import simulator
from fluxledger_schemas.base import Period
from tests.benchmarks.ratio import Ratio
from tests.operations.work import vents
from tests.support.installation import Installation

_YEAR = Period(first_day=date(2024, 1, 1), last_day=date(2024, 12, 31))
_TURNS = 3
_PAUSE_S = 0.05


def measure(folder):
    dossier = simulator.landfill()
    with Installation(folder) as running:
        client = running.client()
        client.capture.put_project(dossier.project)
        client.capture.send_readings("landfill", dossier.readings)
        phone = running.http(running.token("technician", "landfill"))

        def sync_ms():
            batch = vents(10)
            time.sleep(_PAUSE_S)
            began = time.perf_counter()
            phone.post("/capture/v1/projects/landfill/readings", json={"readings": batch}).raise_for_status()
            return (time.perf_counter() - began) * 1_000

        idle, rendering = [], []
        for _ in range(_TURNS):
            idle += [sync_ms() for _ in range(100)]
            report = client.reporting.draft("landfill", _YEAR)
            while report.status == "pending":
                rendering += [sync_ms() for _ in range(5)]
                report = client.reporting.report(report.id)
            assert report.status == "ready", report.error
    return [
        Ratio(
            "a sync of 10 readings while a report renders, p95", _p95(rendering), _p95(idle), "ms", at_most=2
        )
    ]


def _p95(values):
    return statistics.quantiles(values, n=20)[-1]
