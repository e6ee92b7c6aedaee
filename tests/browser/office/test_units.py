"""The office's forms take other units, and ask about what is unlikely."""

from playwright.sync_api import expect

from tests.browser.office.sites import vent


def test_a_reading_is_added_and_corrected_in_the_units_of_its_sheet(empty_site, signed_in):
    empty_site.send(vent(gas_temp_c=38))
    office = signed_in(empty_site, "manager", "readings")
    office.press("Add a reading")
    dialog = office.dialog
    dialog.fill({"Kind": "vent", "Well": "A001", "Time": "2052-02-03T08:00", "Velocity (m/s)": "0.2"})
    dialog.fill({"Methane (%)": "2.5", "Gas temperature (°C)": "104", "Unit of Air pressure": "kPa"})
    dialog.fill({"Air pressure (kPa)": "100.8"})
    dialog.shows("Degrees Fahrenheit?", "is in the future", "Stored as 1,008")
    assert office.flaws() == []
    dialog.press("Store the reading")
    expect(dialog.field("Yes, it is right as typed").first).to_be_focused()

    dialog.press("Take it as °F")
    dialog.fill({"Time": "2025-02-03T08:00"})
    dialog.press("Store the reading")
    office.heading_is("Vent · A001")

    office.press("Correct")
    expect(dialog.field("Gas temperature (°F)")).to_have_value("104")
    dialog.fill({"Gas temperature (°F)": "212", "Unit of Air pressure": "hPa", "Air pressure (hPa)": "1007"})
    dialog.field("Yes, it is right as typed").check()
    dialog.press("Show the effect")
    dialog.fill({"Reason": "A fire in the waste"})
    dialog.press("Save the correction")
    office.card("History").shows("Corrected by")

    _, added, corrected = empty_site.client.capture.readings(empty_site.id, status="all")
    assert (added.gas_temp_c, added.pressure_hpa) == (40, 1008)
    assert added.entered == {"gas_temp_c": "104 °F", "pressure_hpa": "100.8 kPa"}
    assert (corrected.gas_temp_c, corrected.entered) == (100, {"gas_temp_c": "212 °F"})
