"""The app speaks the crew's language, offline too, and also where the words are the server's."""

import re
from uuid import uuid4

from playwright.sync_api import expect

from tests.browser.field.link import Reply

_MARKS = re.compile("[\u200e\u200f\u2066-\u2069]")

#: Where each of some texts begins on the screen, from the left.
_LEFT_EDGES = """(element, texts) => texts.map((text) => {
    const nodes = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (nodes.nextNode() && !nodes.currentNode.data.includes(text));
    const [range, at] = [new Range(), nodes.currentNode.data.indexOf(text)];
    range.setStart(nodes.currentNode, at);
    range.setEnd(nodes.currentNode, at + 1);
    return range.getBoundingClientRect().left;
})"""


def expect_language(page, language, direction="ltr"):
    expect(page.locator("html")).to_have_attribute("lang", language)
    expect(page.locator("html")).to_have_attribute("dir", direction)


def test_a_spanish_phone_turns_arabic_offline_with_a_draft_open_and_is_refused_in_arabic(new_phone, site):
    phone = new_phone(locale="es-AR", service_workers="allow").enrol(site)
    page = phone.page
    expect(phone.text("No hay rondas abiertas")).to_be_visible()
    expect_language(page, "es")
    phone.wait_until_cached()
    page.wait_for_function("() => navigator.serviceWorker.controller")
    phone.go_offline()

    # Meanwhile another phone has read the same meter.
    first = {"id": str(uuid4()), "kind": "meter", "meter": "Main", "date": site.today, "register_kwh": 7}
    site.call("POST", "/readings", json={"readings": [first]})
    phone.open_form("meter")
    phone.fill(meter="Main", register_kwh="48210,5")
    phone.wait_for_draft(register_kwh="48210,5")

    phone.open("/phone")
    expect(phone.text("son de un modelo de IA")).to_be_visible()
    page.get_by_label("Idioma").select_option("العربية")
    expect_language(page, "ar", "rtl")
    phone.open_form("meter")
    expect(phone.field("register_kwh")).to_have_value("48210,5")
    phone.button("حفظ ومتابعة").click()
    expect(phone.text("تم الحفظ")).to_be_visible()

    page.reload()
    expect_language(page, "ar", "rtl")
    phone.begin_vent(velocity_m_s="-٠٫٢", ch4_pct="٣٫٦")
    phone.button("حفظ ومتابعة").click()
    expect(phone.text("تم الحفظ")).to_be_visible()

    phone.go_online()
    phone.open("/readings")
    refusal = page.locator(".field-error")
    year, _, day = site.today.split("-")
    expect(refusal).to_be_visible()
    words = _MARKS.sub("", refusal.inner_text())
    assert re.fullmatch(rf"للعداد Main قراءة سابقة بتاريخ {day}/\d\d/{year}\. [^a-z0-9]+", words)

    edges = page.get_by_role("link", name="A001").evaluate(_LEFT_EDGES, ["-0.2", "0.2", "m/s"])
    assert edges == sorted(edges)
    [vent] = site.readings(kind="vent")
    assert (vent["velocity_m_s"], vent["ch4_pct"]) == (-0.2, 3.6)

    phone.open("/phone")
    page.get_by_label("اللغة").select_option("English")
    expect_language(page, "en")
    phone.open("/readings")
    expect(refusal).to_contain_text("Meter Main has a reading for")
    assert not _MARKS.search(page.locator("body").inner_text())

    # An earlier release sent, and stored, the message alone.
    def without_codes(request):
        return Reply(200, re.sub(rb'"code":"\w+",', b"", request.forward().body))

    phone.link.on("sends_readings", without_codes)
    refusal.click()
    phone.button("Send again").click()
    expect(phone.text(f"The server says: reading {first['id']} already records")).to_be_visible()


def test_a_language_that_does_not_arrive_is_named_and_english_stands_in(new_phone):
    phone = new_phone(locale="pt-BR")
    page = phone.page

    def hold_back(pattern):
        phone.link.rule = lambda request: (
            Reply(503) if re.search(pattern, request.path) else request.forward()
        )

    hold_back("/assets/(pt|field)-")
    page.goto(phone.url)
    expect(phone.text("The app did not finish loading")).to_be_visible()
    hold_back("/assets/pt-")
    phone.button("Try again").click()
    expect(phone.text("Português is not on the phone yet")).to_be_visible()
    expect_language(page, "en")
    phone.link.mend()
    phone.button("Try again").click()

    page.get_by_label("Ou cole o link").fill("x" * 32)
    page.get_by_label("Idioma").select_option("Français")
    expect(page.get_by_label("Ou collez le lien")).to_have_value("x" * 32)
    phone.button("Inscrire").click()
    expect(phone.text("Ce lien est inconnu ici.")).to_be_visible()
    phone.link.on("enrols", lambda _: Reply(502, b"<h1>Bad Gateway</h1>"))
    phone.button("Réessayer").click()
    expect(phone.text("Le serveur est en panne (statut 502).")).to_be_visible()

    page.goto(f"{phone.url}office/")
    expect(phone.button("Sign in")).to_be_visible()
    expect(page.locator("html")).to_have_attribute("lang", "en")
