"""A restore, rehearsed: a phone holds what the backup lacks, and an admin works through the office."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from fluxledger_capture.operator import first_admin_path
from tests.browser.field.link import Link
from tests.browser.field.phone import SCREEN, Phone, jpeg
from tests.browser.field.sites import Site, landfill
from tests.browser.field.voiding import decide, void, void_requests
from tests.browser.office.office import DESKTOP, PASSWORD, Office
from tests.cli.running import run
from tests.operations.released import PDF, copy_changed
from tests.operations.work import PROJECT_ID, REPORTS, vents
from tests.support.installation import Installation, Services
from tests.support.processes import wait_until

ADMIN = "admin@example.org"
FULL_UNTIL_A_PHOTO_GOES = """() => {
    const { put, add, delete: remove } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = IDBObjectStore.prototype.add = () => {
        throw new DOMException("The disk is full.", "QuotaExceededError");
    };
    IDBObjectStore.prototype.delete = function (key) {
        if (this.name === "photos") Object.assign(IDBObjectStore.prototype, { put, add });
        return remove.call(this, key);
    };
}"""


def record_with_photo(phone, well, colour):
    phone.begin_vent(well)
    phone.attach(jpeg(colour))
    phone.save()


def test_a_phone_and_an_admin_bring_back_what_a_backup_lacks(new_page, tmp_path):
    # The backup is made without the report, as if that was issued after it.
    copy_changed(tmp_path / "data", "DELETE FROM reports", "DELETE FROM webhooks", "DELETE FROM deliveries")
    (restored := tmp_path / "restored").mkdir()
    with Services(tmp_path, ["capture"]) as before, Link(before.urls["capture"]) as link:
        site = Site.create(before.http("capture", before.admin_token), landfill())
        code = first_admin_path(before.data_settings).rpartition("/")[2]
        account = {"code": code, "email": ADMIN, "name": "Admin 1", "password": PASSWORD}
        before.http("capture").post("/capture/v1/join", json=account).raise_for_status()
        stolen = site.call("POST", "/tokens", json={"name": "Stolen laptop", "role": "manager"}).json()
        phone = Phone(new_page(**SCREEN, service_workers="block"), link).enrol(site)
        record_with_photo(phone, "A001", "red")
        phone.expect_state("All sent")

        run("backup", tmp_path / "backup", "--data", before.data_dir)

        record_with_photo(phone, "A002", "green")
        phone.record_vent("A003")
        phone.sync()
        void(phone, "Vent A001", "Ask a manager to void it")
        phone.expect_state("All sent")
        decide(site, "confirm")
        phone.sync()
        expect(phone.page.get_by_role("link", name="Vent A001")).to_contain_text("Voided")
        site.call("DELETE", f"/tokens/{stolen['id']}")
        sent = [reading["id"] for reading in site.readings(status="all")]
        before.processes["capture"].kill()
        phone.correct("Vent A003", ch4_pct="3.7", reason="Misread.")

        run("restore", tmp_path / "backup", "--data", restored / "data")

        with Installation(restored) as after:
            link.server = urlsplit(after.url).netloc
            site = Site(after.http(after.admin_token), site.id)
            assert len(site.readings()) == 1
            # The ledger is soon longer than the phone last saw it.
            site.call("POST", "/readings", json={"readings": vents(5)})
            phone.sync()
            expect(phone.text("This phone is waiting for the office")).to_be_visible()
            phone.expect_state("1 on this phone")

            link.requests.clear()
            work_through_the_office(Office(new_page(viewport=DESKTOP), after.url))

            phone.sync()
            expect(phone.text("The server had lost 2 readings")).to_be_visible()
            phone.expect_state("All sent")
            readings = [each for each in site.readings(status="all") if "Technician 1" in each["author"]]
            assert [each["id"] for each in readings[:3]] == sent
            assert [each.get("corrects") for each in readings[3:]] == [sent[2]]
            expect(phone.page.get_by_role("link", name="Vent A001")).to_contain_text("Void requested")
            assert [each["reading_id"] for each in void_requests(site)] == sent[:1]
            assert site.photo(readings[1]["photos"][0])
            assert sum(request.sends_photo for request in link.requests) == 1
            assert after.http(stolen["token"]).get("/capture/v1/me").status_code == 401
            check_the_report_stands_and_is_watched(after)


def work_through_the_office(office):
    office.open("")
    office.sign_in(ADMIN)
    office.follow("Tokens, phones and issuing are waiting for you under Administration.")
    paused = office.card("Paused since the restore")
    paused.row("Stolen laptop").press("Revoke")
    office.dialog.press("Revoke")
    later = office.card("Reports issued after the backup")
    later.upload("Add from its PDF", "report.pdf", PDF)
    later.row(PROJECT_ID).shows("version 1", "113")
    assert office.flaws() == []
    paused.press("Confirm all 3")
    office.dialog.press("Confirm all 3")
    expect(paused.it).to_have_count(0)
    later.press("That is the only one")
    office.dialog.press("Put it on record")
    office.shows("reports can be issued")


def check_the_report_stands_and_is_watched(after):
    client, http = after.client(), after.http(after.admin_token)
    (report,) = client.reporting.reports(PROJECT_ID)
    assert (report.number, report.version, report.creditable_tco2e) == (1, 1, 113)
    assert http.get(REPORTS).json()["next_period_from"] == "2025-04-01"
    first = next(client.capture.readings(PROJECT_ID, kind="vent"))
    client.capture.exclude(PROJECT_ID, first.reading.id, "A blocked probe.")
    moved = wait_until(lambda: client.reporting.report(report.id).affected_by, "the watch")
    assert {each.figure for each in moved.figures} <= {"reductions_tco2e", "creditable_tco2e"}


def test_sent_photos_give_way_when_storage_is_full(phone, site):
    record_with_photo(phone, "A001", "red")
    phone.expect_state("All sent")
    phone.sync()
    assert len(phone.stored("photos")) == 1
    phone.page.evaluate(FULL_UNTIL_A_PHOTO_GOES)
    phone.record_vent("A002")
    phone.expect_state("All sent")
    assert (len(site.readings()), phone.stored("photos")) == (2, [])
