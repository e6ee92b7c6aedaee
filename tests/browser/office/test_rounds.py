"""A round's page says what the phones say."""

from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER, Site, vent
from tests.capture.making import reading


def test_a_rounds_page_has_its_verdict_and_the_reserve_for_a_stop_not_measured(installation, signed_in):
    site = Site(installation, "aeration-sampled", readings=False)
    opened = site.call("POST", "capture", "rounds", json={"kind": "vent", "period": FIRST_QUARTER})
    lost, (called, waiting, *_) = opened["plan"]["stops"][0]["name"], opened["plan"]["reserves"]
    flooded = reading(
        "unmeasured", instead_of="vent", well=lost, cause="flooded", taken_at="2025-01-08T09:00"
    )
    site.send(flooded, vent(well=called["name"]))

    office = signed_in(site, "manager", f"rounds/{opened['id']}")

    office.shows("The quarter does not count yet", "Wells: 1 of the ")
    expect(office.card("Not measured").row(lost).it).to_have_text(f"{lost}Flooded{called['name']}")
    reserves = office.card("Reserves, in order")
    expect(reserves.row(called["name"]).it).to_contain_text("Called")
    expect(reserves.row(waiting["name"]).it).to_contain_text("Not called")
