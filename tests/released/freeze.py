"""At a release, `python -m tests.released.freeze tests/released/VERSION` keeps what this version stores.

`tests.browser.field.snapshot` adds a phone's storage. All of it is simulated, the token and password too.
"""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import uuid4

from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.reports import ReportRequest
from tests.api.documents import OPERATIONS
from tests.operations.work import PROJECT_ID, SMALL, photo
from tests.reporting.projects import Q1, Q2, ready, send
from tests.reporting.receiver import Receiver
from tests.support.installation import Installation
from tests.support.processes import CASES, fluxledger

ACCOUNT = {"email": "verifier@example.org", "password": "a simulated pass phrase"}
#: The other methodologies' reports, each made from its case's folder.
_FROM_FOLDERS = {
    "compost": ["--from", "2024-01-01", "--to", "2024-12-31"],
    "methane-fraction": ["--from", "2009-08-01", "--to", "2010-07-31"],
    "estimate-semi-aerobic": [],
}


def freeze(folder, scratch):
    with Installation(scratch, webhook_allowed_networks="127.0.0.1") as running, Receiver() as receiver:
        token = running.token("manager", PROJECT_ID)
        fluxledger("import", SMALL, "--url", running.url, "--token", token)
        client = running.client(token)
        _review(client.capture)
        _bring_back_as_zeros(client.capture)
        _edit(client.capture)
        _add_a_verifier(running, token)
        receiver.register(client.reporting, PROJECT_ID)
        report = ready(client.reporting, client.reporting.issue(PROJECT_ID, Q1))
        estimate = client.reporting.request_report(PROJECT_ID, ReportRequest(subject="estimate", issue=True))
        ready(client.reporting, estimate)
        receiver.settled_log()

        fluxledger("backup", folder / "data", "--data", running.data_dir)
        (folder / "report.pdf").write_bytes(client.reporting.pdf(report.id))
        (folder / "estimate.pdf").write_bytes(client.reporting.pdf(estimate.id))
        facts = {
            "token": token,
            "ledger": client.capture.summary(PROJECT_ID).ledger.model_dump(),
            "readings": len(list(client.capture.readings(PROJECT_ID))),
            "reductions_tco2e": report.reductions_tco2e,
            "operations": [f"{each.id} {each.method} {each.path}" for each in OPERATIONS],
        }
        (folder / "facts.json").write_text(json.dumps(facts, indent=1) + "\n")
    for name, days in _FROM_FOLDERS.items():
        fluxledger("report", CASES / name, *days, "-o", folder / f"{name}.pdf")


def _review(capture):
    """With the import's, an entry of every type."""
    capture.open_round(PROJECT_ID, "vent", Q2)
    vent = next(capture.readings(PROJECT_ID, kind="vent", **{"from": Q1.first_day})).reading
    photos = [capture.put_photo(PROJECT_ID, photo()).sha256]
    changes = {"id": uuid4(), "corrects": vent.id, "reason": "Misread", "ch4_pct": 3.1, "photos": photos}
    send(capture, PROJECT_ID, vent.model_copy(update=changes))
    capture.exclude(PROJECT_ID, next(capture.readings(PROJECT_ID, kind="fuel")).id, "Another site's receipt")


def _bring_back_as_zeros(capture):
    for stored in list(capture.readings(PROJECT_ID, kind="vent", well="A002", **{"from": Q1.first_day}))[:4]:
        capture.exclude(PROJECT_ID, stored.id, "The probe was wet")
        changes = {"id": uuid4(), "corrects": stored.id, "reason": "Read again", "velocity_m_s": 0.0}
        send(capture, PROJECT_ID, stored.reading.model_copy(update=changes))


def _edit(capture):
    """Gives the project an estimate, and a well another diameter."""
    project = capture.project(PROJECT_ID).model_dump(mode="json")
    project["estimate"] = {"years": 7, "composition_pct": {"food": 45, "paper": 15, "inert": 40}}
    project["waste"] = [{"year": year, "tonnes": 15_000} for year in range(2014, 2024)]
    project["wells"][0]["diameter_m"] *= 0.8
    version = capture.summary(PROJECT_ID).version
    capture.put_project(PROJECT.validate_python(project), version=version, reason="Measured again")


def _add_a_verifier(running, token):
    invited = running.http(token).post(
        f"/capture/v1/projects/{PROJECT_ID}/invitations", json={"email": ACCOUNT["email"], "role": "verifier"}
    )
    code = invited.json()["link"].rpartition("/")[2]
    account = {"code": code, "name": "Verifier", "password": ACCOUNT["password"]}
    running.http().post("/capture/v1/join", json=account).raise_for_status()


if __name__ == "__main__":
    with TemporaryDirectory() as scratch_folder:
        freeze(Path(sys.argv[1]), Path(scratch_folder))
