"""What a form asks about its instruments, its age, and what is recorded already."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.field.phone import KIT, VENT, jpeg
from tests.browser.field.sites import ALWAYS

GAS = {name: value for name, value in VENT.items() if name != "pressure_hpa"}


def expect_question(phone, text):
    phone.save_button.click()
    expect(phone.page.get_by_role("dialog")).to_contain_text(text)


def test_instruments_fit_their_form_and_are_checked_on_the_way(phone, site):
    phone.record_vent(gas_instrument="ANEMO-1")
    types = {"ANEMO-1": "flow_meter", "GAS-1": "gas_analyser", "FID-1": None}
    listed = [
        {"id": id, "type": one, "max_error_pct": 3, "calibrations": [ALWAYS]} for id, one in types.items()
    ]
    site.change(instruments=listed)
    phone.sync()
    phone.go_offline()

    phone.open_form("vent")
    analyser = phone.field("gas_instrument")
    expect(analyser.locator("option")).to_have_text(["Choose…", "GAS-1", "FID-1", "A spare, not listed"])
    expect(analyser).to_have_value("")
    analyser.select_option(label="A spare, not listed")
    phone.fill(**GAS, gas_instrument="SN 77")
    phone.save(despite="SN 77 is not listed. Until the office adds it, its values will be moved 3%")
    expect(analyser).to_have_value("SN 77")
    phone.fill(**GAS, gas_instrument="gas 1")
    expect_question(phone, "“gas 1” is new")
    phone.button("Use “GAS-1”").click()
    expect(phone.saved).to_be_visible()

    phone.page.get_by_role("link", name="GAS-1 has no check today").click()
    expect(phone.field("unit")).to_have_value("%")
    # In floats, this is a hair over 3%.
    phone.fill(true_value=2.5, shown_at_zero=0, shown=2.575)
    expect(phone.text("Passed: off by 3%, within 3%")).to_be_visible()
    phone.fill(shown_at_zero=-0.1)
    expect(phone.text("Failed: off by 4%, over 3%")).to_be_visible()
    phone.save(despite="will be moved that much against the project")
    expect(phone.text("GAS-1 failed its check")).to_be_visible()

    phone.begin_vent()
    expect(phone.text("GAS-1 has no check today")).to_be_hidden()
    expect_question(phone, "GAS-1 failed its check on")
    phone.button("Check again").click()
    phone.open("/new/check/GAS-1")
    expect(phone.field("true_value")).to_have_value("2.5")
    phone.fill(shown=2.5)
    phone.save_button.click()
    expect(phone.field("ch4_pct")).to_have_value("3.6")
    expect(phone.text("GAS-1 passed its check")).to_be_visible()
    phone.save()
    expect(phone.saved).to_have_text("Saved: A001")

    phone.go_online()
    phone.expect_state("All sent")
    named = [one["gas_instrument"] for one in site.readings(kind="vent")]
    assert named == ["ANEMO-1", "SN 77", "GAS-1", "GAS-1"]
    assert [one["shown"] for one in site.readings(kind="check")] == [2.575, 2.5]


def test_conditions_go_stale_and_a_late_save_asks_which_time_holds(phone):
    phone.go_offline()
    start = datetime.now(UTC)

    def wait_until_minute(minute):
        phone.set_clock(start + timedelta(minutes=minute))

    phone.record_vent(wind_m_s=1)
    wait_until_minute(50)
    phone.fill(**GAS)
    phone.save()

    # Carried over 20 minutes ago, and typed 70 minutes ago.
    wait_until_minute(70)
    expect(phone.field("pressure_hpa")).to_have_accessible_description("Read it again. It was 1008.")
    phone.fill(**GAS, pressure_hpa=1007)
    phone.save(despite="Wind is empty")

    phone.fill(**GAS)
    wait_until_minute(380)
    phone.fill(rh_pct=90)
    expect_question(phone, "When was this measured?")
    phone.page.get_by_role("button", name="Then:").click()
    expect(phone.saved).to_be_visible()

    phone.fill(**VENT | KIT)
    wait_until_minute(9 * 24 * 60)
    phone.save_button.click()
    phone.page.get_by_role("button", name="Now:").click()
    expect(phone.field("pressure_hpa")).to_have_accessible_description("This is needed.")
    phone.fill(pressure_hpa=1001)
    phone.save(despite="with ANEMO-1 and GAS-1")

    readings = [entry["reading"] for entry in phone.stored("entries")]
    assert [one["pressure_hpa"] for one in readings] == [1008, 1008, 1007, 1007, 1001]
    minutes = [(datetime.fromisoformat(one["taken_at"]) - start) / timedelta(minutes=1) for one in readings]
    assert [round(minute, -1) for minute in minutes[1:]] == [50, 70, 70, 9 * 24 * 60]


def test_slips_in_a_mean_a_core_and_a_meter_are_asked_about(new_phone, site):
    site.open_round("vent")
    phone = new_phone().enrol(site)
    phone.page.get_by_role("link", name="Measure", exact=True).click()
    phone.fill(**VENT | KIT | {"ch4_pct": 2.7, "ch4_pct#2": 7.2, "ch4_pct#3": 2.8})
    phone.save(despite="Methane is 2.7, 7.2 and 2.8")

    phone.open_form("core")
    phone.fill(zone="A", sample="C1", depth_m=18, tube_diameter_mm=50, subsample_depths_m=2)
    phone.fill(**{"subsample_depths_m#2": 16})
    expect(phone.text("an inner tube of 70 mm or more")).to_be_visible()
    phone.save(despite="14 m of the core has no sub-sample")
    phone.fill(sample="C1")
    expect_question(phone, "Sample C1 was recorded already")
    phone.button("Check again").click()

    phone.open_form("meter")
    phone.fill(meter="Main", register_kwh=48210, date="2025-03-01")
    phone.save()
    for day, kwh, question in [
        ("2025-03-01", 48210, "Main has a reading for 1 Mar 2025 already"),
        ("2025-04-01", 4821, "so it would have run backwards"),
        ("2025-02-01", 48300, "so it would have run backwards"),
        ("2025-04-01", 483000, "a digit too many"),
    ]:
        phone.fill(register_kwh=kwh, date=day)
        expect_question(phone, question)
        phone.button("Check again").click()
    phone.fill(meter="main", register_kwh=48300)
    phone.save_button.click()
    phone.button("Use “Main”").click()
    expect(phone.saved).to_have_text("Saved: Main")

    expect(phone.page.get_by_label("Add a photo")).to_have_attribute("capture", "environment")
    phone.attach(jpeg("grey"))
    expect(phone.page.get_by_role("img", name="Photo")).to_be_visible()
    phone.open("/new")
    expect(phone.page.get_by_role("link", name="Not saved yet: Meter")).to_contain_text("1 photo")
