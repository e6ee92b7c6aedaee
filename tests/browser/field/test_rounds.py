"""A round leads the technician from stop to stop, and says what is missing before they leave."""

import io
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import segno
from PIL import Image
from playwright.sync_api import expect

from fluxledger_schemas.plausible import RANGES_BY_KIND
from tests.browser.chromium import LAN_HOST, launch_options
from tests.browser.field.phone import KIT, SCREEN, VENT, Phone
from tests.browser.field.sites import ORIGIN, STEP_DEG, Site, landfill, project
from tests.support.processes import wait_until


def title(phone):
    return phone.page.get_by_role("heading", level=1)


def begin(phone):
    phone.open("/round")
    phone.page.get_by_role("link", name="Measure", exact=True).click()


def type_repeat(phone, keys="3.6\n\n0.2\n35"):
    """A repeat reading as a technician takes it: its numbers on the keypad, and one tap."""
    phone.page.keyboard.type(keys)
    phone.save()


def first_reading(phone):
    begin(phone)
    phone.fill(**VENT | KIT)
    phone.save()


def test_a_vent_round_is_walked_offline_with_numbers_and_one_tap_and_says_when_it_is_complete(
    new_phone, site
):
    opened = site.open_round("vent")
    phone = new_phone().enrol(site)
    phone.go_offline()
    phone.text("Before you begin").click()
    expect(phone.text(opened["plan"]["steps"][0]["text"])).to_be_visible()

    first_reading(phone)
    expect(phone.text("Last 3.6")).to_be_visible()
    type_repeat(phone, "3.5\n3.6\n4\n0.2\n35")
    phone.open("/")
    expect(phone.text("A001: morning 2 of 3 and afternoon 0 of 3")).to_be_visible()
    expect(phone.text("Missing at 3 stops: 7 morning readings and 9 afternoon readings.")).to_be_visible()
    begin(phone)
    type_repeat(phone)
    expect(phone.saved).to_have_text("Saved: A001. Now go to A002")
    for well in ["A002"] * 3 + ["A003"] * 2:
        expect(title(phone)).to_have_text(well)
        type_repeat(phone)
    phone.page.keyboard.type("3.6\n\n0.2\n35\n\n\n")
    expect(phone.text("The next readings count from 12:00")).to_be_visible()
    expect(phone.page.get_by_role("heading", level=3)).to_have_text(["To do later (3)"])

    phone.set_clock(datetime.now(UTC) + timedelta(hours=9))
    begin(phone)
    phone.fill(**VENT)  # The morning's pressure is stale.
    phone.save()
    for _ in range(7):
        type_repeat(phone)
    phone.page.keyboard.type("3.6\n\n0.2\n35")
    phone.save_button.click()
    expect(phone.text("The round is complete")).to_be_visible()
    expect(
        phone.text("Points in zone A: 0 of the 13 needed. The open rounds leave it 13 short.")
    ).to_be_visible()

    phone.go_online()
    phone.expect_state("All sent")
    assert site.progress(opened)["complete"]
    readings = site.readings(round_id=opened["id"])
    assert len(readings) == 18
    assert all(reading.items() >= (KIT | {"pressure_hpa": 1008}).items() for reading in readings)
    assert (readings[1]["ch4_pct"], readings[1]["entered"]) == (3.7, {"ch4_pct": "mean of 3.5, 3.6, 4"})


def test_two_phones_on_one_round_see_each_others_progress_and_what_the_office_excludes(new_phone, site):
    site.open_round("vent")
    first, second = (new_phone().enrol(site, f"Technician {number}") for number in (1, 2))
    for phone in (first, second):
        first_reading(phone)
        phone.expect_state("All sent")
    for phone in (first, second):
        phone.sync()
        phone.open("/")
        expect(phone.text("A001: morning 2 of 3")).to_be_visible()

    site.call("POST", "/exclusions", json={"reading_id": site.readings()[0]["id"], "reason": "A test run"})
    first.sync()
    first.open("/")
    expect(first.text("A001: morning 1 of 3")).to_be_visible()


def test_the_nearest_well_is_next_and_the_map_opens_one_with_no_network(new_phone, site):
    site.open_round("vent")
    south_of_third = {
        "latitude": ORIGIN[0] - STEP_DEG / 2,
        "longitude": ORIGIN[1] + 2 * STEP_DEG,
        "accuracy": 4,
    }
    phone = new_phone(geolocation=south_of_third, permissions=["geolocation"], service_workers="allow")
    phone.enrol(site).wait_until_cached()
    phone.go_offline()
    phone.page.reload()

    expect(phone.page.get_by_role("region", name="Next")).to_contain_text("A00315 m N")
    phone.open("/map")
    expect(phone.page.get_by_role("region", name="Site map").get_by_text("You")).to_be_visible()
    caption = phone.text("A002").bounding_box()
    phone.page.touchscreen.tap(caption["x"] + caption["width"] / 2, caption["y"])
    expect(title(phone)).to_have_text("A002")


def test_a_zone_is_finished_before_a_nearer_well_of_the_next_zone(new_phone, admin):
    given = landfill(wells=4)
    given["zones"].append(given["zones"][0] | {"zone": "B"})
    given["wells"][1]["zone"] = given["wells"][2]["zone"] = "B"
    site = Site.create(admin, given)
    site.open_round("vent")
    at_first_well = {"latitude": ORIGIN[0], "longitude": ORIGIN[1], "accuracy": 4}
    phone = new_phone(geolocation=at_first_well, permissions=["geolocation"]).enrol(site)
    expect(phone.page.get_by_role("region", name="Next")).to_contain_text("A001Here")

    first_reading(phone)
    type_repeat(phone)
    type_repeat(phone)

    expect(title(phone)).to_have_text("A004")


def test_a_methane_schedule_counts_as_the_server_counts(new_phone, admin):
    given = project("methane-fraction", instruments=[])
    site, first_day = Site.create(admin, given), given["start"]
    opened = site.open_round(
        "methane", **{"from": str(first_day), "to": str(first_day + timedelta(days=364))}
    )
    due_at = datetime.fromisoformat(opened["plan"]["stops"][0]["due_at"])
    phone = new_phone().enrol(site)
    phone.set_clock(due_at.replace(tzinfo=ZoneInfo(given["timezone"])))

    begin(phone)
    phone.fill(ch4_pct=RANGES_BY_KIND["methane"][0].typical)
    phone.save_button.click()
    phone.button("Yes, save").click()  # The clock was set back.
    wait_until(site.readings, "the reading")

    progress = site.progress(opened)
    assert progress["readings_done"] == 1
    expect(phone.text(f"1 of {progress['readings_needed']:,} samples")).to_be_visible()


def qr_picture(text):
    png = io.BytesIO()
    segno.make_qr(text).save(png, kind="png", scale=8)
    return png.getvalue()


def test_the_camera_reads_a_wells_label_and_opens_its_stop(playwright, new_link, site, tmp_path):
    site.open_round("vent")
    frame = Image.new("RGB", (640, 480), "white")
    frame.paste(Image.open(io.BytesIO(qr_picture(f"https://example.org/#well={site.id}/A003"))), (150, 60))
    frame.save(tmp_path / "camera.mjpeg", "JPEG")
    options = launch_options(
        "--use-fake-device-for-media-stream",
        "--use-fake-ui-for-media-stream",
        f"--use-file-for-fake-video-capture={tmp_path / 'camera.mjpeg'}",
    )
    with playwright.chromium.launch(**options) as browser:
        phone = Phone(browser.new_page(**SCREEN), new_link()).enrol(site)
        phone.page.get_by_role("link", name="Scan a well's label").click()
        expect(title(phone)).to_have_text("A003")


def test_with_no_live_camera_a_photo_of_a_code_enrols_and_a_wrong_code_says_why(new_phone, site):
    phone = new_phone(LAN_HOST)
    phone.page.goto(f"{phone.url}#/scan")
    code = site.enrolment()["code"]
    for text, refusal in [
        ("hello", "not a Fluxledger"),
        (f"https://example.org/#enrol={code}", "example.org"),
    ]:
        phone.attach(qr_picture(text))
        expect(phone.text(refusal)).to_be_visible()

    phone.attach(qr_picture(f"{phone.url}#enrol={code}"))

    expect(phone.text("No round is open")).to_be_visible()
    phone.open(f"well={site.id}/Z9")
    expect(phone.text("This site has no well Z9")).to_be_visible()


def test_one_phone_serves_two_projects_and_keeps_their_queues_apart(phone, site, admin):
    other = Site.create(admin, landfill(name="Simulated second site"))
    phone.link.on("sends_readings", lambda _: None)
    phone.record_vent("A001")
    phone.enrol(other).record_vent("A002")
    phone.expect_state("2 on this phone")
    phone.open("/phone")
    expect(phone.button("Remove this project")).to_be_disabled()

    phone.link.mend()
    phone.sync()

    assert [[one["well"] for one in each.readings()] for each in (site, other)] == [["A001"], ["A002"]]
    phone.open("/phone")
    phone.page.once("dialog", lambda question: question.accept())
    phone.button("Remove this project").click()
    expect(title(phone)).to_have_text("Simulated closed landfill")
