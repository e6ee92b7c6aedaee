import re

from playwright.sync_api import expect

from tests.browser.office.office import starting
from tests.browser.office.sites import CERTIFICATE, FIRST_QUARTER, photo, vent

QUARTER = "from=2025-01-01&to=2025-03-31"


def test_a_verifier_goes_from_the_credits_down_to_a_photo_and_a_certificate(site, signed_in):
    capture = site.client.capture
    instruments = site.project.model_dump(mode="json")["instruments"]
    scan = capture.put_certificate(site.id, CERTIFICATE).sha256
    instruments[1]["calibrations"][0] |= {"certificate": "CAL-7", "file": scan}
    site.change(instruments=instruments)
    phone = capture.enrol(capture.create_enrolment(site.id, "Technician 1").code)
    reading = vent(ch4_pct=2.51, photos=[capture.put_photo(site.id, photo()).sha256])
    site.installation.client(phone.token).capture.send_readings(site.id, [reading])
    result = site.result(FIRST_QUARTER)

    office = signed_in(site, "verifier", f"?{QUARTER}")
    office.main.follow(starting(f"Credits {result['creditable_tco2e']}"))
    office.card("Creditable reductions").row("ER").get_by_role("link").click()
    office.locator(".working a[href$='figure=emission_reductions']").click()
    expect(office.locator(".working")).to_contain_text(f"= {result['baseline_tco2e']:.6g} − ")
    office.follow("All figures")
    office.card("From baseline to credits").follow(starting("Methane"))
    way_down = descend_to(office, "well_velocity/2025-Q1", "A001")
    assert any("eq. 14" in reference for reference in way_down), way_down
    assert office.flaws() == []

    office.card("The 7 readings behind it").row("2.51").follow("Vent · A001")
    office.card("Values").shows("Technician 1 (phone")
    image = office.get_by_role("img", name="Photo 1")
    expect(image).to_have_js_property("naturalWidth", 320)
    certificates = office.card("Instruments and certificates")
    certificates.shows("CAL-7")
    assert office.download(certificates.link("Open the certificate")) == CERTIFICATE


def descend_to(office, *parts):
    """Clicks from figure to figure, down to the one whose id has these parts. Gives the references passed."""
    project = re.search(r"/p/([^/]+)", office.page.url)[1]
    url = f"{office.url}/reporting/v1/projects/{project}/results?{QUARTER}&trace=true"
    trace = office.page.request.get(url).json()["trace"]
    figures = {figure["id"]: figure for figure in trace["figures"]}

    def way_from(name):
        if all(piece in name for part in parts for piece in part.split("/")):
            return [name]
        ways = (way_from(parent) for parents in figures[name]["parents"].values() for parent in parents)
        return next(([name, *way] for way in ways if way), None)

    references = []
    for name in way_from(trace["roots"]["project_by_source.ch4"])[1:]:
        office.main.locator(f"a[href$='figure={name.replace('/', '%2F')}']").first.click()
        references.append(trace["equations"][figures[name]["equation"]]["reference"])
        office.main.shows(references[-1])
    return references


def test_a_verifier_is_offered_no_way_to_change_anything(site, signed_in):
    site.send(reading := vent())
    office = signed_in(site, "verifier", f"readings/{reading['id']}")
    office.heading_is("Vent · A001")
    expect(office.main.get_by_role("button")).to_have_count(0)
    expect(office.menu.link(re.compile("Phones|People|Integrations|Import"))).to_have_count(0)

    for page, content in [("Rounds", "No rounds yet"), ("Reports", "No reports yet")]:
        office.menu.follow(page)
        office.shows(content)
        expect(office.main.get_by_role("button")).to_have_count(0)

    office.open(f"p/{site.id}/setup/site")
    expect(office.group("Zones, row 1").field("Area (m²)")).to_be_disabled()
    expect(office.main.get_by_role("button")).to_have_text(["+", "−", "Next step"])
    office.open(f"p/{site.id}/people")
    office.shows("This page is for managers")


def test_the_history_says_what_a_change_to_the_set_up_changed(empty_site, signed_in):
    zones = empty_site.project.model_dump(mode="json")["zones"]
    empty_site.change(zones=[zones[0] | {"waste_t": 70000}])
    office = signed_in(empty_site, "verifier", "history")
    office.row("Changed the set-up").press("Details")
    expect(office.dialog.get_by_role("listitem")).to_have_text(["Zones › 1 › Waste (t): 60,800 → 70,000"])
