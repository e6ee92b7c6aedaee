from playwright.sync_api import expect

from tests.browser.office.sites import Site
from tests.reporting.pdfs import text_of
from tests.reporting.projects import Q1, days, diesel, ready


def test_a_small_change_is_accepted_and_a_report_of_the_wrong_days_withdrawn(installation, signed_in):
    site = Site(installation)
    reporting = site.client.reporting
    issued = ready(reporting, reporting.issue(site.id, Q1))
    site.send(diesel("2025-02-01", 120))
    office = signed_in(site, "manager", f"reports/{issued.id}")

    office.press("Accept the change")
    office.dialog.shows("Reductions change by −0.3", "taken from the next period")
    office.dialog.fill({"Reason": "A late receipt"})
    office.dialog.press("Accept")
    office.shows("This report is issued")
    office.card("Changes that were accepted as immaterial").shows("A late receipt", "−0.3")

    draft = ready(reporting, reporting.draft(site.id, days("2025-01-01", "2025-06-30")))
    printed = " ".join(text_of(reporting.pdf(draft.id)).split())
    assert "change accepted" in printed
    assert "A late receipt" in printed
    office.open(f"p/{site.id}/reports/{draft.id}")
    office.shows("This draft can't be issued as things stand")
    expect(office.button("Issue this report")).to_have_count(0)
    office.follow("Monitoring report 1, version 1")
    office.press("Withdraw this report")
    office.dialog.fill({"Reason": "The half year was meant"})
    assert office.flaws() == []
    office.dialog.press("Withdraw")
    office.shows("This report is withdrawn", "Reason: The half year was meant")

    checks = {each.code: each for each in reporting.verify(reporting.pdf(issued.id)).checks}
    assert [code for code, each in checks.items() if each.status == "failed"] == ["server"]
    for said in ("was withdrawn", "by Manager", "The half year was meant"):
        assert said in checks["server"].message
    office.open(f"p/{site.id}/reports/{draft.id}")
    expect(office.button("Issue this report")).to_be_visible()
