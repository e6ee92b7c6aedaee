"""From an empty installation to an issued report, with no terminal."""

import json
import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from fluxledger_client import Client
from tests.browser.office.office import PASSWORD, starting
from tests.browser.office.sites import CERTIFICATE, vent
from tests.support.installation import Installation
from tests.support.processes import wait_until
from tests.support.reports import CASES, case

CASE = case("aeration-small")
EXPECTED = json.loads((CASES / "aeration-small" / "expected.json").read_text())[0]["expect"]


@pytest.fixture
def empty_installation(tmp_path):
    with Installation(tmp_path) as running:
        yield running


def test_an_empty_installation_gets_through_set_up_a_round_and_a_correction_to_an_issued_report(
    empty_installation, new_office
):
    office = new_office(empty_installation)
    become_the_first_admin(office, empty_installation)
    start_the_project(office)
    set_it_up(office)
    with Client(office.url, enrol_a_phone(office)) as phone:
        walk_a_round_with_one_slip(office, phone)
    correct_the_slip(office)

    office.menu.follow("Dashboard")
    office.fill({"Period": ""})
    office.dialog.fill({"First day": "2025-01-01", "Last day": "2025-12-31"})
    office.dialog.press("Show")
    office.shows(f"This period earns {EXPECTED['creditable_tco2e']} credits")

    pdf = issue_the_year(office)
    text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    assert f"{EXPECTED['baseline_tco2e']:,.1f}" in text
    assert "The point was left out" in text

    office.menu.follow("Check a report")
    office.upload("Choose a PDF", "report.pdf", pdf)
    office.shows(
        "The report recomputes to what it prints", f"Credits, recomputed{EXPECTED['creditable_tco2e']}"
    )
    assert office.flaws() == []


def become_the_first_admin(office, installation):
    link = wait_until(lambda: re.search(r"http\S+/join/\S+", installation.process.log), "the admin's link")
    office.page.goto(link[0])
    office.fill({"Email": "manager@example.org", "Your name": "Manager 1", "New password": PASSWORD})
    office.press("Create the account")
    office.shows("No projects yet")


def start_the_project(office):
    office.follow("New project")
    office.field(starting("Passive aeration of a closed landfill")).check()
    office.fill(
        {"Name": "Simulated Café Landfill", "Time zone": "Asia/Kuala_Lumpur", "Start date": "2025-01-01"}
    )
    expect(office.field("Short name")).to_have_value("simulated-cafe-landfill")
    office.press("Create the project")


def answer(within, answers):
    """By each field's path in the project: many labels are the API's own words."""
    for path, value in answers.items():
        field = within.locator(f"[name='{path}']")
        if field.evaluate("element => element.tagName") == "SELECT":
            field.select_option(str(value).lower() if isinstance(value, bool) else str(value))
        else:
            field.fill(str(value))


def save_and_reach(office, step):
    office.press("Save and go on")
    expect(office.card(step).first).to_be_visible()


def set_it_up(office):
    parameters = {"site_type": "managed_anaerobic", "oxidising_cover": True, "climate": "tropical_wet"}
    parameters |= {"captured_fraction": 0, "vent_option": 1}
    answer(office, {f"parameters.{name}": value for name, value in parameters.items()})
    save_and_reach(office, "Zones and wells")

    office.press("Add a zone")
    zone = {
        "Name": "A",
        "Area (m²)": 6000,
        "Waste (t)": 60800,
        "Volume (m³)": 60000,
        "Age of waste (years)": 4,
    }
    office.group("Zones, row 1").fill(zone)
    points = [
        {"geometry": {"type": "Point", "coordinates": [well.lon, well.lat]}, "properties": well.model_dump()}
        for well in CASE.project.wells
    ]
    geojson = json.dumps({"type": "FeatureCollection", "features": points})
    office.upload("Load GeoJSON", "wells.geojson", geojson.encode())
    office.shows("Wells: 8")
    save_and_reach(office, "Instruments")

    for number, instrument in enumerate(CASE.project.instruments, start=1):
        office.press("Add an instrument")
        row = office.group(f"Instruments, row {number}")
        row.fill({"Name": instrument.id, "Largest permissible error (%)": instrument.max_error_pct})
        row.press("Add a certificate")
        row.fill({"First day": "2024-08-02", "Last day": "2026-04-30"})
    row.upload("Attach", "certificate.pdf", CERTIFICATE)
    expect(row.link("Open")).to_be_visible()
    save_and_reach(office, "Periods")

    office.press("Add a crediting period")
    office.press("Add the campaign")
    answer(office, {"crediting_periods[0].to": "2034-12-31", "crediting_periods[0].compliance_rate_pct": 12})
    answer(office, {"baseline_campaign.from": "2024-09-01", "baseline_campaign.months": 3})
    save_and_reach(office, "Energy")

    office.press("Next step")
    declared = CASE.project.declarations.model_dump(exclude_none=True)
    answer(office, {f"declarations.{name}": value for name, value in declared.items()})
    expect(office.locator("aside")).to_contain_text(re.compile(r"(\d+) of \1 met"))
    save_and_reach(office, "Estimate")


def enrol_a_phone(office):
    office.menu.follow("Phones")
    office.press("Enrol a phone")
    office.dialog.fill({"Technician's name": "Technician 1"})
    office.dialog.press("Show the code")
    code = office.dialog.field("Or send this link").input_value().rpartition("=")[2]
    token = office.page.request.post(f"{office.url}/capture/v1/devices", data={"code": code}).json()["token"]
    office.dialog.press("Done")
    office.row("Technician 1").shows("Active")
    return token


def walk_a_round_with_one_slip(office, phone):
    office.menu.follow("Rounds")
    office.press("Open a round")
    office.dialog.fill({"Round": "vent", "First day": "2025-10-01", "Last day": "2025-12-31"})
    office.dialog.field("Technician 1").check()
    office.dialog.press("Draw the plan")
    office.shows("0 of 48 readings", "Assigned toTechnician 1")

    readings = [reading.model_dump(mode="json", exclude_none=True) for reading in CASE.readings]
    slip = next(one for one in readings if one.get("taken_at") == "2025-10-01T18:07:00" and "well" in one)
    assert slip == vent(**slip | {"well": "A008", "ch4_pct": 2.4})
    slip["ch4_pct"] = 24
    phone.capture.send_readings("simulated-cafe-landfill", readings)
    office.page.reload()
    office.shows("48 of 48 readings", "Complete")


def correct_the_slip(office):
    office.menu.follow("Readings")
    office.fill({"Flags": "outlier", "Well, point or sample": "A008"})
    expect(office.main.get_by_role("row")).to_have_count(2)
    office.row("Methane 24").follow("Vent · A008")
    office.card("Other readings there, up to that day").shows("Vent · A008")
    office.press("Correct")
    office.dialog.fill({"Methane (%)": "2.4"})
    office.dialog.press("Show the effect")
    office.dialog.shows(re.compile(r"Reductions: [\d,.]+ → [\d,.]+ tCO₂e"))
    office.dialog.fill({"Reason": "The point was left out"})
    office.dialog.press("Save the correction")
    office.card("History").shows("Recorded by Technician 1", "Corrected by Manager 1", "24 % → 2.4 %")


def issue_the_year(office):
    office.menu.follow("Reports")
    office.press("New draft")
    expect(office.dialog.field("Last day")).to_have_value("2025-12-31")
    office.dialog.press("Make the draft")
    office.press("Issue this report")
    office.dialog.press("Issue")
    office.heading_is("Monitoring report 1, version 1")
    office.shows("This report is issued")
    return office.download(office.link("PDF"))
