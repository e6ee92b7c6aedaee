"""Finding readings, and correcting, excluding and adding them."""

import json
import re

from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER, Site, vent

SO_FAR = {"from": "2025-01-01", "to": "2026-01-05"}


def test_filters_narrow_the_list_and_outlive_a_reload(site, signed_in):
    site.send(vent(well="A002", velocity_m_s=-0.2), vent(well="A003", position={"lat": 3.3, "lon": 101.6}))
    office = signed_in(site, "manager", "readings")
    rows = office.main.get_by_role("row")
    expect(rows).to_have_count(51)
    office.press("Next page")
    office.shows("Page 2")

    office.fill({"Flags": "far_from_well"})
    expect(rows).to_have_count(2)
    office.page.reload()
    office.row("Vent · A003").shows("Far from the well")
    office.fill({"Well, point or sample": "A002"})
    office.shows("No reading passes these filters.")
    office.follow("Clear the filters")
    expect(office.field("Well, point or sample")).to_have_value("")
    expect(rows).to_have_count(51)


def test_an_exclusion_shows_its_true_effect_first_and_can_be_undone(site, signed_in):
    site.send(reading := vent(ch4_pct=40, velocity_m_s=0.3))
    before = site.result(SO_FAR)["reductions_tco2e"]
    without = site.call("POST", "reporting", "what-if", json={"exclusions": [reading["id"]]})["ready"]
    office = signed_in(site, "manager", f"readings/{reading['id']}")
    office.press("Exclude")
    office.dialog.shows(f"→ {without['after']['reductions_tco2e']:,.1f} tCO₂e")
    assert site.result(SO_FAR)["reductions_tco2e"] == before

    office.dialog.fill({"Reason": "The probe was in a leachate well"})
    office.dialog.press("Exclude the reading")
    office.shows("This reading is excluded", "Reason: The probe was in a leachate well")
    assert site.result(SO_FAR)["reductions_tco2e"] - before > 1
    assert site.result(without["period"])["reductions_tco2e"] == without["after"]["reductions_tco2e"]

    office.press("Bring back")
    office.dialog.press("Show the effect")
    office.dialog.fill({"Reason": "It was the vent after all"})
    office.dialog.press("Save the correction")
    office.card("History").shows("Excluded by", "Corrected by")
    assert site.result(SO_FAR)["reductions_tco2e"] == before


def test_a_correction_is_refused_at_its_field_and_never_overwrites_another(site, signed_in):
    site.send(reading := vent())
    office = signed_in(site, "manager", f"readings/{reading['id']}")
    office.press("Correct")
    office.dialog.fill({"Methane (%)": "250"})
    office.dialog.press("Show the effect")
    expect(office.dialog.field("Methane (%)")).to_have_accessible_description(
        re.compile("less than or equal to 100")
    )

    office.dialog.fill({"Methane (%)": "2,7"})
    office.dialog.press("Show the effect")
    office.dialog.shows("2.5 % → 2.7 %")
    site.send(theirs := vent(ch4_pct=2.6, corrects=reading["id"], reason="From the paper sheet"))
    office.dialog.fill({"Reason": "From the photo"})
    office.dialog.press("Save the correction")
    office.dialog.shows("Someone else corrected or excluded this reading first")
    office.dialog.press("Close")
    office.shows("This version was replaced", "From the paper sheet")
    assert site.client.capture.history(site.id, theirs["id"]).reading.status == "counted"


def test_a_deviation_is_recorded_from_its_finding(installation, signed_in):
    site = Site(installation)
    for reading in list(site.client.capture.readings(site.id, well="A008", **FIRST_QUARTER)):
        site.client.capture.exclude(site.id, reading.id, "The well was flooded")
    office = signed_in(site, "manager", "?from=2025-01-01&to=2025-06-30")
    office.shows("This period earns nothing as it stands")
    office.card("Completeness").row("Wells read").shows("7 of 8", "8 of 8")

    office.press("Record a deviation")
    office.dialog.fill({"Reason": "The well was under water"})
    office.dialog.press("Record it")
    office.shows(re.compile(r"This period earns \d+ credits"), "Reason: The well was under water")
    assert [(one.code, one.quarter) for one in site.project.deviations] == [("quarter_incomplete", "2025-Q1")]


def test_a_bill_is_entered_at_the_desk(empty_site, signed_in):
    office = signed_in(empty_site, "manager", "readings")
    office.press("Add a reading")
    office.dialog.fill({"Kind": "fuel", "Date": "2025-02-03", "Fuel": "diesel", "Volume (l)": "120.5"})
    office.dialog.press("Store the reading")
    office.heading_is("Fuel · diesel")
    assert [stored.litres for stored in empty_site.client.capture.readings(empty_site.id)] == [120.5]


def test_a_phones_exported_queue_is_imported_once_and_the_phone_is_revoked(empty_site, signed_in):
    capture = empty_site.client.capture
    phone = capture.enrol(capture.create_enrolment(empty_site.id, "Technician 2").code)
    queued = [{"device_id": str(phone.id), "reading": one} for one in (vent(), vent(well="Z9"))]
    queue = {"format": "fluxledger-queue", "version": 1, "project_id": empty_site.id, "readings": queued}
    office = signed_in(empty_site, "manager", "phones")
    for outcome in ("Stored: 1. There already: 0. Refused: 1.", "Stored: 0. There already: 1. Refused: 1."):
        office.upload("Choose the file", "queue.json", json.dumps(queue).encode())
        office.shows(outcome, "no well 'Z9'")
    assert ["Technician 2" in stored.author for stored in capture.readings(empty_site.id)] == [True]

    office.row("Technician 2").press("Revoke")
    office.dialog.press("Revoke")
    office.row("Technician 2").shows("Revoked")
    assert empty_site.installation.http(phone.token).get("/capture/v1/me").status_code == 401
