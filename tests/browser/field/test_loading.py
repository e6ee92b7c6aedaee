"""The first load is small, and what comes behind it leaves no phone stranded."""

from threading import Event

from playwright.sync_api import expect

from tests.browser.chromium import LAN_HOST
from tests.browser.field.first_load import LIMIT_KB, largest_language, load_kb
from tests.browser.field.link import Reply


def test_the_first_load_is_within_its_limit_in_the_largest_language(new_phone):
    language = largest_language()
    phone = new_phone(locale=language)
    first_kb = load_kb(phone)
    expect(phone.page.locator("html")).to_have_attribute("lang", language)
    assert first_kb < LIMIT_KB


def test_over_plain_http_a_phone_shows_its_round_only_once_it_can_do_the_days_work(new_phone, site):
    site.open_round("vent")
    phone = new_phone(LAN_HOST)
    page, missing = phone.page, phone.text("This screen is not on the phone yet")
    is_cut = Event()

    def stall_and_cut(request):
        if "/Routes-" not in request.path:
            return request.forward()
        is_cut.wait()
        return None

    phone.link.rule = stall_and_cut
    page.goto(f"{phone.url}#enrol={site.enrolment()['code']}", wait_until="commit")
    expect(phone.text("Loading")).to_be_visible()
    is_cut.set()
    expect(missing).to_be_visible()

    phone.go_offline()
    with page.expect_event("requestfailed", lambda request: request.url == phone.url):
        phone.button("Try again").click()
    expect(missing).to_be_visible()

    phone.link.mend()
    phone.go_online()
    expect(page.get_by_role("link", name="Measure", exact=True)).to_be_visible()
    phone.wait_until_whole()

    # A new version on the server has none of this one's files.
    phone.link.rule = lambda request: Reply(404) if "/assets/" in request.path else request.forward()
    phone.go_offline()
    phone.record_vent()
    for path, text in {"/map": "Well not on the map", "/scan": "no live camera"}.items():
        phone.open(path)
        expect(phone.text(text)).to_be_visible()
