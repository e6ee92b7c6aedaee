"""The field app's first load, a save on a slow phone with a long queue, and the taps in a repeat reading."""

import statistics

from playwright.sync_api import expect, sync_playwright

from tests.benchmarks.ratio import Ratio
from tests.browser.chromium import WAIT_MS, launch_options
from tests.browser.field.first_load import LIMIT_KB, largest_language, load_kb
from tests.browser.field.link import Link
from tests.browser.field.phone import KIT, SCREEN, VENT, Phone
from tests.browser.field.sites import Site, landfill
from tests.support.installation import Services

WELLS = 53
QUEUED = 5_000
CPU_SLOWDOWN = 4
SAVES = 30
#: Methane (the mean, so its other two boxes are passed over), velocity and temperature.
REPEAT_KEYS = "3.6\n\n0.2\n35"

#: Copies the one saved reading to every well, six times a day, going back from yesterday.
FILL_QUEUE = """([count, wells]) => new Promise((resolve) => {
    indexedDB.open("fluxledger").onsuccess = ({ target: { result: database } }) => {
        const filling = database.transaction("entries", "readwrite");
        const entries = filling.objectStore("entries");
        entries.getAll().onsuccess = ({ target: { result: [saved] } }) => {
            for (let n = 0; n < count; n++) {
                const id = crypto.randomUUID();
                const daysAgo = 1 + Math.floor(n / (6 * wells.length));
                const taken_at = new Date(Date.parse(saved.reading.taken_at) - daysAgo * 864e5).toISOString();
                const reading = { ...saved.reading, id, taken_at, well: wells[n % wells.length] };
                entries.add({ ...saved, id, order: -n, reading });
            }
        };
        filling.oncomplete = () => resolve(database.close());
    };
})"""

#: From the tap until the frame that says "Saved", with the next form under it, has been drawn.
TIME_SAVE = """() => new Promise((resolve) => {
    const began = performance.now();
    const watcher = new MutationObserver(() => {
        if (!document.querySelector(".saved")) return;
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
    });
    watcher.observe(document, { childList: true, subtree: true });
    document.querySelector(".save-bar button").click();
})"""


def _new_phone(browser, link, **options):
    return Phone(browser.new_page(**SCREEN, service_workers="block", **options), link)


def _at_second_reading(browser, link, site, queued):
    phone = _new_phone(browser, link).enrol(site)
    link.on("sends_readings", lambda _: None)
    phone.page.get_by_role("link", name="Measure", exact=True).click()
    phone.fill(**VENT | KIT)
    phone.save()
    phone.page.evaluate(FILL_QUEUE, [queued, [well["well"] for well in site.call("GET").json()["wells"]]])
    phone.page.reload()
    phone.expect_state(f"{queued + 1:,} on this phone")
    phone.page.context.set_offline(True)
    return phone


def _taps_for_a_repeat(phone):
    """Taps on the page. The keypad's own keys, Next among them, are the reading's numbers."""
    phone.page.evaluate("window.taps = 0; addEventListener('pointerdown', () => taps++)")
    phone.page.keyboard.type(REPEAT_KEYS)
    phone.save()
    return phone.page.evaluate("taps")


def _save_ms(phone):
    phone.page.keyboard.type(REPEAT_KEYS)
    phone.wait_for_draft(gas_temp_c="35")
    # The throttle keeps a core busy, so only the phone being timed has it.
    session = phone.page.context.new_cdp_session(phone.page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": CPU_SLOWDOWN})
    taken_ms = phone.page.evaluate(TIME_SAVE)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    session.detach()
    return taken_ms


def measure(folder):
    expect.set_options(timeout=WAIT_MS)
    with (
        Services(folder, ["capture", "calculation"]) as services,
        Link(services.urls["capture"]) as link,
        sync_playwright() as playwright,
        playwright.chromium.launch(**launch_options()) as browser,
    ):
        first_load_kb = load_kb(_new_phone(browser, link, locale=largest_language()))
        site = Site.create(services.http("capture", services.admin_token), landfill(WELLS))
        site.open_round("vent")
        phones = [_at_second_reading(browser, link, site, queued) for queued in (QUEUED, 0)]
        taps = max(map(_taps_for_a_repeat, phones))
        turns = [[_save_ms(phone) for phone in phones] for _ in range(SAVES)]
    long_ms, none_ms = map(statistics.median, zip(*turns, strict=True))
    return [
        Ratio("field: first load, gzipped, beside its limit", first_load_kb, LIMIT_KB, "kB", at_most=1),
        Ratio(
            "field: a save with 5,000 queued beside none, CPU 4x slower", long_ms, none_ms, "ms", at_most=1.5
        ),
        Ratio("field: a repeat vent reading, beside its limit", taps, 1, "taps", at_most=1),
    ]
