"""A number is typed in the unit that its instrument shows, and one that looks like a slip is asked about."""

import gzip
import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.field.link import Reply
from tests.browser.field.phone import BOX, KIT, VENT
from tests.browser.field.sites import ALWAYS, Site, project

SCALE = {"instrument": "SCALE-1"}


@pytest.fixture
def plant(admin):
    instruments = [{"id": "SCALE-1", "max_error_pct": 2, "calibrations": [ALWAYS]}]
    return Site.create(admin, project("compost", instruments=instruments))


def unit(phone, name):
    return phone.page.get_by_label(f"Unit of {name}", exact=True).first


def asked(phone, question):
    phone.save_button.click()
    dialog = phone.page.get_by_role("dialog")
    expect(dialog).to_contain_text(question)
    return dialog


def take(phone, question, symbol):
    asked(phone, question).get_by_role("button", name=f"Take it as {symbol}", exact=True).click()
    expect(phone.saved).to_be_visible()


def test_a_truck_in_kilograms_takes_one_tap_and_the_next_ticket_takes_none(new_phone, plant):
    phone = new_phone().enrol(plant)
    phone.open_form("delivery")
    phone.fill(gross_t=24_500, tare_t=9_100, ticket="T-1", **SCALE)
    take(phone, re.compile(r"Gross weight is 24,500\st, and is seldom above .* Kilograms"), "kg")

    phone.page.reload()
    expect(unit(phone, "Net weight")).to_have_value("kg")
    phone.fill(tonnes=14_200, ticket="T-2")
    phone.save()
    phone.expect_state("All sent")
    phone.sync()

    phone.open_form("delivery")
    phone.fill(gross_t=23.5, tare_t=9, ticket="t-1")
    dialog = asked(phone, "Ticket t-1 was recorded already")
    dialog.get_by_role("button", name="Take it as t", exact=True).click()
    phone.button("Check again").click()
    phone.fill(ticket="T-3")
    phone.save()

    phone.expect_state("All sent")
    first, second, third = plant.readings()
    assert (first["gross_t"], first["tare_t"], second["tonnes"], third["tare_t"]) == (24.5, 9.1, 14.2, 9)
    assert first["entered"] == {"gross_t": "24500 kg", "tare_t": "9100 kg"}
    assert not third.get("entered")
    assert [one["flags"] for one in (first, second, third)] == [[]] * 3


def test_slips_at_a_well_are_asked_about_by_name(phone, site):
    phone.begin_vent(gas_temp_c=104)
    take(phone, "Degrees Fahrenheit?", "°F")
    phone.begin_vent(ch4_pct=0.035, gas_temp_c=102)
    take(phone, "A fraction, and not per cent?", "fraction")

    phone.begin_vent(ch4_pct=3.4, gas_temp_c=102, pressure_hpa=100.8)
    phone.save_button.click()
    expect(phone.field("ch4_pct")).to_have_accessible_description(re.compile(r"can't be above 1\sfraction"))
    phone.button("Take it as %").click()
    phone.button("Take it as kPa").click()
    phone.save()

    expect(phone.field("pressure_hpa")).to_have_value("100.8")
    phone.fill(ch4_pct=0, velocity_m_s=0, gas_temp_c=100, taken_at="2142-02-10T08:00")
    expect(asked(phone, "If it could not be read")).to_contain_text("is in the future. Is the year right?")
    phone.button("Yes, save").click()

    phone.expect_state("All sent")
    expect(phone.saved).to_be_visible()
    phone.sync()
    readings = site.readings()
    assert [one["ch4_pct"] for one in readings] == [3.6, 3.5, 3.4, 0]
    assert (readings[0]["gas_temp_c"], readings[2]["pressure_hpa"]) == (40, 1008)
    assert ["outlier" in one["flags"] for one in readings] == [False, False, False, True]


def test_a_mean_of_three_keeps_its_unit_in_a_draft_and_in_a_correction(phone, site):
    opened = site.open_round("vent")
    phone.sync()
    phone.open(f"/round/{opened['id']}/0")
    unit(phone, "Methane").select_option("ppm")
    unit(phone, "Gas temperature").select_option("°F")
    typed = {"ch4_pct": "3000", "ch4_pct#2": "3100", "ch4_pct#3": "3300", "gas_temp_c": "98"}
    phone.fill(**VENT | KIT | typed)
    phone.wait_for_draft(**typed | KIT)
    phone.page.evaluate("localStorage.removeItem('fluxledger.units')")
    phone.page.reload()
    expect(unit(phone, "Methane")).to_have_value("ppm")
    expect(phone.text("explosive")).to_be_hidden()
    phone.save()

    phone.correct("Vent A001", velocity_m_s=0.3, reason="Misread")
    phone.correct("Vent A001", gas_temp_c=95, reason="Misread again")
    phone.expect_state("All sent")
    first, second, third = site.readings(status="all")
    assert first["entered"] == {"ch4_pct": "mean of 3000, 3100, 3300 ppm", "gas_temp_c": "98 °F"}
    assert first["ch4_pct"] == pytest.approx(0.94 / 3)
    for name in ("ch4_pct", "gas_temp_c", "entered"):
        assert second[name] == first[name]
    assert (third["gas_temp_c"], third["entered"]["gas_temp_c"]) == (35, "95 °F")


def test_a_flux_box_takes_its_volume_in_litres_and_its_series_in_the_analysers_unit(phone, site):
    phone.open_form("chamber")
    phone.fill(zone="A", point="P1", **BOX | {"volume_m3": 40})
    phone.close_box()
    unit(phone, "Methane").select_option("ppb")
    phone.field("ch4_ppm").focus()
    phone.read_box({30 * n: 2_000 + 1_500 * n for n in range(6)})
    take(phone, re.compile(r"The box's height is 200\sm.* Litres\?"), "L")

    expect(phone.field("volume_m3")).to_have_value("40")
    phone.expect_state("All sent")
    [box] = site.readings()
    assert (box["volume_m3"], box["ch4_ppm"], box["flags"]) == (0.04, [2, 3.5, 5, 6.5, 8, 9.5], [])
    assert box["entered"] == {"volume_m3": "40 L", "ch4_ppm": "2000, 3500, 5000, 6500, 8000, 9500 ppb"}


def test_a_pack_of_an_earlier_release_offers_no_units_and_a_remembered_one_is_not_used(new_phone, site):
    def serve_an_older_pack(request):
        reply = request.forward()
        if not request.path.endswith("/field") or reply.status != 200:
            return reply
        pack = json.loads(gzip.decompress(reply.body))
        del pack["other_units"], pack["expected_days"], pack["thresholds"]["ranges"]
        del pack["thresholds"]["falls"]
        return Reply(200, json.dumps(pack).encode(), {"content-type": "application/json"})

    phone = new_phone()
    phone.page.add_init_script("""localStorage["fluxledger.units"] = '{"vent": {"gas_temp_c": "°F"}}'""")
    phone.link.rule = serve_an_older_pack
    phone.enrol(site).record_vent()
    expect(unit(phone, "Gas temperature")).to_be_hidden()
    phone.begin_vent(ch4_pct=36)
    phone.save(despite="far from the last")
    phone.expect_state("All sent")
    assert [one["gas_temp_c"] for one in site.readings()] == [35, 35]
