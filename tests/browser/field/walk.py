"""A walk through every screen of the field app, in any language. Each stop is named "ItsScreen: state"."""

from playwright.sync_api import expect

from tests.browser.field.phone import BOX, KIT, VENT, jpeg
from tests.browser.field.sites import ALWAYS, ORIGIN, Site, landfill, project

#: A text of the language that the page has fetched.
_WORDS = """async key => {
    const { lang } = document.documentElement;
    const file = new RegExp(`/assets/${lang === "en" ? "field" : lang}-[^/]*js$`);
    const { name } = performance.getEntriesByType("resource").find(({ name }) => file.test(name));
    return (await import(name)).default[key];
}"""

#: The app draws within the task that tells it of a new address.
_VISIT = """path => new Promise((resolve) => {
    addEventListener("hashchange", () => setTimeout(resolve), { once: true });
    location.hash = path;
})"""


def _visit(phone, path):
    phone.page.evaluate(_VISIT, path)


def _press(phone, key):
    phone.button(phone.page.evaluate(_WORDS, key)).click()


def _see(phone, selector):
    expect(phone.page.locator(selector).first).to_be_visible()


def _enrol(phone, site, **crew):
    enrolment = site.call("POST", "/enrolments", json={"name": "Phone 1"} | crew).json()
    phone.page.goto(f"{phone.url}#enrol={enrolment['code']}")
    _see(phone, ".tabs [aria-current]")
    expect(phone.page.locator("h1")).to_contain_text("Simulated")


def _sync(phone, until):
    _visit(phone, "/readings")
    _press(phone, "sync.now")
    _visit(phone, "/")
    _see(phone, until)


def _at_a_landfill(phone, admin):
    page = phone.page
    site = Site.create(
        admin, landfill(name="Simulated <i>landfill</i> with a name that is much too long to fit")
    )
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": ORIGIN[0] - 0.002, "longitude": ORIGIN[1], "accuracy": 8})
    page.goto(f"{phone.url}#enrol={'x' * 32}")
    _see(phone, ".tone-danger")
    yield "EnrolScreen"
    _enrol(phone, site, people=["Technician 1", "Technician 2"])
    phone.wait_until_whole()
    yield "RoundScreen: no round"
    phone.button("Technician 2").click()
    _visit(phone, "/readings")
    yield "ReadingsScreen: none"

    vents, surface = site.open_round("vent"), site.open_round("surface")
    _visit(phone, "/")
    _sync(phone, until=".next")
    phone.go_offline()
    _visit(phone, f"/round/{vents['id']}/0")
    phone.fill(**VENT | KIT | {"ch4_pct": 12.65, "pressure_hpa": 20, "wind_m_s": 7})
    phone.attach(jpeg("red"))
    phone.fill(note="Loose cap")
    phone.save_button.click()
    _see(phone, ".field-error")
    yield "FormScreen: vent"
    phone.fill(pressure_hpa=1008.5)
    phone.save_button.click()
    _see(phone, "dialog")
    yield "FormScreen: question"
    _press(phone, "unusual.keep")
    _see(phone, ".saved")
    yield "FormScreen: saved"

    _visit(phone, f"/round/{surface['id']}/0")
    yield "FormScreen: flux box"
    phone.fill(**BOX)
    _press(phone, "box.start")
    _see(phone, ".timer")
    page.keyboard.type("2\n3\n")
    page.locator(".entry summary").last.click()
    yield "FormScreen: flux box running"

    _visit(phone, f"/round/{vents['id']}/1/unmeasured")
    page.locator(".causes label").last.click()
    yield "UnmeasuredScreen"
    phone.save_button.click()
    _see(phone, ".notice.tone-good")
    yield "UnmeasuredScreen: saved"

    for path, name in {
        "/new/core": "FormScreen: core",
        "/new/check": "FormScreen: check",
        "/new/unmapped_well": "UnmappedScreen",
        f"/round/{vents['id']}": "RoundScreen",
        "/rounds": "RoundScreen: all rounds",
        "/new": "RecordScreen",
        "/readings": "ReadingsScreen",
        "/summary": "SummaryScreen",
        "/phone": "PhoneScreen",
        "/nowhere": "Screen: not found",
    }.items():
        _visit(phone, path)
        yield name
    _visit(phone, f"/readings/{phone.stored('entries')[0]['id']}")
    yield "ReadingScreen"
    page.locator("main > button").last.click()
    _see(phone, "dialog")
    yield "ReadingScreen: voiding"
    _visit(phone, "/map")
    _see(phone, ".map-zone span")
    yield "MapScreen"
    _visit(phone, "/scan")
    _see(phone, ".notice")
    yield "ScanScreen"
    phone.go_online()


def _at_a_plant(phone, admin):
    instruments = [{"id": "SCALE-1", "type": "scale", "max_error_pct": 2, "calibrations": [ALWAYS]}]
    site = Site.create(admin, project("compost", name="Simulated plant", instruments=instruments))
    _enrol(phone, site)
    _see(phone, '.tabs a[href="#/weighbridge"]')
    phone.go_offline()
    yield "TodayScreen"
    _visit(phone, "/new/delivery")
    phone.fill(plate="SIM 1234", gross_t=18.46)
    phone.wait_for_draft(gross_t="18.46")
    yield "TicketScreen"
    _visit(phone, "/weighbridge")
    yield "WeighbridgeScreen"


def walk(phone, admin):
    yield from _at_a_landfill(phone, admin)
    yield from _at_a_plant(phone, admin)
