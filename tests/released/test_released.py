"""What each release stored opens, whole, in this version. Never edit a release's folder to pass."""

import json
import shutil
from hashlib import sha256
from pathlib import Path

import pikepdf
import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.documents.pdf.evidence import DOSSIER, RESULT, STATEMENT, Statement
from fluxledger_reporting.documents.verification.calculator import outcome_of
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.report_content import ANY_RESULT, ReportContent
from tests.api.documents import OPERATIONS
from tests.operations.work import PROJECT_ID, vents
from tests.released.freeze import ACCOUNT
from tests.reporting.projects import Q1
from tests.support.installation import SERVICES, Services
from tests.support.processes import fluxledger

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/facts.json"))

#: Checked in CI, as is the estimate in `test_upgrade`. The others take a run of `make test-all`.
IN_CI = ("fefdd91/report.pdf",)
REPORTS = [
    pytest.param(path, id=name, marks=() if name in IN_CI else pytest.mark.slow)
    for path in sorted(Path(__file__).parent.glob("*/*.pdf"))
    for name in [f"{path.parent.name}/{path.name}"]
]


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def facts(release):
    return json.loads((release / "facts.json").read_text())


@pytest.mark.parametrize("pdf", REPORTS)
def test_its_reports_verify(pdf):
    verification = json.loads(fluxledger("verify", pdf, "--json").stdout)
    statuses = {check["code"]: check["status"] for check in verification["checks"]}
    assert (verification["verified"], statuses["pages"]) == (True, "passed")
    assert statuses["ledger"] == ("passed" if verification["ledger"] else "skipped")
    assert {statuses[name] for name in ("result", "workbook")} <= {"passed", "caution"}


@pytest.mark.parametrize("pdf", [pytest.param(*each.values, id=each.id) for each in REPORTS])
def test_each_figure_of_its_traces_keeps_its_id_unit_and_value(pdf):
    with pikepdf.open(pdf) as opened:
        dossier, result = (opened.attachments[name].get_file().read_bytes() for name in (DOSSIER, RESULT))
        issue = Statement.model_validate_json(opened.attachments[STATEMENT].get_file().read_bytes()).issue
    then = ANY_RESULT.validate_json(result)
    content = ReportContent(dossier=Dossier.model_validate_json(dossier), result=then, issue=issue)

    now = outcome_of(content, engine, then.engine_version, trace=True)

    stated, kept = values(then.trace), values(now.trace)
    assert {key: kept.get(key) for key in stated} == pytest.approx(stated, rel=1e-9, abs=1e-21)


def values(trace):
    return {(each.id, trace.equations[each.equation].result.unit): each.value for each in trace.figures}


def test_its_routes_are_all_still_there(facts):
    assert set(facts["operations"]) <= {f"{each.id} {each.method} {each.path}" for each in OPERATIONS}


def test_its_data_folder_is_served_and_its_backup_restores(release, facts, tmp_path, each_database_url):
    if each_database_url:
        fluxledger("restore", release / "data", "--data", tmp_path / "data", database_url=each_database_url)
    else:
        shutil.copytree(release / "data", tmp_path / "data")

    with Services(tmp_path, SERVICES, database_url=each_database_url) as running:
        # After a restore, its token waits for an admin.
        admin = running.client("capture").capture
        admin.decide_paused_tokens(resume=[each.id for each in admin.paused_tokens()])
        check_capture(running.client("capture", facts["token"]).capture, facts)
        check_reporting(running.client("reporting", facts["token"]).reporting, release, facts)
        signed_in = running.http("capture").post("/capture/v1/session", json=ACCOUNT)
        assert signed_in.json()["caller"]["roles"] == {PROJECT_ID: "verifier"}


def check_capture(capture, facts):
    check = capture.check_ledger(PROJECT_ID)
    assert (check.intact, check.head.model_dump()) == (True, facts["ledger"])
    readings = [stored.reading for stored in capture.readings(PROJECT_ID)]
    assert len(readings) == facts["readings"]
    assert [each.kind for each in capture.rounds(PROJECT_ID)] == ["vent"]

    (digest,) = (digest for reading in readings for digest in reading.photos or ())
    assert sha256(capture.photo(PROJECT_ID, digest)).hexdigest() == digest
    entries = capture.ledger(PROJECT_ID)
    original = next(KeptFile.model_validate_json(entry.body) for entry in entries if entry.type == "file")
    assert len(capture.file(PROJECT_ID, original.sha256)) == original.size_bytes

    assert capture.send_readings(PROJECT_ID, [*readings[:1], *vents(1)])[0].status == "duplicate"
    assert capture.check_ledger(PROJECT_ID).head.position == facts["ledger"]["position"] + 1


def check_reporting(reporting, release, facts):
    (report,) = (each for each in reporting.reports(PROJECT_ID) if each.subject == "monitoring")
    assert (report.life, report.period) == ("issued", Q1)
    assert reporting.pdf(report.id) == (release / "report.pdf").read_bytes()
    assert reporting.xlsx(report.id).startswith(b"PK")
    for result in (reporting.report_result(report.id), reporting.result(PROJECT_ID, Q1)):
        assert result.reductions_tco2e == pytest.approx(facts["reductions_tco2e"], rel=1e-9)
    (webhook,) = reporting.webhooks(PROJECT_ID)
    events = [each.event.type for each in reporting.deliveries(PROJECT_ID, webhook.id)]
    assert events == ["report.ready"] * len(list(reporting.reports(PROJECT_ID)))
