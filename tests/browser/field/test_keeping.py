"""Whatever happens to the browser or its storage, what was typed is kept, or the app says that it is not."""

import io
import json
import random
import re
import shutil

import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdfium2 import PdfDocument

from tests.browser.field.link import Reply
from tests.browser.field.phone import KIT, VENT, Phone, jpeg
from tests.browser.field.sites import Site
from tests.support.processes import CASES, fluxledger, wait_until

YEAR = {"from": "2025-01-01", "to": "2025-12-31"}


def copy_of_case(folder, project_id):
    shutil.copytree(CASES / "aeration-small", folder)
    settings = folder / "project.toml"
    settings.write_text(settings.read_text().replace('"aeration-small"', f'"{project_id}"'))
    return folder


def report_text(admin, project_id):
    report = admin.post(f"/reporting/v1/projects/{project_id}/reports", json=YEAR).json()
    path = f"/reporting/v1/reports/{report['id']}"
    wait_until(lambda: admin.get(path).json()["status"] != "pending", "the report")
    return " ".join(
        page.get_textpage().get_text_range() for page in PdfDocument(admin.get(f"{path}/pdf").content)
    )


def test_readings_taken_offline_outlive_a_killed_browser_and_reach_the_reports_total(
    killable_phone, installation, admin, tmp_path
):
    folder = copy_of_case(tmp_path / "project", "field-offline")
    fluxledger("import", folder, "--url", installation.url, "--token", installation.admin_token)
    site = Site(admin, "field-offline")
    phone = killable_phone.enrol(site)
    phone.wait_until_cached()

    phone.link.is_up = False
    for well in ("A001", "A002", "A003"):
        phone.begin_vent(well, ch4_pct=45, velocity_m_s=2, taken_at="2025-01-08T09:30")
        phone.save(despite="far from the last")
    phone.restart()
    phone.expect_state("3 on this phone")
    assert site.readings(author="Technician 1") == []

    phone.link.is_up = True
    phone.expect_state("All sent")
    assert [one["well"] for one in site.readings(author="Technician 1", status="all")] == [
        "A001",
        "A002",
        "A003",
    ]

    # The same three readings, typed into the folder instead, give the total that the report must print.
    with (folder / "vents.csv").open("a") as vents:
        vents.writelines(f"A00{n},2025-01-08T09:30:00,2,45,35,1008,ANEMO-1,GAS-1\n" for n in (1, 2, 3))
    done = fluxledger("calculate", folder, "--from", YEAR["from"], "--to", YEAR["to"], "--json")
    credits = json.loads(done.stdout)["creditable_tco2e"]
    before = json.loads((folder / "expected.json").read_text())[0]["expect"]["creditable_tco2e"]
    assert 100 < credits < before
    text = report_text(admin, site.id)
    assert re.search(rf"\b{credits}\s+tCO", text)
    assert not re.search(rf"\b{before}\s+tCO", text)


def test_a_form_is_back_with_every_value_after_the_browser_is_killed(killable_phone, site):
    phone = killable_phone.enrol(site)
    phone.wait_until_cached()
    phone.link.is_up = False
    phone.begin_vent("A002")
    phone.attach(jpeg("red"))
    phone.fill(rh_pct="9", note="Cap is cracked")
    phone.wait_for_draft(note="Cap is cracked")

    phone.restart()

    for name, value in (VENT | KIT | {"well": "A002", "rh_pct": "9", "note": "Cap is cracked"}).items():
        expect(phone.field(name)).to_have_value(value)
    expect(phone.page.get_by_role("img", name="Photo")).to_be_visible()
    phone.save()
    assert phone.stored("drafts") == []


@pytest.fixture
def two_tabs(phone):
    phone.begin_vent()
    phone.wait_for_draft(**KIT)
    other = Phone(phone.page.context.new_page(), phone.link)
    other.page.goto(phone.url)
    expect(other.field("ch4_pct")).to_have_value("3.6")
    return phone, other


def test_a_draft_changed_in_two_tabs_is_kept_in_both_versions(two_tabs, site):
    for tab, methane in zip(two_tabs, ("3.1", "3.2"), strict=True):
        tab.fill(ch4_pct=methane)
    first, second = two_tabs
    first.wait_for_draft(ch4_pct="3.1")
    first.wait_for_draft(ch4_pct="3.2")

    first.save_button.click()
    second.save_button.click()

    wait_until(lambda: len(site.readings()) == 2, "both readings")
    assert {reading["ch4_pct"] for reading in site.readings()} == {3.1, 3.2}


def test_a_draft_saved_unchanged_in_two_tabs_is_one_reading(two_tabs, site):
    for tab in two_tabs:
        tab.save()
        tab.expect_state("All sent")
    assert len(site.readings(status="all")) == 1


def test_photos_with_one_name_both_arrive_and_a_large_one_is_scaled_down_upright(phone, site):
    large, sideways = io.BytesIO(), Image.Exif()
    sideways[0x0112] = 6
    noise = Image.frombytes("RGB", (4_000, 3_000), random.Random(1).randbytes(36_000_000))
    noise.save(large, "JPEG", quality=87, exif=sideways)
    assert large.tell() > 9_000_000

    phone.begin_vent()
    phone.attach(large.getvalue(), jpeg("red"), b"not a picture")
    expect(phone.text("can't read image.jpg as a picture")).to_be_visible()
    phone.save()

    phone.expect_state("All sent")
    photos = [site.photo(sha256) for sha256 in site.readings()[0]["photos"]]
    assert [Image.open(io.BytesIO(photo)).size for photo in photos] == [(1_200, 1_600), (320, 240)]
    assert len(photos[0]) < 1_500_000


def test_with_storage_full_it_never_says_saved_and_keeps_the_values_on_screen(new_phone, site):
    phone = new_phone().enrol(site)
    phone.page.evaluate(
        """() => {
            const { put, add } = IDBObjectStore.prototype;
            window.freeSpace = () => Object.assign(IDBObjectStore.prototype, { put, add });
            IDBObjectStore.prototype.put = IDBObjectStore.prototype.add = () => {
                throw new DOMException("The disk is full.", "QuotaExceededError");
            };
        }"""
    )
    phone.begin_vent()
    phone.attach(jpeg("red"))
    phone.save_button.click()

    expect(phone.page.get_by_role("alert")).to_contain_text("storage is full")
    assert phone.stored("entries") == []
    expect(phone.saved).to_be_hidden()
    for name, value in VENT.items():
        expect(phone.field(name)).to_have_value(value)

    phone.page.evaluate("void freeSpace()")
    phone.save()
    phone.expect_state("All sent")
    [reading] = site.readings()
    assert site.photo(reading["photos"][0])


#: What Safari does to a page that was behind the camera: the connection is dead, and no event says so.
LOSE_CONNECTIONS = """() => {
    const { transaction } = IDBDatabase.prototype;
    const { open } = IDBFactory.prototype;
    IDBDatabase.prototype.transaction = () => {
        throw new DOMException("Connection to Indexed Database server lost.", "UnknownError");
    };
    IDBFactory.prototype.open = function (...given) {
        IDBDatabase.prototype.transaction = transaction;
        return open.apply(this, given);
    };
}"""


def test_a_database_that_closed_behind_the_camera_is_opened_again(phone, site):
    phone.begin_vent()
    phone.wait_for_draft(**KIT)
    phone.page.evaluate(LOSE_CONNECTIONS)
    phone.attach(jpeg("red"))
    expect(phone.page.get_by_role("img", name="Photo")).to_be_visible()
    phone.page.evaluate(LOSE_CONNECTIONS)

    phone.save()

    phone.expect_state("All sent")
    assert site.photo(site.readings()[0]["photos"][0])


@pytest.mark.parametrize("is_granted", [True, False])
def test_it_asks_the_browser_to_keep_its_storage_and_warns_if_refused(new_phone, site, is_granted):
    phone = new_phone()
    phone.page.add_init_script(f"navigator.storage.persist = async () => {json.dumps(is_granted)}")
    phone.enrol(site).open("/phone")
    expect(phone.text("keeps its storage" if is_granted else "has not promised")).to_be_visible()
    expect(phone.text("may erase unsent readings")).to_be_visible(visible=not is_granted)


def test_unsent_readings_export_to_a_file_that_the_office_imports(phone, site):
    phone.go_offline()
    phone.begin_vent()
    phone.attach(jpeg("red"))
    phone.save()
    phone.record_vent("A002")

    site.call("POST", "/queue-imports", json=json.loads(phone.export()))

    first, second = site.readings(author="Technician 1")
    assert (first["well"], second["well"]) == ("A001", "A002")
    assert site.photo(first["photos"][0])
    phone.go_online()
    phone.expect_state("All sent")
    assert len(site.readings(status="all")) == 2


def test_a_screen_that_fails_says_so_and_the_queue_is_still_within_reach(phone):
    phone.go_offline()
    phone.record_vent()
    phone.page.evaluate("Array.prototype.findLastIndex = undefined")
    phone.open("/new/fuel")
    expect(phone.text("This screen failed")).to_be_visible()

    phone.page.get_by_role("link", name="Readings").click()

    assert len(json.loads(phone.export())["readings"]) == 1


def evict(phone):
    session = phone.page.context.new_cdp_session(phone.page)
    session.send("Storage.clearDataForOrigin", {"origin": phone.url.rstrip("/"), "storageTypes": "all"})


def test_after_an_eviction_the_app_says_so_and_enrols_again(phone, site):
    phone.page.goto(f"{phone.url}icon.svg")
    evict(phone)
    phone.page.goto(phone.url)
    expect(phone.text("the browser has erased its storage")).to_be_visible()

    phone.enrol(site).record_vent()
    phone.expect_state("All sent")


def test_an_eviction_under_the_open_app_loses_no_queued_reading(phone, site):
    phone.link.on("sends_readings", lambda _: None)
    phone.record_vent("A001")
    evict(phone)
    phone.record_vent("A002")

    phone.link.mend()
    phone.page.reload()

    phone.expect_state("All sent")
    assert [reading["well"] for reading in site.readings()] == ["A001", "A002"]


def test_a_reading_whose_photo_was_evicted_arrives_and_is_not_shown_as_sent(phone, site):
    phone.go_offline()
    phone.begin_vent("A001")
    phone.attach(jpeg("red"))
    phone.save()
    phone.begin_vent("A002")
    phone.attach(jpeg("blue"))
    wait_until(lambda: len(phone.stored("photos")) == 2, "both photos")
    evict(phone)
    phone.save()

    phone.go_online()

    phone.expect_state("2 need attention")
    assert [reading["well"] for reading in site.readings()] == ["A001", "A002"]
    phone.open("/readings")
    phone.page.get_by_role("link", name="Vent A001").click()
    expect(phone.page.get_by_role("alert")).to_contain_text("The browser erased a photo")
    phone.button("Set aside").click()
    phone.expect_state("1 needs attention")


def test_a_new_version_waits_until_it_is_asked_for_and_takes_over_the_queue(new_phone, site):
    def serve_a_new_version(request):
        if request.path != "/sw.js":
            return None if request.sends_readings else request.forward()
        request.headers = {}
        return Reply(200, request.forward().body + b"// newer", {"content-type": "text/javascript"})

    phone = new_phone(service_workers="allow").enrol(site)
    phone.wait_until_cached()
    phone.page.reload()
    phone.link.rule = serve_a_new_version
    phone.record_vent("A001")
    phone.begin_vent("A002")
    phone.page.evaluate("window.isOldVersion = true; document.dispatchEvent(new Event('visibilitychange'))")
    is_waiting = "navigator.serviceWorker.ready.then(found => found.waiting !== null)"
    wait_until(lambda: phone.page.evaluate(is_waiting), "the new version")

    expect(phone.field("ch4_pct")).to_have_value("3.6")
    phone.save()
    phone.open("/")
    assert phone.page.evaluate("window.isOldVersion")
    with phone.page.expect_event("load"):
        phone.button("Update now").click()

    assert not phone.page.evaluate(is_waiting)
    phone.expect_state("2 on this phone")
    phone.link.mend()
    phone.sync()
    assert [reading["well"] for reading in site.readings()] == ["A001", "A002"]
