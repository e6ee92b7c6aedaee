"""A technician's phone: the field app in a page, behind a link that the test controls."""

import io
from datetime import UTC, datetime, timedelta

from PIL import Image
from playwright.sync_api import expect

from tests.support.processes import wait_until

SCREEN = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
VENT = {"ch4_pct": "3.6", "velocity_m_s": "0.2", "gas_temp_c": "35", "pressure_hpa": "1008"}
KIT = {"flow_instrument": "ANEMO-1", "gas_instrument": "GAS-1"}
BOX = {"gas_temp_c": 31, "pressure_hpa": 1008, "volume_m3": 0.04, "area_m2": 0.2, "gas_instrument": "FID-1"}

_UNFOLD = "control => (control.closest('details')?.setAttribute('open', ''), control.tagName)"

_AWAIT_FILE = """pattern => new Promise((resolve) => new PerformanceObserver((files) => {
    if (files.getEntries().some(({ name }) => name.match(pattern))) resolve();
}).observe({ type: "resource", buffered: true }))"""

#: All rows of one of the app's tables, read as any later version would read them.
READ_TABLE = """table => new Promise((resolve, reject) => {
    const opening = indexedDB.open("fluxledger");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
        const rows = opening.result.transaction(table).objectStore(table).getAll();
        rows.onsuccess = () => resolve(rows.result);
        opening.result.close();
    };
})"""


class Phone:
    def __init__(self, page, link, host="127.0.0.1"):
        self.page = page
        self.link = link
        self.url = f"http://{host}:{link.port}/"
        self.closed_at = None

    def enrol(self, site, name="Technician 1"):
        self.page.goto(f"{self.url}#enrol={site.enrolment(name)['code']}")
        expect(self.page.get_by_role("heading", level=2).first).not_to_have_text("Fetching the site")
        return self

    def open(self, path):
        self.page.evaluate("path => { location.hash = path }", path)

    def set_clock(self, moment):
        """The clock runs on from there, and the app is told that it has come back into sight."""
        self.page.clock.set_system_time(moment)
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def wait_until_cached(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => {})")

    def wait_until_whole(self):
        """The map is the last of the code that the app fetches behind its first screen."""
        for ending in ("js", "css"):
            self.page.evaluate(_AWAIT_FILE, rf"/MapScreen-.*\.{ending}$")

    def go_offline(self):
        self.link.is_up = False
        self.page.context.set_offline(True)

    def go_online(self):
        self.link.is_up = True
        self.page.context.set_offline(False)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def text(self, text):
        return self.page.get_by_text(text)

    def field(self, name):
        return self.page.locator(f'form [name="{name}"]')

    def fill(self, **values):
        for name, value in values.items():
            control = self.field(name)
            is_choice = control.evaluate(_UNFOLD) == "SELECT"
            (control.select_option if is_choice else control.fill)(str(value))

    def attach(self, *photos, name="image.jpg"):
        picker = self.page.locator("input[type=file]").last
        picker.evaluate(_UNFOLD)
        picker.set_input_files([{"name": name, "mimeType": "image/jpeg", "buffer": one} for one in photos])

    @property
    def save_button(self):
        return self.page.locator(".save-bar button")

    @property
    def saved(self):
        return self.page.get_by_role("status").filter(has_text="Saved")

    def save(self, despite=None):
        """`despite` is the text of the question that the app is expected to ask first."""
        self.save_button.click()
        if despite:
            expect(self.page.get_by_role("dialog")).to_contain_text(despite)
            self.button("Yes, save").click()
        expect(self.saved).to_be_visible()

    def open_form(self, name):
        self.open("/new")
        self.page.locator(f'a[href="#/new/{name}"]').click()

    def begin_vent(self, well="A001", **changes):
        self.open(f"/new/vent/{well}")
        expect(self.field("well")).to_have_value(well)
        self.fill(**VENT | KIT | changes)

    def record_vent(self, well="A001", **changes):
        self.begin_vent(well, **changes)
        self.save()

    def close_box(self):
        """From here the phone's clock stands still, but for the steps that `wind_to` takes."""
        self.closed_at = datetime.now(UTC).replace(microsecond=0)
        self.wind_to(0)
        self.button("Box closed: start the timer").click()

    def wind_to(self, elapsed_s):
        self.page.clock.set_fixed_time(self.closed_at + timedelta(seconds=elapsed_s))

    def read_box(self, ppm_by_elapsed_s):
        for elapsed_s, ppm in ppm_by_elapsed_s.items():
            self.wind_to(elapsed_s)
            expect(self.text("Read the analyser now")).to_be_visible()
            self.page.keyboard.type(f"{ppm}\n")

    def correct(self, title, **changes):
        self.open("/readings")
        self.page.get_by_role("link", name=title).first.click()
        self.page.get_by_role("link", name="Correct", exact=True).click()
        self.fill(**changes)
        self.save_button.click()
        expect(self.page.get_by_role("link", name="Correct", exact=True)).to_be_visible()

    def sync(self):
        """Taps Sync, and waits for that sync to end."""
        self.open("/readings")
        expect(self.button("Sync now")).to_be_visible()
        expect(self.text("Syncing…")).to_be_hidden()
        self.button("Sync now").click()
        expect(self.text("Syncing…")).to_be_hidden()

    def export(self):
        self.open("/readings")
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Export").click()
        return download.value.path().read_text()

    def expect_state(self, text):
        expect(self.page.locator(".sync-pill")).to_have_text(text)

    def stored(self, table):
        """Entries come in the order of saving. The browser's own is that of their random ids."""
        return sorted(self.page.evaluate(READ_TABLE, table), key=lambda row: row.get("order", 0))

    def wait_for_draft(self, **values):
        def is_stored():
            return any(values.items() <= draft["values"].items() for draft in self.stored("drafts"))

        wait_until(is_stored, "the draft")


def jpeg(colour, size=(320, 240)):
    photo = io.BytesIO()
    Image.new("RGB", size, colour).save(photo, "JPEG")
    return photo.getvalue()
