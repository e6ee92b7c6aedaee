import json
import re

import pytest
from playwright.sync_api import expect

from fluxledger_schemas.site import GasLimits
from tests.browser.office.office import Within, starting
from tests.browser.office.sites import Site, vent


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def square(lon, lat, side=0.001):
    return [[[lon, lat], [lon + side, lat], [lon + side, lat + side], [lon, lat + side], [lon, lat]]]


def test_a_zone_from_geojson_gets_its_area_and_a_layout_that_meets_the_rules(installation, signed_in):
    site = Site(installation, readings=False, zones=[], wells=[])
    office = signed_in(site, "manager", "setup/site")
    office.upload("Load GeoJSON", "grid.geojson", geojson(feature("Polygon", square(500_000, 4_100_000))))
    office.shows("Feature 1 is not in longitude and latitude")

    zone = feature("MultiPolygon", [square(0, 0)], Name="North", waste_t=130_000, volume_m3=125_000)
    old_vent = feature("Point", [0.0005, 0.0005, 31], name="OLD-1", diameter_m=0.2, phase="baseline")
    office.upload("Load GeoJSON", "site.geojson", geojson(zone, old_vent))
    # At the equator a thousandth of a degree is 111.319 m east and 110.574 m north.
    expect(office.group("Zones, row 1").field("Area (m²)")).to_have_value("12309")
    expect(office.group("Wells, row 1").field("Zone")).to_have_value("North")

    office.press("Propose wells")
    office.dialog.press("Use these wells")
    office.press("Save")
    office.shows("Not saved: 1 answer needs mending", "Zones › 1 › Age of waste (years)")
    office.group("Zones, row 1").fill({"Age of waste (years)": 6})
    office.press("Save")
    office.shows("The set-up is saved.")
    expect(office.locator("aside")).to_contain_text(re.compile(r"(\d+) of \1 met"))
    assert site.project.wells[0].well == "OLD-1"
    assert len(site.project.wells) - 1 > 125_000 / 7_646


def test_a_well_is_in_its_zone_where_geojson_names_the_zone_by_a_number(installation, signed_in):
    site = Site(installation, readings=False, zones=[], wells=[])
    office = signed_in(site, "manager", "setup/site")
    zone = feature("Polygon", square(0, 0), zone=1, waste_t=130_000, volume_m3=125_000, waste_age_years=6)
    well = feature("Point", [0.0005, 0.0005], well=17, zone=1, diameter_m=0.2)
    office.upload("Load GeoJSON", "site.geojson", geojson(zone, well))
    office.press("Propose wells")
    office.dialog.shows("They replace the well that this zone has now.")


@pytest.mark.parametrize(
    ("locale", "grouped", "decimal"),
    [("en-GB", "250,000", "0,5"), ("de-DE", "250.000", "0.5"), ("bn-BD", "২৫০,০০০", "০.৫")],
)
def test_a_thousands_separator_is_never_read_as_a_decimal_mark(
    empty_site, signed_in, locale, grouped, decimal
):
    office = signed_in(empty_site, "manager", "setup/site", locale=locale)
    zone = Within(office.get_by_role("group", name=starting("Zones, row")))
    zone.fill({"Waste (t)": grouped, "Age of waste (years)": decimal})
    zone.shows("Write a number with no thousands separators")
    office.press("Save")
    office.shows("Not saved")

    zone.fill({"Waste (t)": "250000"})
    office.press("Save")
    office.shows("The set-up is saved.")
    assert (empty_site.project.zones[0].waste_t, empty_site.project.zones[0].waste_age_years) == (
        250_000,
        0.5,
    )


def test_eligibility_follows_the_answers_and_unsaved_ones_outlive_another_page(empty_site, signed_in):
    office = signed_in(empty_site, "manager", "setup/eligibility")
    failed = office.get_by_role("img", name="Not met")
    office.shows(" met")
    expect(failed).to_have_count(0)
    office.locator("[name='declarations.gas_collection']").select_option("true")
    expect(failed).to_have_count(1)

    office.menu.follow("Rounds")
    office.page.go_back()
    expect(failed).to_have_count(1)
    office.press("Discard")
    expect(failed).to_have_count(0)
    assert empty_site.project.declarations.gas_collection is False


def test_two_managers_edits_are_joined_and_a_clash_is_put_to_the_later(empty_site, signed_in):
    first = signed_in(empty_site, "manager", "setup/texts", name="Manager 1")
    second = signed_in(empty_site, "manager", "setup/texts", name="Manager 2")
    second.fill({"Host country": "Malaysia", "Registry": "CDM"})
    first.fill({"Location": "A simulated valley", "Registry": "Gold Standard"})
    first.press("Save")
    first.shows("The set-up is saved.")

    second.press("Save")
    second.dialog.shows("Manager 1", "A simulated valley", "Gold Standard → CDM")
    assert empty_site.project.report.host_country is None
    second.dialog.fill({"Where you disagree": "theirs"})
    second.dialog.press("Save the two together")
    expect(second.field("Location")).to_have_value("A simulated valley")
    texts = empty_site.project.report
    assert (texts.location, texts.host_country, texts.registry) == (
        "A simulated valley",
        "Malaysia",
        "Gold Standard",
    )


def test_a_quick_estimate_needs_three_answers(empty_site, signed_in):
    office = signed_in(empty_site, "verifier")
    office.open("estimate")
    office.fill({"Waste (tonnes a year)": 80000, "Climate": "tropical_wet"})
    office.field("Region").select_option(index=1)
    asked = {"tonnes_year": 80000, "climate": "tropical_wet", "start_year": 2027}
    asked["region"] = office.field("Region").input_value()
    office.press("Estimate")
    expected = empty_site.http.post("/calculation/v1/quick-estimates", json=asked).json()
    office.shows(f"{expected['average_reductions_tco2e']:,.0f} tCO₂e", "What drives the range")
    assert office.flaws() == []


@pytest.mark.parametrize(
    ("name", "steps", "dashboard"),
    [
        ("compost", "Instruments Periods Energy Eligibility Estimate Report texts Deviations", "Credits"),
        ("estimate-semi-aerobic", "Eligibility Estimate Report texts", "Reductions by year"),
        ("methane-fraction", "Instruments Periods Report texts", "Lower bound"),
    ],
)
def test_each_methodology_has_its_own_steps_and_dashboard(installation, signed_in, name, steps, dashboard):
    office = signed_in(Site(installation, name, readings=False), "manager", "setup")
    links = office.get_by_role("navigation", name="Steps of the set-up").get_by_role("link")
    expect(links.first).to_be_visible()
    assert re.sub(r"\d+\s*", "", " ".join(links.all_inner_texts())) == f"Project Parameters {steps}"
    for _ in range(links.count() - 1):
        current = office.locator("[aria-current=step]").inner_text()
        office.press("Next step")
        expect(office.locator("[aria-current=step]")).not_to_have_text(current, use_inner_text=True)
    office.press("Go to the dashboard")
    office.shows(dashboard)


def test_a_project_that_lacks_a_parameter_is_led_back_to_it(installation, signed_in):
    office = signed_in(Site(installation, readings=False, parameters={}), "manager")
    office.shows("This can't be calculated yet", re.compile("Parameters › [^:]+: has no default"))
    office.follow("Go on with the set-up")
    expect(office.locator("[name='parameters.site_type']")).to_have_accessible_description(
        re.compile("Needed")
    )
    expect(office.card("Parameters").get_by_text(starting("Default")).first).to_be_attached()


def test_once_there_are_readings_a_change_is_saved_only_with_its_reason(site, signed_in):
    office = signed_in(site, "manager", "setup/site")
    office.group("Zones, row 1").fill({"Age of waste (years)": 9})
    reason = office.field("Unsaved changes. Reason, for the verifier")
    expect(reason).to_be_visible()
    office.press("Save")
    office.shows("Say why.")
    assert site.project.zones[0].waste_age_years != 9

    reason.fill("The tipping records were found")
    office.press("Save")
    office.shows("The set-up is saved.")
    change = site.installation.client().capture.dossier(site.id).project_changes[-1]
    assert (change.reason, change.edits[0].after) == ("The tipping records were found", 9)


def test_types_and_gas_limits_are_stored_only_once_set_and_a_vent_at_a_limit_shows(empty_site, signed_in):
    site = empty_site
    office = signed_in(site, "manager", "setup/instruments")
    first = office.group("Instruments, row 1")
    first.fill({"Description": "The spare"})
    office.press("Save")
    office.shows("The set-up is saved.")
    saved = site.http.get(f"/capture/v1/projects/{site.id}").json()
    assert "gas_limits" not in saved
    assert not any("type" in each for each in saved["instruments"])

    defaults = GasLimits()
    office.shows(f"CO warns from {defaults.co_ppm} ppm and H₂S from {defaults.h2s_ppm} ppm")
    first.fill({"Type": "flow_meter"})
    office.press("Set your own limits")
    office.fill({"Hydrogen sulphide, H₂S (ppm)": 0, "Gas temperature (°C)": 60})
    office.press("Save")
    expect(office.button("Save")).to_be_hidden()
    assert site.project.instruments[0].type == "flow_meter"
    assert site.project.gas_limits == GasLimits(h2s_ppm=0, gas_temp_c=60)

    cooled = vent(well="A002", gas_temp_c=70, taken_at="2025-01-07T09:00")
    site.send(vent(co_ppm=defaults.co_ppm, h2s_ppm=50), cooled, vent(well="A002", co_ppm=99))
    office.open(f"p/{site.id}/")
    office.shows("1 well was at or over a gas limit when last read")
    office.follow(starting("A001"))
    office.shows("Carbon monoxide: 100 ppm, and the limit is 100 ppm.This may mean fire")
