"""The review queue, and settling a selection of readings."""

import pytest
from playwright.sync_api import expect

from tests.browser.office.office import starting
from tests.browser.office.sites import Site, vent

YEAR = {"from": "2025-01-01", "to": "2025-12-31"}


def doubts(site):
    return [each for each in site.result(YEAR)["findings"] if each["code"] == "implausible_reading"]


def test_slips_wait_by_their_tonnes_and_are_mended_or_confirmed(site, signed_in):
    clean = site.result(YEAR)["reductions_tco2e"]
    pressure = vent(well="A004", pressure_hpa=400, ch4_pct=2.3, velocity_m_s=0.16)
    site.send(warm := vent(well="A002", gas_temp_c=100.4), vent(well="A003", velocity_m_s=-0.02), pressure)
    zones = site.project.model_dump(mode="json")["zones"]
    site.change(zones=[zones[0] | {"waste_t": zones[0]["waste_t"] * 1_000}])

    office = signed_in(site, "manager")
    office.card("To do").follow("4 items wait for review")
    titles = office.main.get_by_role("heading", level=2)
    expect(titles).to_have_count(4)
    expect(titles.first).to_have_text("A figure of the site")
    expect(titles.last).to_have_text("Vent · Inflow")
    office.card("A figure of the site").shows("If wrong, it costs")
    assert office.flaws() == []

    office.card("Vent · Gas temperature").press("Convert from °F")
    office.dialog.shows("Gas temperature, in 1 reading", "Ready to report")
    office.dialog.fill({"Reason": "The probe was set to °F"})
    office.dialog.press("Mend the reading")
    expect(office.menu.link(starting("Review"))).to_have_text("Review3")
    assert site.client.capture.history(site.id, warm["id"]).history[-1].reading.gas_temp_c == 38

    office.field("Select A figure of the site").check()
    office.field("Select Vent · Inflow").check()
    office.card("Selection").press("Confirm")
    office.dialog.shows("This answers a finding", "kilograms?")
    office.dialog.fill({"Reason": "As surveyed"})
    office.dialog.press("Confirm as right")
    expect(titles).to_have_text(["Vent · Air pressure"])
    assert {each["reason"] for each in doubts(site)} == {"As surveyed", None}

    verifier = signed_in(site, "verifier", "review")
    verifier.row("Vent · A004").shows("400 hPa")
    expect(verifier.main.get_by_role("button").or_(verifier.main.get_by_role("checkbox"))).to_have_count(0)
    verifier.follow("Confirmed")
    verifier.card("Confirmed findings").shows("Reason: As surveyed")
    verifier.row("Vent · A003").shows("As surveyed", "Manager")
    verifier.follow("Vent · A003")
    verifier.shows("Confirmed by Manager", "The vent was drawing air in.")

    office.card("Vent · Air pressure").press("Exclude")
    office.dialog.fill({"Reason": "A flat battery"})
    site.client.capture.exclude(site.id, pressure["id"], "Someone was quicker")
    office.dialog.press("Exclude the reading")
    office.dialog.shows("has been excluded meanwhile")
    office.dialog.press("Cancel")
    office.shows("Nothing waits for review")
    site.change(zones=zones)
    assert site.result(YEAR)["reductions_tco2e"] == pytest.approx(clean, rel=0.02)


def test_a_selection_is_corrected_in_one_step_and_is_one_line_of_the_history(installation, signed_in):
    site = Site(installation, readings=False)
    site.send(*(vent(taken_at=f"2052-01-08T09:{minute:02}", gas_temp_c=104) for minute in range(60)))
    office = signed_in(site, "manager", "readings?flag=in_future")
    office.press("Select all that pass the filters")
    office.card("Selection").press("Correct the year")
    office.dialog.fill({"The right year, in place of 2052": "2025"})
    office.dialog.press("Show the effect")
    office.dialog.fill({"Reason": "The phone's clock"})
    office.dialog.press("Mend the 60 readings")
    office.shows("No reading passes these filters.")

    office.follow("Clear the filters")
    office.press("Select this page")
    office.main.get_by_role("checkbox").first.uncheck()
    office.card("Selection").press("Correct the unit")
    office.dialog.fill({"Value": "vent gas_temp_c", "It was entered in": "°F"})
    office.dialog.shows("104 °C → 40 °C")
    office.dialog.press("Show the effect")
    office.dialog.fill({"Reason": "An American probe"})
    office.dialog.press("Mend the 49 readings")
    office.shows("49 readings are corrected.")
    stored = [(each.day.year, each.gas_temp_c) for each in site.client.capture.readings(site.id)]
    assert stored == [(2025, 104)] * 11 + [(2025, 40)] * 49

    office.menu.follow("History")
    office.row("Corrected 49 readings").shows("An American probe")
    office.row("Corrected 60 readings").follow("Each entry")
    expect(office.get_by_role("row").filter(has_text="The phone's clock")).to_have_count(25)


def test_flags_are_reviewed_before_the_project_can_be_calculated(installation, signed_in):
    site = Site(installation, readings=False, parameters={})
    site.send(vent(velocity_m_s=-0.02), vent(well="A002", velocity_m_s=-0.02))
    office = signed_in(site, "manager", "review")
    office.shows("can't be calculated yet")
    inflow = office.card("Vent · Inflow")
    inflow.field(starting("Select Vent · A002")).check()
    inflow.press("Exclude")
    office.dialog.fill({"Reason": "The wrong well"})
    office.dialog.press("Exclude the reading")
    expect(inflow.get_by_role("row")).to_have_count(2)

    inflow.row("Vent · A001").press("Correct")
    office.dialog.fill({"Velocity (m/s)": "0.02"})
    office.dialog.press("Show the effect")
    office.dialog.fill({"Reason": "A stray minus"})
    office.dialog.press("Save the correction")
    office.shows("No reading is flagged")
