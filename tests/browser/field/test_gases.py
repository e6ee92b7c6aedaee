"""Dangerous gas is told where it can't be missed, and costs no tap."""

from playwright.sync_api import expect

from tests.browser.field.phone import KIT, VENT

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


def test_explosive_gas_is_in_sight_with_the_keypad_up_and_after_the_save(new_phone, site):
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
