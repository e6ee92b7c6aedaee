from playwright.sync_api import expect

from tests.browser.office.sites import vent

REASON = "Reason, for the verifier"


def test_a_manager_renames_a_well_and_mends_a_misspelt_instrument(empty_site, signed_in):
    empty_site.send(vent(), vent(gas_instrument="GAS1"))
    office = signed_in(empty_site, "manager", "setup/site")
    row = office.group("Wells, row 1")
    row.fill({"Inner diameter (m)": 0.2})
    office.press("Rename well A001")
    office.dialog.shows("Save or discard your other changes first.")
    office.dialog.press("Cancel")
    office.press("Discard")

    office.press("Rename well A001")
    office.dialog.shows("2 readings go with it.")
    office.dialog.fill({"New name": "A002", REASON: "As on the drawing."})
    office.dialog.press("Rename")
    office.dialog.shows("Another well is named 'A002'")
    office.dialog.fill({"New name": "North 1"})
    office.dialog.press("Rename")
    office.shows("A001 is now North 1.")
    expect(row.field("Name")).to_have_value("North 1")

    office.open(f"p/{empty_site.id}/setup/instruments")
    office.shows("GAS1: 1 reading")
    office.press("Give them a listed name")
    office.dialog.fill({"The instrument that was used": "GAS-1", REASON: "There is only one analyser."})
    office.dialog.press("Correct them")
    office.shows("1 reading now names GAS-1.")
    readings = empty_site.client.capture.readings(empty_site.id)
    assert [(each.well, each.gas_instrument) for each in readings] == [("North 1", "GAS-1")] * 2


def test_an_archived_project_leaves_the_list_and_comes_back(empty_site, signed_in):
    office = signed_in(empty_site, "manager", "setup")
    office.press("Archive")
    office.dialog.fill({REASON: "It was a trial."})
    office.dialog.press("Archive")
    office.shows("This project is archived")
    expect(office.field("Time zone")).to_be_disabled()
    assert office.flaws() == []

    office.open("")
    office.shows("All your projects are archived.")
    office.press("Show 1 archived project")
    office.main.get_by_role("link").filter(has_text="Archived").click()
    office.press("Bring it back")
    office.dialog.fill({REASON: "It goes on."})
    office.dialog.press("Bring it back")
    office.shows("The project is back.")
    expect(office.main.it).not_to_contain_text("This project is archived")
