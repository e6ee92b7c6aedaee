import json
import zipfile
from io import BytesIO

import pytest
from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER, Site, vent

TEXTS = {
    "registry": "A simulated registry",
    "registry_reference": "SIM-1",
    "link": "https://registry.example/SIM-1",
    "host_country": "Malaysia",
    "verification_body": "A simulated verifier",
}


@pytest.mark.slow
def test_an_affected_report_keeps_its_own_figures_and_is_superseded(installation, signed_in):
    site = Site(installation, report=TEXTS)
    issued = site.call("POST", "reporting", "reports", json=FIRST_QUARTER | {"issue": True})
    office = signed_in(site, "manager", f"reports/{issued['id']}")
    records = json.loads(office.download(office.button("Climate Action Data Trust records")))["records"]
    assert records[-1]["fields"]["unitCount"] == issued["creditable_tco2e"]
    listing = signed_in(site, "verifier", "reports")
    listing.row("Monitoring report 1").shows("Issued")

    # A look that fails behind the manager's back leaves the page as it is, and is not the last.
    with office.page.expect_response(lambda response: response.status == 503):
        office.page.route(f"**/reports/{issued['id']}", lambda route: route.fulfill(status=503), times=1)
    office.settle()
    assert office.get_by_text("This report is issued").is_visible()

    site.send(vent(ch4_pct=30))
    loss = issued["reductions_tco2e"] - site.result(FIRST_QUARTER)["reductions_tco2e"]
    listing.row("Monitoring report 1").shows("Affected")
    office.shows("Its data have changed since it was issued", f"Reductions change by −{loss:.1f} tCO₂e")
    assert office.flaws() == []
    office.follow("Trace its figures")
    office.card("From baseline to credits").shows(f"Reductions{issued['reductions_tco2e']:.1f}")

    office.page.go_back()
    office.press("Issue a new version")
    office.dialog.fill({"Reason": "A late reading arrived"})
    office.dialog.press("Issue")
    office.heading_is("Monitoring report 1, version 2")
    office.shows("This report is issued", "Reason: A late reading arrived")
    office.follow("Open the version before")
    office.shows("A newer version has replaced this report")
    expect(office.button("Issue a new version")).to_have_count(0)


def test_a_file_that_is_no_report_is_refused_and_the_project_exports(empty_site, signed_in):
    office = signed_in(empty_site, "verifier", "verify")
    office.upload("Choose a PDF", "notes.pdf", b"no PDF at all")
    expect(office.get_by_role("alert")).to_contain_text("not a PDF")

    office.menu.follow("Exports")
    archive = zipfile.ZipFile(BytesIO(office.download(office.row("folder.zip").link("Download"))))
    assert f"{empty_site.id}/project.toml" in archive.namelist()
