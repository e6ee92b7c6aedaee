"""Every screen, once: markup stays text, axe-core finds nothing serious, and it fits a phone."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER, Site, photo, vent
from tests.support.reports import case

MARKUP = "<b id=injected>x</b>"


@pytest.fixture
def marked_site(installation):
    """Markup in every name and note that the office shows."""
    dossier = case("aeration-small")
    project = dossier.project.model_dump(mode="json")
    corners = [
        [101.5999, 3.1999],
        [101.6006, 3.1999],
        [101.6006, 3.2006],
        [101.5999, 3.2006],
        [101.5999, 3.1999],
    ]
    site = Site(
        installation,
        readings=False,
        name=MARKUP,
        zones=[project["zones"][0] | {"zone": MARKUP, "outline": {"coordinates": [corners]}}],
        wells=[
            well | {"zone": MARKUP, "well": well["well"].replace("A001", MARKUP)} for well in project["wells"]
        ],
        instruments=[*project["instruments"], {"id": MARKUP, "max_error_pct": 1}],
        deviations=[{"code": "quarter_incomplete", "quarter": "2026-Q1", "reason": MARKUP}],
    )
    renamed = {("zone", "A"), ("well", "A001")}
    site.send(
        *(
            {key: MARKUP if (key, str(value)) in renamed else value for key, value in columns.items()}
            for columns in (
                reading.model_dump(mode="json", exclude_none=True) for reading in dossier.readings
            )
        )
    )
    return site


def test_every_screen_keeps_markup_as_text_and_passes_axe_at_both_widths(marked_site, signed_in):
    site, capture = marked_site, marked_site.client.capture
    capture.enrol(capture.create_enrolment(site.id, MARKUP).code)
    site.call("POST", "capture", "tokens", json={"name": MARKUP, "role": "verifier"})
    opened = site.call(
        "POST", "capture", "rounds", json={"kind": "vent", "period": FIRST_QUARTER, "assigned_to": [MARKUP]}
    )
    evidence = {
        "photos": [capture.put_photo(site.id, photo()).sha256],
        "position": {"lat": 3.2, "lon": 101.6},
    }
    first = vent(well=MARKUP, note=MARKUP, gas_instrument=MARKUP, **evidence)
    site.send(first, second := first | vent(well=MARKUP, corrects=first["id"], reason=MARKUP))

    office = signed_in(site, "manager", name=MARKUP)
    routes = ["", "setup/site", "setup/instruments", "setup/deviations", "rounds", f"rounds/{opened['id']}"]
    routes += ["phones", "readings", f"readings/{second['id']}", f"wells/{quote(MARKUP, safe='')}", "figures"]
    routes += ["review"]
    routes += ["figures?figure=baseline_tco2e", "history", "people", "integrations", "reports", "exports"]
    flaws = []
    for route in routes:
        office.open(f"p/{site.id}/{route}")
        office.menu.shows(MARKUP)
        flaws += office.flaws()
        expect(office.get_by_role("alert")).to_have_count(0)
        expect(office.locator("#injected")).to_have_count(0)
    assert flaws == []

    office.open(f"p/{site.id}/rounds/{opened['id']}")
    office.locator(".leaflet-interactive").first.hover()
    expect(office.get_by_role("tooltip")).to_have_text(MARKUP)


def test_a_service_that_is_down_is_named_and_the_rest_goes_on(site, signed_in):
    office = signed_in(site, "manager", "readings")
    problem = {
        "title": "Service Unavailable",
        "status": 503,
        "detail": "the reporting service is not answering",
    }
    office.page.route("**/reporting/**", lambda route: route.fulfill(status=503, json=problem))
    office.menu.follow("Dashboard")
    office.shows("The reporting service is not answering.", "Vent round: not opened yet")

    office.page.unroute("**/reporting/**")
    office.press("Try again")
    # The year's first days lack their rounds and their electricity bill. The year before is whole.
    credits = site.result({"from": "2025-01-01", "to": "2025-12-31"})["creditable_tco2e"]
    office.shows("The records of 2026-Q1 are not complete yet", f"31 Dec 2025, earn {credits} credits")


def test_the_dashboard_warns_before_a_certificate_lapses(empty_site, signed_in):
    office = signed_in(empty_site, "manager", now="2026-04-21T03:00:00Z")
    to_do = office.card("To do").get_by_role("listitem").filter(has_text="Calibrate GAS-1")
    expect(to_do).to_contain_text("10 days left")


@pytest.mark.parametrize(
    ("service", "path"),
    [("capture", "/capture/v1/me"), ("calculation", "/calculations"), ("reporting", "/what-if")],
)
@pytest.mark.slow
def test_the_api_reference_lists_a_services_routes_from_this_host_alone(
    installation, new_office, service, path
):
    # Swagger UI waits for the clock to move on before it draws a route.
    office = new_office(installation, now=None)
    office.page.goto(f"{installation.url}/docs/?service={service}")
    office.get_by_role("button").filter(has_text=path).first.click()
    office.shows("Try it out")
