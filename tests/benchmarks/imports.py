"""A million rows through `fluxledger import`: the server's peak memory, and its processor time."""

import os
import random
import re
from datetime import datetime, timedelta
from pathlib import Path

from fluxledger_schemas.methodologies import PROJECT
from tests.benchmarks.ratio import Ratio
from tests.capture.making import landfill
from tests.support.installation import Services
from tests.support.processes import fluxledger

ROWS = 1_000_000
WELLS = 160


def measure(folder):
    tenth_s, _, _ = _import_twice(folder / "tenth", ROWS // 10)
    first_s, again_s, peak_mb = _import_twice(folder / "all", ROWS)
    return [
        Ratio("capture's peak memory, importing 1,000,000 rows twice", peak_mb, 1_000, "MB", at_most=1),
        Ratio("importing 1,000,000 rows, beside 100,000 ten times", first_s, 10 * tenth_s, "s", at_most=1.25),
        Ratio("importing them again, beside the first time", again_s, first_s, "s", at_most=1.5),
    ]


def _import_twice(folder, rows):
    folder.mkdir()
    _write_export(folder / "vents.csv", rows)
    with Services(folder, ["capture"]) as running:
        capture = running.client("capture").capture
        capture.put_project(PROJECT.validate_python(landfill("big", WELLS)))
        server = ("--url", running.urls["capture"], "--token", running.admin_token)
        process = Path(f"/proc/{running.processes['capture'].popen.pid}")
        seconds = []
        for _ in range(2):
            began = _processor_seconds(process)
            fluxledger("import", folder / "vents.csv", "--project", "big", *server)
            seconds.append(_processor_seconds(process) - began)
            assert capture.summary("big").ledger.position == rows + 2
        status = (process / "status").read_text()
    return *seconds, int(re.search(r"VmHWM:\s+(\d+) kB", status)[1]) * 1_024 / 1e6


def _processor_seconds(process):
    user, system = (process / "stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def _write_export(path, rows):
    """With month-first dates and two units to convert, since a clean file takes short cuts."""
    draw = random.Random(1).uniform
    with path.open("w") as file:
        file.write("Well ID,Date/Time,Velocity (m/s),CH4 %,Temp. (F),Pressure (kPa),Anemometer,Analyser\n")
        for row in range(rows):
            moment = datetime(2024, 1, 1) + timedelta(minutes=row)
            values = f"{draw(0.1, 0.4):.2f},{draw(1, 4):.1f},{draw(90, 110):.1f},{draw(100, 102):.2f}"
            file.write(f"A{row % WELLS + 1:03},{moment:%m/%d/%Y %H:%M},{values},ANEMO-1,GAS-1\n")
