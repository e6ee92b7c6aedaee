"""Every screen can be read in the sun and worked in gloves, on the narrowest phone."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.field.profiles import KillablePhone
from tests.browser.field.sites import Site, landfill
from tests.browser.field.walk import walk
from tests.support.processes import REPOSITORY

LAYOUT_FAULTS = Path(__file__).with_name("looks.js").read_text()
AXE = REPOSITORY / "mobile_pwa" / "node_modules" / "axe-core" / "axe.min.js"
SCREENS = {file.stem for file in (REPOSITORY / "mobile_pwa" / "src" / "field").rglob("*Screen.tsx")}

#: Width, height and the size of text. The walk itself is made in the last.
WINDOWS = {
    "on its side with the keypad up": (640, 200, "100%"),
    "with the keypad up": (360, 420, "100%"),
    "at 200% text": (320, 568, "200%"),
    "at 320 px": (320, 568, "100%"),
}
#: Resolves once the app has measured its bars again.
SET_TEXT_SIZE = """size => new Promise((resolve) => {
    document.documentElement.style.fontSize = size;
    requestAnimationFrame(() => setTimeout(resolve));
})"""

#: Every rule, and then the contrast in the dark theme. It asks for WCAG's enhanced 7:1, for the sun.
AXE_FAULTS = """async () => {
    const contrastRatio = { normal: { expected: 7 }, large: { expected: 4.5 } };
    const checks = { "color-contrast": { options: { contrastRatio } } };
    const faults = [];
    for (const [theme, runOnly] of [["dark", ["color-contrast"]], ["light"]]) {
        document.documentElement.dataset.theme = theme;
        const found = await axe.run({ runOnly, checks, resultTypes: ["violations"], preload: false });
        for (const { id, impact, nodes } of found.violations) {
            if (!["serious", "critical"].includes(impact)) continue;
            faults.push(...nodes.map((node) => `${theme}: ${id}: ${node.html.slice(0, 120)}`));
        }
    }
    return faults;
}"""


def layout_faults(page, windows):
    for name in windows:
        width, height, text_size = WINDOWS[name]
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate(SET_TEXT_SIZE, text_size)
        yield from (f"{name}: {fault}" for fault in page.evaluate(LAYOUT_FAULTS, width))


def axe_faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text() + ";0")
    return page.evaluate(AXE_FAULTS)


@pytest.mark.parametrize("language", ["en-GB", pytest.param("fr", marks=pytest.mark.slow), "ar-EG"])
def test_every_screen_is_legible_and_within_reach(new_phone, admin, language):
    """French has the longest words, and Arabic runs from right to left."""
    phone = new_phone(viewport={"width": 320, "height": 568}, locale=language)
    is_english = language == "en-GB"
    faults = {}
    for stop in walk(phone, admin):
        faults[stop] = [*layout_faults(phone.page, WINDOWS if is_english else [*WINDOWS][-2:])]
        if is_english:
            faults[stop] += axe_faults(phone.page)

    assert {stop.partition(":")[0] for stop in faults} == SCREENS
    listed = "\n".join(f"{stop}, {fault}" for stop, found in faults.items() for fault in found)
    assert not listed, listed


def test_the_theme_follows_the_phone_until_one_is_chosen_and_is_set_before_the_app_runs(new_phone, site):
    phone = new_phone(color_scheme="dark").enrol(site)
    page = phone.page

    def expect_colours(page_colour, bar_colour):
        expect(page.locator("body")).to_have_css("background-color", page_colour)
        expect(page.locator("meta[name=theme-color]")).to_have_attribute("content", bar_colour)

    dark, light = ("rgb(11, 17, 15)", "#12362d"), ("rgb(243, 245, 242)", "#0b4a3c")
    expect_colours(*dark)
    page.emulate_media(color_scheme="light")
    expect_colours(*light)
    phone.open("/phone")
    page.get_by_label("Colours").select_option("Dark")
    expect_colours(*dark)

    page.route("**/assets/*.js", lambda route: route.abort())
    page.reload()
    expect_colours(*dark)
    expect(page.locator("body")).to_be_empty()

    page.emulate_media(color_scheme="dark")
    page.goto(f"{phone.url}office/")
    expect(page.locator("body")).to_have_css("background-color", light[0])


def test_a_map_that_was_squeezed_to_nothing_shows_the_whole_site_again(new_phone, admin):
    phone = new_phone().enrol(Site.create(admin, landfill(wells=20)))
    phone.open("/map")
    scale = phone.page.locator(".leaflet-control-scale-line")
    expect(scale).to_have_text(re.compile(r"\d00 m"))
    for width in ("10px", ""):
        phone.page.locator(".site-map").evaluate("(map, width) => { map.style.width = width }", width)
        phone.page.evaluate(SET_TEXT_SIZE, "100%")
    expect(scale).to_have_text(re.compile(r"\d00 m"))


def test_no_part_of_the_page_is_offered_to_the_browsers_translation(phone):
    """It swaps the page's text for copies, which then keep one well's name while the next is recorded."""
    phone.begin_vent()
    assert (
        phone.page.evaluate("[...document.querySelectorAll('html, body *')].filter(e => e.translate)") == []
    )
    expect(phone.page.locator("meta[name=google]")).to_have_attribute("content", "notranslate")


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
