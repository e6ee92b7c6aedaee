"""What waits for an admin after a restore. `tests/browser/field/test_restore.py` rehearses one whole."""

from contextlib import closing
from types import SimpleNamespace

import pytest
from fastapi import Request, Response
from sqlmodel import select

from fluxledger_capture.accounts import passwords, sessions
from fluxledger_capture.operator import first_admin_path
from fluxledger_cli.transfer.copying import embedded
from fluxledger_kit.database import Database
from fluxledger_reporting.tables import ReportRow
from tests.capture.site import ok, refusal
from tests.cli.running import run
from tests.operations.released import FACTS, copy_changed
from tests.operations.work import FIRST_QUARTER, PROJECT_ID, REPORTS
from tests.released.freeze import ACCOUNT
from tests.support.installation import SERVICES, Services

SECOND_QUARTER = {"from": "2025-04-01", "to": "2025-06-30"}
THIRD_QUARTER = {"from": "2025-07-01", "to": "2025-09-30"}
LATER = "/reporting/v1/restores/later-reports"


@pytest.fixture(scope="module")
def restored(tmp_path_factory, postgres):
    """Onto PostgreSQL, from a backup with a session, a link, and a report on its way to being issued."""
    folder = tmp_path_factory.mktemp("restored")
    source = embedded(
        copy_changed(folder / "old", "UPDATE reports SET status = 'pending', pdf_sha256 = NULL")
    )
    link, response = first_admin_path(source), Response()
    with closing(Database(source, "capture")) as database, database.write() as session:
        request = Request({"type": "http", "path": "/", "headers": [], "server": ("localhost", 80)})
        sessions.start(session, passwords.find_person(session, ACCOUNT["email"]), request, response)
    run("backup", folder / "backup", "--data", source.data_dir)
    url = postgres.new_database_url()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLUXLEDGER_DATABASE_URL", url)
        said = run("restore", folder / "backup", "--data", folder / "data").stdout
    with Services(folder, SERVICES, database_url=url) as running:
        cookie = response.headers["set-cookie"].partition(";")[0]
        yield SimpleNamespace(running=running, said=said, code=link.rpartition("/")[2], cookie=cookie)


def test_sessions_and_links_end_and_tokens_wait_for_an_admin(restored):
    running = restored.running
    for words in ("Whatever was done after that is not in it", "Confirm the tokens", "none can be issued"):
        assert words in restored.said
    nobody, old = running.http("capture"), running.http("capture", FACTS["token"])
    refusal(nobody.get("/capture/v1/me", headers={"cookie": restored.cookie}), 401)
    refusal(nobody.post("/capture/v1/join/preview", json={"code": restored.code}), 410)
    assert "restored from a backup" in refusal(old.get("/capture/v1/me"), 401)
    refusal(running.http("reporting", FACTS["token"]).get(REPORTS), 401)

    admin = running.client("capture").capture
    (waiting,) = admin.paused_tokens()
    manager = running.http("capture", running.token("manager", PROJECT_ID))
    tried = manager.post(
        f"/capture/v1/projects/{PROJECT_ID}/paused-tokens", json={"resume": [str(waiting.id)]}
    )
    assert "only an admin" in refusal(tried, 403)
    admin.decide_paused_tokens(resume=[waiting.id])
    assert (ok(old.get("/capture/v1/me"))["name"], admin.paused_tokens()) == ("Manager", [])


def test_issuing_waits_until_an_admin_has_named_the_later_reports_and_repeats_none(restored):
    http = restored.running.http("reporting", restored.running.admin_token)

    def issue(period, **more):
        return http.post(REPORTS, json=period | {"issue": True} | more)

    def declare(*reports):
        return http.post(LATER, json={"reports": reports})

    (interrupted,) = ok(http.get(REPORTS))["items"]
    assert "when the backup was made" in interrupted["error"]
    for refused in (issue(FIRST_QUARTER), http.post(f"/reporting/v1/reports/{interrupted['id']}/retry")):
        assert "until an admin has said" in refusal(refused, 409)
    ok(http.post(REPORTS, json=FIRST_QUARTER), 202)

    first = {"project_id": PROJECT_ID, "period": FIRST_QUARTER, "version": 1, "made_on": "2025-04-02"}
    first |= {"creditable_tco2e": 113, "ledger_position": 900, "ledger_hash": "a" * 64}
    second = first | {"period": SECOND_QUARTER, "version": 3, "creditable_tco2e": 90}
    first["report_id"] = interrupted["id"]
    assert "the next period begins on 2025-01-01" in refusal(declare(second), 422)
    assert "no project 'aeration'" in refusal(declare(first | {"project_id": "aeration"}), 422)
    refusal(declare(first, second | {"period": THIRD_QUARTER}), 422)
    refusal(issue(FIRST_QUARTER), 409)

    for _ in range(2):
        ok(declare(second, first), 204)
    assert "another ledger or credits" in refusal(declare(first | {"creditable_tco2e": 5}), 409)
    assert "newer version" in refusal(declare(second | {"version": 2}), 409)
    assert ok(issue(FIRST_QUARTER))["id"] == interrupted["id"]
    lost = ok(issue(SECOND_QUARTER))
    assert (lost["life"], lost["number"], lost["version"], lost["creditable_tco2e"]) == ("issued", 2, 3, 90)
    refusal(http.get(f"/reporting/v1/reports/{lost['id']}/pdf"), 404)
    assert ok(http.get(REPORTS))["next_period_from"] == THIRD_QUARTER["from"]
    # No worker may make documents for them: those would be a second report under the same number.
    with (
        closing(Database(restored.running.data_settings, "reporting")) as database,
        database.read() as session,
    ):
        assert session.exec(select(ReportRow.due_at).filter_by(status="ready")).all() == [None, None]
    anew = ok(issue(SECOND_QUARTER, supersedes=lost["id"], reason="The ledger was restored."))
    assert (anew["number"], anew["version"]) == (2, 4)
