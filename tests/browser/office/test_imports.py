"""The upload page: from a file as it was saved to readings in the ledger."""

import pytest
from playwright.sync_api import expect

from tests.browser.office.sites import FIRST_QUARTER
from tests.files.logs import smart_chamber
from tests.files.reading import xlsx

EXPORT = (
    "Well ID,Date/Time,CH4 %,Temperature,Velocity (ft/min),Pressure (kPa),Well Pres.\n"
    "a001,2/3/2025 8:05 AM,2.5,104,30,100.8,-3.5\n"
    "a002,2/3/2025 8:20 AM,<0.1,95,25,100.8,-2\n"
    "<b id=injected>,2/3/2025 8:35 AM,3,99,28,100.8,-2\n"
)
CLEAN = (
    "well,taken_at,velocity_m_s,ch4_pct,gas_temp_c,pressure_hpa\n"
    "A001,2025-02-13T08:00,0.2,2.5,40,1008\nA002,2025-02-13T08:10,0.2,3.5,40,1008\n"
)


def stored(site, *fields):
    return [
        tuple(getattr(each, name) for name in fields)
        for each in site.client.capture.dossier(site.id).readings
    ]


def test_a_manager_settles_a_file_skips_its_bad_row_and_need_not_be_asked_again(empty_site, signed_in):
    office = signed_in(empty_site, "manager")
    office.menu.follow("Import files")
    assert office.download(office.link("Template workbook")).startswith(b"PK")
    office.upload("Choose files", "february.csv", EXPORT.encode())

    office.card("2 things to settle").shows("'2/3/2025 8:05 AM' may be day-first or month-first")
    expect(office.button("Import")).to_be_disabled()
    flaws = office.flaws()
    office.card("2 things to settle").fill({"Order of day and month": "month-first"})
    office.card("1 thing to settle").fill({"Unit": "°F"})

    office.card("february.csv").row("°F to °C").shows("104", "40")
    office.card("1 bad row").row("Well ID").shows("4", "The project has no well '<b id=injected>'")
    expect(office.button("Import")).to_be_disabled()
    assert flaws + office.flaws() == []
    assert stored(empty_site) == []

    office.press("Save the mapping")
    office.dialog.fill({"Name": "Analyser"})
    office.dialog.press("Save")
    office.field("Import without the bad row").check()
    office.press("Import")

    office.card("Imported").shows("1 bad row was skipped")
    assert stored(empty_site, "well", "gas_temp_c", "ch4_pct") == [("A001", 40, 2.5), ("A002", 35, 0.1)]
    assert office.download(office.card("Past imports").link("february.csv")) == EXPORT.encode()
    assert office.flaws() == []

    office.upload("Choose files", "mended.csv", EXPORT.replace("<b id=injected>", "A003").encode())
    office.card("mended.csv").shows("read with the mapping “Analyser”")
    office.press("Import")
    office.card("Past imports").shows("mended.csv")
    assert [f"{moment:%F}" for (moment,) in stored(empty_site, "taken_at")] == ["2025-02-03"] * 3

    office.card("Saved mappings").press("Remove")
    office.dialog.press("Remove")
    expect(office.card("Saved mappings").it).to_have_count(0)


@pytest.mark.slow
def test_columns_are_mapped_by_hand_several_onto_one_and_a_sheet_is_left_out(empty_site, signed_in):
    sheets = {
        "Bombas": [["Día", "Norte", "Sur"], ["2025-02-13", 10, 5.5]],
        "Notas": [["Turno", "Firma"], ["a", "b"]],
    }
    office = signed_in(empty_site, "manager", "imports")
    office.upload("Choose files", "gasto.xlsx", xlsx(sheets))

    office.card("gasto.xlsx, sheet Notas").fill({"Table": "-"})
    pumps = office.card("gasto.xlsx, sheet Bombas")
    pumps.fill({"Table": "fuel", "Read Día as": "date", "Read Norte as": "litres", "Read Sur as": "litres"})
    pumps.fill({"Fuel, for all rows": "Diesel"})
    office.page.keyboard.press("Tab")
    pumps.row("Norte").shows("2 columns added up", "15.5")
    office.press("Import")

    office.card("Imported").shows("Fuel")
    assert stored(empty_site, "fuel", "litres") == [("diesel", 15.5)]


def test_an_instruments_file_needs_its_zone_and_is_not_sent_once_it_has_changed(
    empty_site, signed_in, tmp_path
):
    path = tmp_path / "survey.json"
    path.write_text(smart_chamber())
    office = signed_in(empty_site, "manager", "imports")
    office.field("Choose files").set_input_files(path)
    office.fill({"Zone, for all rows": "A"})
    office.page.keyboard.press("Tab")
    office.card("1 thing to check").shows("The instrument gave no flux for 7-2")

    path.write_text(smart_chamber(fitted_points=[34]))
    office.press("Import")
    office.shows("“survey.json” has changed or moved since it was chosen.")
    office.field("Add files").set_input_files(path)
    expect(office.card("1 thing to check").it).to_have_count(0)
    office.press("Import")

    office.card("Imported").shows("Flux box series")
    assert stored(empty_site, "zone", "point") == [("A", "7")]


@pytest.mark.slow
def test_a_changed_row_is_offered_as_a_correction(empty_site, signed_in):
    empty_site.client.imports.import_files(empty_site.id, {"vents.csv": CLEAN.encode()})
    office = signed_in(empty_site, "manager", "imports")
    office.upload("Choose files", "vents.csv", CLEAN.replace("3.5", "5.3").encode())

    office.card("1 changed row").shows("vents.csv · row 3", "Methane: 3.5 → 5.3")
    office.shows("There is nothing new to store.")
    office.fill({"What to do with row 3": "correct", "Reason for the corrections": "Digits swapped."})
    assert office.flaws() == []
    office.press("Import")

    office.card("Imported").shows("Corrected")
    assert stored(empty_site, "ch4_pct", "reason") == [(2.5, None), (5.3, "Digits swapped.")]


def test_a_wrong_unit_is_mended_by_reading_the_file_again_and_a_wrong_file_is_withdrawn(site, signed_in):
    before = site.result(FIRST_QUARTER)["reductions_tco2e"]
    office = signed_in(site, "manager", "imports")
    office.upload(
        "Choose files", "pumps.csv", b"date,fuel,Amount (l)\n2025-02-13,diesel,100\n2025-02-14,diesel,200\n"
    )
    office.card("What the import will do").shows("The days that are ready to report", "Ready to report")
    office.press("Import")

    office.card("Past imports").row("pumps.csv").press("Read again")
    office.shows("Was it imported in a wrong unit?")
    office.fill({"Unit of Amount (l)": "m³"})
    office.card("2 changed rows").shows("This file was imported before")
    office.fill({"Reason for the corrections": "The pump counts cubic metres."})
    office.press("Import")
    office.card("Imported").shows("Corrected")
    assert [each.litres for each in site.client.capture.dossier(site.id).readings[-2:]] == [100_000, 200_000]

    office.card("Past imports").button("Withdraw").last.click()
    office.dialog.shows("2 readings stop counting.", "Ready to report")
    office.dialog.fill({"Reason": "Another site's pumps."})
    assert office.flaws() == []
    office.dialog.press("Withdraw the import")

    office.card("Past imports").shows("Withdrawn", "Another site's pumps.", "0 of 2 count")
    assert site.result(FIRST_QUARTER)["reductions_tco2e"] == before
