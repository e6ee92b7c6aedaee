"""What the field reports on a bad day reaches a manager, who accepts or rejects a well."""

from uuid import uuid4

from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER


def sent(site, kind, **values):
    reading = {"id": str(uuid4()), "kind": kind, "taken_at": "2025-02-03T09:00:00", **values}
    site.send(reading)
    return reading["id"]


def test_a_reported_well_is_accepted_once_though_two_managers_try_and_another_is_rejected(site, signed_in):
    listed = site.project.wells
    position = {"lat": listed[0].lat + 0.00013, "lon": listed[0].lon, "accuracy_m": 4}
    sent(site, "unmeasured", instead_of="vent", well="A002", cause="no_access")
    found = sent(site, "unmapped_well", label="a001", zone="A", diameter_m=0.15, position=position)
    pipe = sent(site, "unmapped_well")
    office, rival = signed_in(site, "manager"), signed_in(site, "manager", f"readings/{found}")

    office.card("To do").shows("1 stop could not be measured", "A002: No access", "Accept or reject a well")
    office.open(f"p/{site.id}/readings/{found}")
    office.shows("The nearest listed well is A004, 13 m away.")
    office.press("Accept as a new well")
    office.dialog.press("Show the effect")
    office.dialog.shows("Another well is named a001.")
    office.dialog.fill({"Name": "X1", "Inner diameter (m)": 150})
    office.dialog.press("Show the effect")
    office.dialog.shows("less than or equal to 5", "Mend what is marked above.")
    rival.press("Accept as a new well")
    for manager, name in ((office, "X1"), (rival, "X2")):
        manager.dialog.fill({"Name": name, "Inner diameter (m)": 0.15})
        manager.dialog.press("Show the effect")
        manager.dialog.fill({"Reason": "Drilled in 2024."})
    office.dialog.shows("2025-Q1 is incomplete, and earns nothing: 1 well unread (X1)")
    office.dialog.press("Add well X1")
    office.shows("Accepted: this is well X1")
    rival.dialog.press("Add well X2")
    rival.dialog.shows("accepted, rejected or corrected meanwhile")
    *_, added = wells = site.project.wells
    assert (len(wells), added.well, added.lat) == (len(listed) + 1, "X1", position["lat"])

    office.open(f"p/{site.id}/readings/{pipe}")
    office.shows("The phone had no position.")
    office.press("Reject")
    office.dialog.fill({"Reason": "A leachate pipe."})
    office.dialog.press("Reject")
    office.shows("This reading is excluded")
    expect(office.button("Accept as a new well")).to_be_hidden()
    assert "unmapped_well" not in {each["code"] for each in site.result(FIRST_QUARTER)["findings"]}

    office.open(f"p/{site.id}/wells/A002")
    office.card("When it could not be measured").shows("No access")
