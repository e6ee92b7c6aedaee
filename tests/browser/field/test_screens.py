"""Every screen can be read in the sun and worked in gloves, on the narrowest phone."""

from playwright.sync_api import expect

from tests.browser.chromium import axe_violations
from tests.browser.field.phone import BOX, KIT, VENT, jpeg
from tests.browser.field.profiles import KillablePhone
from tests.browser.field.sites import Site, landfill

#: What can be pressed and is under 48 px either way. A checkbox is pressed by its label.
SMALL_TARGETS = """() => [...document.querySelectorAll("a[href], button, input, select, textarea, summary")]
    .filter((control) => control.checkVisibility())
    .filter((control) => {
        const { width, height } = (control.closest("label") ?? control).getBoundingClientRect();
        return Math.min(width, height) < 47.5;
    })
    .map((control) => control.outerHTML.slice(0, 120))"""


def walk(phone, site):
    """Stops at each screen in turn, and gives its name."""
    page = phone.page
    page.goto(f"{phone.url}#enrol={'x' * 32}")
    expect(phone.text("The phone was not enrolled")).to_be_visible()
    yield "enrolment"
    phone.enrol(site)
    yield "no round"

    vents, surface = site.open_round("vent"), site.open_round("surface")
    phone.sync()
    yield "no readings"
    phone.go_offline()
    phone.open(f"/round/{vents['id']}/0")
    phone.fill(**VENT | KIT | {"ch4_pct": 9, "pressure_hpa": 20, "wind_m_s": 7})
    phone.attach(jpeg("red"))
    phone.fill(note="Loose cap")
    phone.save_button.click()
    yield "vent form"
    phone.fill(pressure_hpa=1008)
    phone.save_button.click()
    expect(page.get_by_role("dialog")).to_be_visible()
    yield "question"
    phone.button("Yes, save").click()
    expect(phone.saved).to_be_visible()
    yield "saved"

    phone.open(f"/round/{surface['id']}/0")
    expect(phone.button("Mass flux")).to_be_visible()
    yield "flux box"
    phone.fill(**BOX)
    phone.button("Box closed: start the timer").click()
    page.keyboard.type("2\n3\n")
    phone.text("2 values").click()
    yield "flux box running"
    phone.open_form("core")
    yield "core form"

    phone.go_online()
    [entry] = phone.stored("entries")
    screens = {
        "/": "Not complete",
        "/rounds": "Open rounds",
        "/map": "Other well",
        "/new": "Record a reading",
    }
    screens |= {"/readings": "Vent A001", f"/readings/{entry['id']}": "Loose cap", "/phone": "Technician 1"}
    for path, text in (screens | {"/scan": "no live camera"}).items():
        phone.open(path)
        expect(phone.text(text).first).to_be_visible()
        yield path


def test_every_screen_passes_axe_with_enhanced_contrast_and_has_48_px_targets_at_320_px(new_phone, admin):
    site = Site.create(
        admin, landfill(name="Simulated <i>landfill</i> with a name that is much too long to fit")
    )
    phone = new_phone(viewport={"width": 320, "height": 568})
    faults = {}
    for screen in walk(phone, site):
        faults[screen] = axe_violations(phone.page, also=["color-contrast-enhanced"])
        faults[screen] += phone.page.evaluate(SMALL_TARGETS)
        if phone.page.evaluate("document.documentElement.scrollWidth") > 320:
            faults[screen].append("wider than the screen")

    assert len(faults) == 17
    assert {screen: found for screen, found in faults.items() if found} == {}


def test_the_browser_would_install_it_and_it_keeps_nothing_of_the_office(
    playwright, tmp_path, new_link, site
):
    with KillablePhone(playwright, tmp_path, new_link(), whole=True) as phone:
        phone.enrol(site).wait_until_cached()
        session = phone.page.context.new_cdp_session(phone.page)
        assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []

    paths = {request.path for request in phone.link.requests}
    assert any("MapScreen" in path for path in paths)
    assert any("ScanScreen" in path for path in paths)
    assert not any(path.startswith(("/office", "/docs")) for path in paths)
