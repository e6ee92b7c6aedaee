"""A flux box's series is timed, drawn and judged as it is taken."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from fluxledger_calculation.engine import chamber_fluxes
from fluxledger_schemas.review import StoredReading
from tests.browser.field.phone import BOX
from tests.support.processes import wait_until


def begin_at_first_point(phone, site):
    opened = site.open_round("surface")
    phone.enrol(site).page.get_by_role("link", name="Measure", exact=True).click()
    phone.fill(**BOX)
    return opened["plan"]["stops"]


def test_the_timer_outlives_a_killed_browser_and_the_flux_shown_is_the_engines(killable_phone, site):
    phone = killable_phone
    stops = begin_at_first_point(phone, site)
    phone.wait_until_cached()
    phone.close_box()
    phone.read_box({0: 2.1, 30: 14, 62: 25})
    expect(phone.text("Next value in 0:28")).to_be_visible()
    wait_until(lambda: len(phone.stored("drafts")[0]["series"]) == 4, "the draft")

    phone.link.is_up = False
    phone.restart()
    phone.wind_to(125)
    expect(phone.page.get_by_role("timer")).to_have_text("2:05")
    expect(phone.text("Sound is off until you tap")).to_be_visible()
    phone.field("ch4_ppm").tap()
    expect(phone.text("Sound is off until you tap")).to_be_hidden()
    phone.read_box({125: 52, 150: 59, 180: 74})

    expect(phone.text("Good fit")).to_be_visible()
    shown = [float(phone.page.locator(f"[data-figure={name}]").inner_text()) for name in ("flux", "r2")]
    phone.link.is_up = True
    phone.save()
    expect(phone.page.get_by_role("heading", level=1)).to_have_text(stops[1]["name"])
    phone.sync()
    [stored] = site.readings()
    assert (stored["point"], stored["elapsed_s"]) == (stops[0]["name"], [0, 30, 62, 125, 150, 180])
    assert datetime.fromisoformat(stored["taken_at"]) == phone.closed_at
    [flux] = chamber_fluxes([StoredReading(**stored).reading]).series
    assert shown == pytest.approx([flux.ch4_flux_mg_m2_s, flux.ch4_r2], rel=5e-3)


def test_a_leaking_box_is_redone_on_the_spot_and_a_flat_one_is_a_result(new_phone, site):
    phone = new_phone()
    phone.page.add_init_script("delete Navigator.prototype.wakeLock; navigator.audioSession = {}")
    begin_at_first_point(phone, site)
    phone.close_box()
    phone.read_box({0: 2, 30: 30, 60: 41, 90: 28, 120: 19, 150: 22})
    expect(phone.text("Check the seal")).to_be_visible()
    expect(phone.text("This phone may lock its screen")).to_be_visible()
    assert phone.page.evaluate("navigator.audioSession.type") == "playback"
    phone.save_button.click()
    expect(phone.page.get_by_role("dialog")).to_contain_text("The box may leak")
    phone.button("Check again").click()

    phone.page.once("dialog", lambda question: question.accept())
    phone.button("Start again").click()
    phone.close_box()
    phone.read_box({0: 9, 30: 8, 60: 7, 90: 6, 120: 5, 150: 4})
    expect(phone.page.locator("[data-figure=flux]")).to_contain_text("-0.0")
    phone.save()

    phone.close_box()
    phone.read_box({0: 2.0, 30: 2.1, 60: 2.0, 90: 1.9, 120: 2.1, 150: 2.0})
    expect(phone.text("No detectable flux")).to_be_visible()
    phone.page.keyboard.type("50000")
    expect(phone.page.get_by_role("alert")).to_have_text("Explosive gas: CH₄ 5 %")
    phone.field("ch4_ppm").fill("")
    phone.save()

    phone.correct("Flux box", reason="Misread", **{"5.ch4_ppm": 2.2})
    phone.expect_state("All sent")
    assert [reading["ch4_ppm"] for reading in site.readings()] == [
        [9, 8, 7, 6, 5, 4],
        [2, 2.1, 2, 1.9, 2.1, 2.2],
    ]
