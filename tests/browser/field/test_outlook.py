"""What the phone tells a technician of the quarter, on a landfill's bad day and over a plant's schedule."""

from datetime import date, datetime, time, timedelta
from math import ceil
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.field.phone import KIT, VENT
from tests.browser.field.sites import ORIGIN, Site, landfill, project
from tests.capture.making import reading, surface, vent

FRACTIONS = {"paper_textiles_kg": 10, "garden_kg": 15, "food_kg": 50, "wood_straw_kg": 5, "inert_kg": 20}


def send(site, readings):
    receipts = site.call("POST", "/readings", json={"readings": readings}).json()["results"]
    assert {receipt["status"] for receipt in receipts} == {"stored"}


def at(site, stops, hours=(1, 2, 3, 13, 14, 15)):
    today = site.today
    return [vent(well=one["name"], taken_at=f"{today}T{hour:02}:00") for one in stops for hour in hours]


def test_a_flooded_well_calls_a_reserve_and_only_a_whole_quarter_lets_the_technician_leave(new_phone, admin):
    given = landfill(wells=36)
    given["parameters"]["vent_option"] = 2
    given["zones"][0]["area_m2"] = 100
    site = Site.create(admin, given)
    vents, points = site.open_round("vent"), site.open_round("surface")
    (lost, *others), (reserve, uncalled, *_) = vents["plan"]["stops"], vents["plan"]["reserves"]
    now = f"{site.today}T07:00"
    flooded = reading("unmeasured", instead_of="vent", well=lost["name"], cause="flooded", taken_at=now)
    at_points = [surface(point=stop["name"], taken_at=now) for stop in points["plan"]["stops"]]
    send(site, [*at(site, others), flooded, *at_points])
    far_off = {"latitude": ORIGIN[0], "longitude": ORIGIN[1], "accuracy": 1_500}
    phone = new_phone(geolocation=far_off, permissions=["geolocation"]).enrol(site)
    verdict, leave = phone.page.get_by_role("main"), phone.text("You can leave the site")

    phone.open(f"/round/{points['id']}")
    expect(verdict).to_contain_text("The quarter does not count yet")
    expect(verdict).to_contain_text("Wells: 29 of the 30 needed. None to spare.")
    expect(verdict).to_contain_text("The round is complete")
    expect(leave).to_be_hidden()
    phone.page.get_by_role("link", name="Vent round: 1 stop is left").click()
    expect(phone.page.get_by_role("region", name="Next")).to_contain_text(
        f"{reserve['name']}Weak GPS: ±1.5 km"
    )
    expect(phone.page.get_by_role("link", name=f"{lost['name']} Zone")).to_contain_text(
        "Could not measure: flooded"
    )
    expect(phone.text(uncalled["name"])).to_be_hidden()

    phone.go_offline()
    phone.page.get_by_role("link", name="Measure", exact=True).click()
    phone.fill(**VENT | KIT)
    phone.save()
    phone.fill(ch4_pct="3.7")
    phone.wait_for_draft(ch4_pct="3.7")
    phone.open(f"/round/{vents['id']}")
    expect(verdict).to_contain_text("The quarter will count")

    send(site, at(site, [reserve]) + at(site, [uncalled], hours=[1]))
    site.call("PATCH", f"/rounds/{points['id']}", json={"closed": True})
    phone.go_online()
    phone.sync()
    phone.open("/")
    expect(verdict).to_contain_text("Wells: 31 of the 30 needed. 1 to spare.")
    expect(verdict).to_contain_text("The quarter will count")
    expect(verdict).to_contain_text("A round is no longer openSurface round")
    expect(verdict).to_contain_text("1 form is not saved")
    expect(verdict).not_to_contain_text("4 of 3")
    expect(leave).to_be_hidden()
    phone.button("Understood").click()
    phone.page.locator(".unfinished a").click()
    phone.fill(**VENT)
    phone.save_button.click()
    expect(leave).to_be_visible()
    expect(phone.text("no longer open")).to_be_hidden()


def test_a_sorting_sample_counts_once_under_the_name_of_its_day_and_a_missed_one_is_missed(new_phone, admin):
    given = project("compost", instruments=[])
    site = Site.create(admin, given)
    year = given["start"].year + 1
    opened = site.open_round("sorting", **{"from": f"{year}-04-01", "to": f"{year}-06-30"})
    day = date.fromisoformat(opened["plan"]["stops"][1]["due_at"][:10]) + timedelta(days=2)
    phone = new_phone().enrol(site)
    phone.set_clock(datetime.combine(day, time(9), ZoneInfo(given["timezone"])))
    phone.open(f"/round/{opened['id']}")
    screen, headings = phone.page.get_by_role("main"), phone.page.get_by_role("heading", level=3)
    expect(headings).to_have_text(["To do now (1)", "To do later (1)", "Missed (1)"])
    expect(phone.page.get_by_role("link", name="Sorting sample")).to_have_count(1)
    expect(screen).to_contain_text("The quarter has no sorting sample yet")

    phone.page.get_by_role("link", name="Measure", exact=True).click()
    phone.fill(**FRACTIONS)
    phone.save_button.click()
    phone.button("Yes, save").click()  # The clock was set back.
    expect(headings).to_have_text(["To do later (1)", "Missed (1)", "Done (1)"])
    phone.expect_state("All sent")
    phone.sync()
    phone.open(f"/round/{opened['id']}")

    expect(screen).to_contain_text("1 of 3 samples taken")
    expect(screen).to_contain_text("The quarter has been sampled")
    expect(screen).not_to_contain_text("stop")
    assert [one["sample"] for one in site.readings()] == [f"S-{day}"]
    assert site.progress(opened)["readings_done"] == 1


def test_a_weeks_oxygen_samples_are_shared_among_the_windrows(new_phone, admin):
    given = project("compost", instruments=[])
    given["parameters"] = given.get("parameters", {}) | {"windrows": ["W1", "W2"]}
    site = Site.create(admin, given)
    today = date.fromisoformat(site.today)
    opened = site.open_round("oxygen", **{"from": str(today), "to": str(today + timedelta(days=27))})
    weekly = ceil(opened["plan"]["stops"][0]["needs"][0]["count"] / 4)
    taken = {"windrow": "W1", "o2_pct": 15, "taken_at": f"{today}T07:00"}
    send(site, [reading("oxygen", **taken) for _ in range(weekly - 1)])
    phone = new_phone().enrol(site)
    phone.open(f"/round/{opened['id']}/0")
    phone.fill(o2_pct=15)
    phone.save()
    expect(phone.page.get_by_role("heading", level=1)).to_have_text("Windrow W2")
