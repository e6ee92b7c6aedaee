"""The everyday work that these tests do while something breaks."""

import io
from datetime import datetime, timedelta
from functools import cache
from itertools import count
from pathlib import Path
from uuid import uuid4

from PIL import Image

from fluxledger_files import read_folder
from tests.support.processes import CASES, wait_until

SMALL = CASES / "aeration-small"
PROJECT_ID = "aeration-small"
READINGS = f"/capture/v1/projects/{PROJECT_ID}/readings"
RESULTS = f"/reporting/v1/projects/{PROJECT_ID}/results?from=2025-01-01&to=2025-03-31"
REPORTS = f"/reporting/v1/projects/{PROJECT_ID}/reports"
FIRST_QUARTER = {"from": "2025-01-01", "to": "2025-03-31"}

_minutes = count()


@cache
def small_dossier():
    return read_folder(SMALL)


def load_small_project(client):
    client.capture.put_project(small_dossier().project)
    client.capture.send_readings(PROJECT_ID, small_dossier().readings)


def vents(how_many, **columns):
    """New readings, from after the period that these tests report on."""
    return [
        {
            "id": str(uuid4()),
            "kind": "vent",
            "well": "A001",
            "taken_at": (datetime(2026, 1, 1) + timedelta(minutes=next(_minutes))).isoformat(),
            "velocity_m_s": 0.12,
            "ch4_pct": 2.6,
            "gas_temp_c": 41.0,
            "pressure_hpa": 1008.0,
            **columns,
        }
        for _ in range(how_many)
    ]


def photo():
    file = io.BytesIO()
    Image.new("RGB", (64, 48), "olive").save(file, "JPEG")
    return file.getvalue()


def ask_to_issue(http):
    response = http.post(REPORTS, json=FIRST_QUARTER | {"issue": True})
    assert response.status_code == 202, response.text
    return response.json()["id"]


def finished_pdf(http, report_id):
    def finished():
        report = http.get(f"/reporting/v1/reports/{report_id}").json()
        assert report["status"] != "failed", report
        return report["status"] == "ready"

    wait_until(finished, "the report")
    return http.get(f"/reporting/v1/reports/{report_id}/pdf").raise_for_status().content


def children_of(pid):
    """By name, the ids of a supervisor's processes."""
    ids = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    commands = {int(child): Path(f"/proc/{child}/cmdline").read_text().split("\0") for child in ids}
    return {words[words.index("serve") + 1]: child for child, words in commands.items() if "serve" in words}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False
