"""Dangerous gas is told where it can't be missed, and costs no tap."""

from playwright.sync_api import expect

from tests.browser.field.phone import KIT, VENT
from tests.browser.field.sites import Site, landfill

COUNT_BUZZES = "window.buzzes = []; navigator.vibrate = pattern => buzzes.push(pattern)"
#: Whether nothing covers it, from top to bottom, and none of its text is cut off.
IS_CLEAR = """element => {
    const { left, top, bottom, width } = element.getBoundingClientRect();
    const isOnTop = y => element.contains(document.elementFromPoint(left + width / 2, y));
    return isOnTop(top + 2) && isOnTop(bottom - 2) && element.scrollWidth <= element.clientWidth;
}"""
#: With the keypad up: a small phone, the smallest at 200% text, and one on its side.
CRAMPED = [(360, 420, "100%"), (320, 420, "200%"), (640, 200, "100%")]


def expect_in_sight(phone, *parts):
    for width, height, text_size in CRAMPED:
        phone.page.evaluate("size => { document.documentElement.style.fontSize = size }", text_size)
        phone.page.set_viewport_size({"width": width, "height": height})
        for part in parts:
            phone.page.wait_for_function(IS_CLEAR, arg=part.element_handle())


def test_dangerous_gas_is_in_sight_with_the_keypad_up_and_after_the_save(new_phone, admin):
    site = Site.create(admin, landfill(wells=2))
    site.open_round("vent")
    phone = new_phone().enrol(site)
    phone.page.evaluate(COUNT_BUZZES + ";0")
    phone.page.get_by_role("link", name="Measure", exact=True).click()
    well = phone.page.get_by_role("heading", level=1).inner_text()
    warning = phone.page.get_by_role("alert")
    phone.fill(**VENT | KIT | {"ch4_pct": 4.9})
    expect(warning).to_be_hidden()

    # The mean stays below 5%.
    phone.fill(**{"ch4_pct": 4.4, "ch4_pct#2": 4.5})
    phone.field("ch4_pct#3").press_sequentially("5.25")
    expect(warning).to_have_text("Explosive gas: CH₄ 5.25 %")
    expect_in_sight(phone, warning, phone.field("ch4_pct#3"))
    assert phone.page.evaluate("buzzes") == [700]

    phone.save()
    expect(warning).to_have_text(f"Explosive gas at {well}: CH₄ 5.25 %")
    expect_in_sight(phone, warning, phone.field("ch4_pct"))

    # The other gases are behind a fold, until the crew has measured them.
    phone.page.set_viewport_size({"width": 360, "height": 420})
    expect(phone.field("co_ppm")).to_be_hidden()
    phone.fill(**VENT, co2_pct=98, co_ppm=99, h2s_ppm=10)
    expect(warning).to_have_text("Toxic gas: H₂S 10 ppm")
    phone.save(despite="The gases add up to 101.61%")
    expect(phone.field("ch4_pct")).to_be_focused()
    phone.page.keyboard.type("4\n4.1\n4.2\n0.2\n35\n\n12\n100\n0")
    expect(warning).to_have_text("Toxic gas: CO 100 ppm — Possible fire: CO 100 ppm")
    phone.fill(ch4_pct=5.1, h2s_ppm=40)
    expect(warning).to_contain_text("Explosive gas")
    expect_in_sight(phone, warning, phone.field("h2s_ppm"), phone.save_button)
    phone.save()

    expect(warning).to_contain_text(f"Explosive gas at {well}: CH₄ 5.1 % — Toxic gas: H₂S 40 ppm")
    expect_in_sight(phone, warning, phone.field("ch4_pct"))
    expect(phone.text("Now go to")).to_be_visible()
    phone.expect_state("All sent")
    assert site.readings()[-1].items() >= {"co2_pct": 12, "co_ppm": 100, "h2s_ppm": 40}.items()

    # The morning's last save leaves the form. This analyser shows ppm.
    phone.page.set_viewport_size({"width": 360, "height": 420})
    last_well = phone.page.get_by_role("heading", level=1).inner_text()
    phone.page.get_by_label("Unit of Methane").select_option("ppm")
    for taken in range(3):
        expect(phone.text(f"morning {taken} of 3")).to_be_visible()
        phone.fill(**VENT | {"ch4_pct": 65000})
        phone.save_button.click()
    expect(phone.save_button).to_be_hidden()
    expect(warning).to_contain_text(f"Explosive gas at {last_well}: CH₄ 6.5 %")
    expect(warning).to_be_in_viewport()
