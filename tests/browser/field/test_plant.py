"""A day at a composting plant: its weighbridge, and its tasks."""

import re
from datetime import UTC, date, datetime, timedelta
from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tests.browser.field.phone import Phone
from tests.browser.field.sites import ALWAYS, Site, project
from tests.browser.field.voiding import void
from tests.support.processes import wait_until

INSTRUMENTS = {"BRIDGE-1": "scale", "O2-1": "oxygen_probe", "GAS-1": "gas_analyser"}


@pytest.fixture
def plant(admin):
    instruments = [
        {"id": name, "type": type_, "max_error_pct": 1, "calibrations": [ALWAYS]}
        for name, type_ in INSTRUMENTS.items()
    ]
    body = project("compost", instruments=instruments)
    body["parameters"]["windrows"] = ["W1", "W2"]
    return Site.create(admin, body)


def store(plant, kind, days_ago=0, **columns):
    """As another phone, or the office, would."""
    when = {"taken_at": (datetime.now(UTC) - timedelta(days=days_ago, minutes=5)).isoformat()}
    reading = {"id": str(uuid4()), "kind": kind, **({} if "date" in columns else when), **columns}
    [receipt] = plant.call("POST", "/readings", json={"readings": [reading]}).json()["results"]
    assert receipt["status"] == "stored", receipt


def link(phone, name):
    return phone.page.get_by_role("link", name=name)


def tap(phone, name):
    phone.page.get_by_role("button", name=name).click()


def begin(phone, direction, **values):
    phone.open("/weighbridge")
    link(phone, re.compile(f"^{direction}$")).click()
    phone.fill(**values)


def expect_totals(phone, waste, compost):
    phone.open("/weighbridge")
    expect(phone.page.locator(".directions .card")).to_have_text(
        [re.compile(rf"{tonnes}\st{loads} loads? today") for tonnes, loads in (waste, compost)]
    )


def test_trucks_wait_side_by_side_through_a_reload_a_second_tab_and_a_night(new_phone, plant):
    phone = new_phone().enrol(plant)
    today = plant.today
    begin(phone, "Waste in", plate="ABC-123", gross_t=24_500)
    phone.button("Keep the ticket open").click()
    phone.button("Take it as kg").click()
    phone.button("Keep the ticket open").click()
    begin(phone, "Compost out", plate="OUT 7", tare_t=6)
    phone.wait_for_draft(plate="OUT 7", tare_t="6")
    phone.page.reload()
    expect(phone.field("tare_t")).to_have_value("6")

    begin(phone, "Waste in", plate="abc 123", gross_t=24_000)
    phone.button("Keep the ticket open").click()
    expect(phone.page.get_by_role("dialog")).to_contain_text("ABC-123 has an open ticket already")
    phone.button("Check again").click()
    phone.page.once("dialog", lambda question: question.accept())
    phone.button("Cancel the ticket").click()
    expect(phone.text("Open tickets (2)")).to_be_visible()
    expect_totals(phone, (0, 0), (0, 0))

    link(phone, "OUT 7").click()
    other_tab = Phone(phone.page.context.new_page(), phone.link)
    other_tab.page.goto(phone.page.url)
    other_tab.fill(gross_t=14.5)
    other_tab.save()
    wait_until(plant.readings, "the ticket")
    other_tab.page.close()
    phone.fill(gross_t=14.5)
    phone.save_button.click()
    expect(phone.page.get_by_role("dialog")).to_contain_text("A load of this weight was saved already")
    phone.button("Check again").click()
    phone.page.once("dialog", lambda question: question.accept())
    phone.button("Cancel the ticket").click()
    expect_totals(phone, (0, 0), (8.5, 1))

    phone.go_offline()
    phone.set_clock(datetime.now(UTC) + timedelta(days=1))
    phone.open("/")
    link(phone, re.compile("ABC-123.*Open since")).click()
    phone.fill(gross_t=24_520, tare_t=9_100, tonnes=15_380)
    expect(phone.page.locator("output")).to_have_text("15,420 kg")
    phone.save_button.click()
    expect(phone.page.get_by_role("alert")).to_contain_text("not the gross weight less the tare")
    phone.fill(tonnes=15_400)
    phone.save(despite="This load counts for")
    expect_totals(phone, (0, 0), (0, 0))

    phone.go_online()
    phone.sync()
    out, waste = plant.readings()
    assert (out["kind"], out["tare_t"], out["gross_t"]) == ("compost", 6, 14.5)
    assert [waste[name] for name in ("plate", "gross_t", "tare_t", "tonnes")] == ["ABC-123", 24.52, 9.1, 15.4]
    assert (waste["day"], waste["instrument"]) == (today, "BRIDGE-1")
    assert phone.stored("drafts") == []


def test_a_known_truck_takes_its_stored_tare_and_the_day_adds_up_with_another_phones(new_phone, plant):
    store(plant, "delivery", 40, plate="OLD-1", gross_t=20, tare_t=8)
    for number in range(5):
        store(
            plant, "delivery", plate="ABC-123", gross_t=19.1 + number, tare_t=9.1, ticket=f"T-00{number + 5}"
        )
    store(plant, "delivery", tonnes=10, ticket="t-005")
    phone = new_phone().enrol(plant)
    phone.go_offline()
    expect_totals(phone, (60, 5), (0, 0))

    begin(phone, "Waste in", plate="c1")
    phone.button("ABC-123").click()
    tap(phone, "Use the stored tare, 9.1")
    phone.page.get_by_label("Unit of Gross weight").select_option("lb")
    phone.fill(gross_t=55_000)
    tap(phone, re.compile("Use the next number, T-010", re.IGNORECASE))
    phone.save()
    expect(phone.saved).to_contain_text("ABC-123, net 34,938 lb")

    phone.fill(plate="abc123")
    tap(phone, "Use the stored tare")
    phone.fill(plate="old 1", gross_t=44_000)
    tap(phone, "Use the stored tare, 17,637")
    phone.save_button.click()
    expect(phone.page.get_by_role("dialog")).to_contain_text("over 30 days")
    phone.button("Check again").click()
    phone.button("Weigh it instead").click()
    phone.fill(tare_t=22_000)
    phone.save(despite="This truck weighed 17,637")
    phone.fill(plate="OLD-1")
    expect(phone.text("Use the stored tare, 22,000")).to_be_visible()
    phone.fill(plate="")
    phone.wait_for_draft(plate="")

    first = phone.stored("entries")[0]["id"]
    phone.open(f"/correct/{first}")
    phone.fill(gross_t=56_000, reason="Misread")
    phone.save_button.click()
    expect(link(phone, "Correct").first).to_be_visible()
    expect_totals(phone, (86.28, 7), (0, 0))

    phone.go_online()
    phone.sync()
    expect_totals(phone, (86.28, 7), (0, 0))
    weighed, corrected = plant.readings()[-2:]
    assert (corrected["plate"], corrected["tare_t"], corrected["tare_stored"]) == ("ABC-123", 9.1, True)
    assert corrected["entered"] == {"gross_t": "56000 lb"}
    assert "tare_stored" not in weighed
    assert phone.stored("drafts") == []

    phone.go_offline()
    begin(phone, "Waste in", plate="NEW-1", gross_t=40_000, tare_t=20_000)
    phone.save()
    expect_totals(phone, (95.352, 8), (0, 0))
    void(phone, "NEW-1", "Void it")
    void(phone, "old 1", "Ask a manager to void it")
    expect_totals(phone, (86.28, 7), (0, 0))
    expect(phone.text("1 load that you asked to void is in the total")).to_be_visible()
    begin(phone, "Waste in", plate="OLD-1")
    expect(phone.text("Use the stored tare")).to_be_hidden()


def test_today_lists_the_methods_duties_and_then_the_plans_until_each_is_done(new_phone, plant):
    def days_on(days):
        return str(date.fromisoformat(plant.today) + timedelta(days=days))

    store(plant, "oxygen", 9, windrow="W1", o2_pct=14)
    store(plant, "meter", date=days_on(-35), meter="M1", register_kwh=100)
    phone = new_phone().enrol(plant)
    tasks = phone.page.locator("section", has_text="To do").locator("strong")
    checks = ["Test weight on BRIDGE-1", "Check O2-1"]
    expect(tasks).to_have_text([*checks, "Oxygen", "Sorting sample", "Read meter M1"])
    expect(link(phone, "more than a week ago")).to_be_visible()

    store(plant, "check", unit="t", true_value=10, shown=10, instrument="BRIDGE-1")
    store(plant, "check", unit="%", true_value=20.9, shown=20.9, instrument="O2-1")
    store(plant, "meter", date=days_on(0), meter="M1", register_kwh=200)
    plant.open_round("oxygen", **{"from": days_on(-10), "to": days_on(10)})
    plant.open_round("sorting")
    phone.sync()
    phone.open("/")
    expect(tasks).to_have_text(["Oxygen in windrow W2", "Sorting sample"], use_inner_text=True)
    oxygen = link(phone, "Oxygen in windrow")
    expect(oxygen).to_contain_text("0 of 17")
    expect(oxygen).to_contain_text("16 readings are missing from earlier weeks")

    oxygen.click()
    phone.fill(o2_pct=15, instrument="O2-1")
    phone.save()
    phone.open("/")
    expect(oxygen).to_contain_text("1 of 17")
    link(phone, "Sorting sample").click()
    phone.fill(paper_textiles_kg=12, garden_kg=13, food_kg=55, wood_straw_kg=5, inert_kg=15)
    phone.save_button.click()
    expect(phone.page.locator("form")).to_be_hidden()
    phone.open("/")
    expect(tasks).to_have_text([re.compile("Oxygen in windrow")])
