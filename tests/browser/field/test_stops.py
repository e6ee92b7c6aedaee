"""A stop that can't be measured, and a well that is not on the map."""

from uuid import uuid4

from playwright.sync_api import expect

from tests.browser.field.phone import jpeg
from tests.browser.field.sites import ORIGIN, STEP_DEG, Site, landfill
from tests.support.processes import wait_until


def link(phone, name):
    return phone.page.get_by_role("link", name=name)


def report(phone, cause):
    link(phone, "Can’t measure").click()
    phone.page.get_by_role("radio", name=cause).check()
    phone.save_button.click()


def test_a_flooded_well_takes_its_note_and_photo_along_and_its_reserve_comes_in(new_phone, admin):
    body = landfill(wells=40)
    body["parameters"]["vent_option"] = 2
    site = Site.create(admin, body)
    opened, surface = site.open_round("vent"), site.open_round("surface")
    point = surface["plan"]["stops"][0]["name"]
    (first, second, *_), (reserve, spare, *_) = (
        [stop["name"] for stop in opened["plan"][part]] for part in ("stops", "reserves")
    )
    phone = new_phone().enrol(site)
    phone.go_offline()

    phone.open(f"/round/{opened['id']}/0")
    phone.fill(note="Under water")
    phone.attach(jpeg("blue"))
    link(phone, "Can’t measure").click()
    expect(phone.page.get_by_role("img", name="Photo")).to_be_visible()
    phone.save_button.click()
    expect(phone.page.get_by_role("alert")).to_have_text("This is needed.")
    phone.page.get_by_role("radio", name="Flooded").check()
    phone.save_button.click()
    expect(phone.text(f"Reserve {reserve} stands in for it")).to_be_visible()
    wait_until(lambda: not phone.stored("drafts"), "the stop's draft to go")

    phone.button(f"Go to {second}").click()
    phone.fill(ch4_pct=3)
    report(phone, "Unsafe")
    expect(phone.text("The values that you typed there are kept")).to_be_visible()

    phone.open(f"/new/vent/{spare}")
    report(phone, "Buried")
    expect(phone.text(f"{spare} is recorded as not measured")).to_be_visible()

    phone.open(f"/round/{surface['id']}/0")
    report(phone, "No access")
    expect(phone.text(f"Reserve {surface['plan']['reserves'][0]['name']} stands in")).to_be_visible()

    phone.open(f"/correct/{phone.stored('entries')[0]['id']}")
    phone.page.get_by_role("radio", name="Damaged").check()
    phone.fill(reason="The pipe is broken")
    phone.save_button.click()
    expect(link(phone, "Correct")).to_be_visible()

    phone.go_online()
    wait_until(lambda: {entry["state"] for entry in phone.stored("entries")} == {"sent"}, "the reports")
    stored = {each.get("well") or each["point"]: each for each in site.readings(kind="unmeasured")}
    assert {well: each["cause"] for well, each in stored.items()} == {
        first: "damaged",
        second: "unsafe",
        spare: "buried",
        point: "no_access",
    }
    assert (stored[first]["note"], stored[first]["round_id"]) == ("Under water", opened["id"])
    assert site.photo(*stored[first]["photos"])
    assert [draft["values"]["ch4_pct"] for draft in phone.stored("drafts")] == ["3"]


def test_an_unmapped_well_keeps_the_position_at_which_it_was_begun_and_needs_none(new_phone, site):
    def stand_at(wells_east, accuracy=4):
        place = {"latitude": ORIGIN[0], "longitude": ORIGIN[1] + wells_east * STEP_DEG, "accuracy": accuracy}
        phone.page.context.set_geolocation(place)

    phone = new_phone(permissions=["geolocation"], geolocation=None).enrol(site)
    phone.page.context.set_geolocation(None)
    phone.open_form("unmapped_well")
    expect(phone.text("the office then can’t place the well")).to_be_visible()
    phone.save_button.click()
    phone.button("Show the map").click()

    stand_at(0.1)
    link(phone, "Well not on the map").click()
    expect(phone.text("Well A001 is on the map, 3 m from here")).to_be_visible()
    phone.save_button.click()
    phone.button("Check again").click()
    stand_at(0.5, accuracy=9)
    expect(phone.text("to within 9 m")).to_be_visible()
    phone.fill(label="X7", diameter_m=0.15)
    stand_at(0.5)
    expect(phone.text("to within 4 m")).to_be_visible()
    stand_at(2, accuracy=3)
    expect(phone.text("You are now 45 m from that position")).to_be_visible()
    phone.save_button.click()
    phone.button("Show the map").click()
    expect(phone.text("Reported well")).to_be_visible()

    phone.expect_state("All sent")
    nowhere, found = site.readings(kind="unmapped_well")
    assert "position" not in nowhere
    assert (found["label"], found["zone"], found["diameter_m"]) == ("X7", "A", 0.15)
    assert found["position"] == {"lat": ORIGIN[0], "lon": round(ORIGIN[1] + STEP_DEG / 2, 7), "accuracy_m": 4}

    place = {key: found["position"][key] for key in ("lat", "lon")}
    site.change(wells=[*landfill()["wells"], {"well": "X7", "zone": "A", "diameter_m": 0.15, **place}])
    accepted = {"id": str(uuid4()), "well": "X7", "corrects": found["id"], "reason": "It is ours."}
    own = {key: found[key] for key in ("kind", "taken_at", "position")}
    site.call("POST", "/readings", json={"readings": [own | accepted]})
    phone.sync()
    phone.open("/map")
    expect(phone.page.locator(".map-caption span", has_text="X7")).to_be_visible()
    expect(phone.text("Reported well")).to_be_hidden()
