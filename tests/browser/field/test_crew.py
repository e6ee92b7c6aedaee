"""A phone that several people share, and their mistakes."""

import json
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.field.voiding import decide, open_reading, void, void_requests
from tests.support.processes import wait_until


def enrol_shared(phone, site, name, *people):
    code = site.call("POST", "/enrolments", json={"name": name, "people": people}).json()["code"]
    phone.page.goto(f"{phone.url}#enrol={code}")
    expect(phone.page.locator(".who")).to_be_visible()
    return site.call("GET", "/devices").json()["items"][0]["id"]


def test_a_crew_records_offline_under_their_own_names_finds_readings_and_sums_up_the_day(new_phone, site):
    phone = new_phone(permissions=["clipboard-read", "clipboard-write"])
    first = enrol_shared(phone, site, "Crew 1", "Technician 1", "Técnico 2")
    phone.go_offline()
    phone.button("Technician 1").click()
    phone.record_vent("A001")
    phone.begin_vent("A002", ch4_pct="6.5")
    phone.text("Recording: Technician 1").click()
    phone.button("Técnico 2").click()
    phone.save()
    assert [each["person"] for each in json.loads(phone.export())["readings"]] == [
        "Technician 1",
        "Técnico 2",
    ]

    found = phone.page.locator(".found li strong")
    for query, titles in {"TECNICO vent": ["Vent A002"], "a-٠٠١": ["Vent A001"], "A001 tecnico": []}.items():
        phone.page.get_by_label("Search").fill(query)
        expect(found).to_have_text(titles)
    phone.page.get_by_role("link", name="Day's summary").click()
    phone.button("Copy as text").click()
    expect(phone.text("Copied.")).to_be_visible()
    summary = phone.page.evaluate("navigator.clipboard.readText()")
    for line in ("Technician 1 and Técnico 2", "Vent: 2", "6.5", "2 readings are not sent yet."):
        assert line in summary

    phone.set_clock(datetime.now(UTC) + timedelta(days=1))
    expect(phone.text("Who is recording today?")).to_be_visible()
    phone.set_clock(datetime.now(UTC))

    site.call("PUT", f"/devices/{first}/people", json={"people": ["Technician 1"]})
    site.call("DELETE", f"/devices/{first}")
    phone.go_online()
    second = enrol_shared(phone, site, "Crew 2", "Technician 3")
    expect(phone.text("Recording: Technician 3")).to_be_visible()
    phone.record_vent("A003")
    phone.expect_state("All sent")
    old, new = f"Crew 1 (phone {first[:8]})", f"Crew 2 (phone {second[:8]})"
    assert [each["author"] for each in site.readings()] == [
        f"Technician 1 on {old}, sent by {new}",
        f"Técnico 2 on {old}, sent by {new}",
        f"Technician 3 on {new}",
    ]


def test_a_mistake_is_set_aside_if_it_never_left_and_is_otherwise_a_request(phone, site):
    def hang_up_after_storing(request):
        request.forward()

    phone.link.on("sends_readings", hang_up_after_storing)
    phone.record_vent("A001")
    wait_until(site.readings, "the reading whose reply is lost")
    # A dead link, though the phone believes that it has a signal.
    phone.link.is_up = False
    phone.link.mend()
    phone.record_vent("A002")
    phone.correct("Vent A002", ch4_pct="3.7", reason="Misread.")
    phone.sync()

    void(phone, "Vent A002", "Void it")
    phone.expect_state("1 on this phone")
    phone.button("Count it after all").click()
    phone.expect_state("3 on this phone")
    void(phone, "Vent A002", "Void it")
    void(phone, "Vent A001", "Ask a manager to void it")
    expect(phone.text("It counts until a manager confirms")).to_be_visible()
    phone.record_vent("A003")
    queue = json.loads(phone.export())
    assert [each["reading"]["well"] for each in queue["readings"]] == ["A001", "A003"]
    assert len(site.call("POST", "/queue-imports", json=queue).json()["void_requests"]) == 1
    void(phone, "Vent A003", "Ask a manager to void it")

    phone.link.is_up = True
    phone.sync()
    phone.expect_state("All sent")
    assert [each["reading"]["well"] for each in void_requests(site)] == ["A001", "A003"]
    decide(site, "confirm")
    decide(site, "decline", answer="The logger agrees.")
    phone.sync()

    expect(phone.page.locator(".found .badge")).to_have_text(["Not voided", "Voided", "Voided", "Voided"])
    open_reading(phone, "Vent A003")
    expect(phone.text("The office says: The logger agrees.")).to_be_visible()
    assert [(each["well"], each["status"]) for each in site.readings(status="all")] == [
        ("A001", "excluded"),
        ("A003", "counted"),
    ]
    phone.begin_vent("A002")
    phone.expect_state("1 unsaved")
