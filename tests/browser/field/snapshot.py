"""A phone's storage as a file, and back.

At a release, `python -m tests.browser.field.snapshot tests/released/VERSION` leaves work on a phone and keeps
its storage and its exported queue there, for every later version to be tested on.
"""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import WAIT_MS, launch_options
from tests.browser.field.link import Link
from tests.browser.field.phone import BOX, KIT, SCREEN, VENT, Phone, jpeg
from tests.browser.field.sites import ORIGIN, Site, landfill
from tests.support.installation import Services

DATABASE_FILE = "phone-database.json"
QUEUE_FILE = "phone-queue.json"
PROJECT_ID = "simulated-phone-site"

_DUMP = """async () => {
    const done = (request) => new Promise((resolve) => { request.onsuccess = () => resolve(request.result) });
    const database = await done(indexedDB.open("fluxledger"));
    const stores = {};
    for (const name of database.objectStoreNames) {
        const store = database.transaction(name).objectStore(name);
        const indexes = [...store.indexNames].map((index) => store.index(index))
            .map(({ name, keyPath, unique, multiEntry }) => ({ name, keyPath, unique, multiEntry }));
        stores[name] = { keyPath: store.keyPath, indexes, rows: await done(store.getAll()) };
    }
    database.close();
    const base64 = (buffer) => btoa(String.fromCharCode(...new Uint8Array(buffer)));
    return JSON.stringify({ name: database.name, version: database.version, stores }, (_, value) =>
        value instanceof ArrayBuffer ? { $bytes: base64(value) } : value);
}"""

_RESTORE = """(text) => new Promise((resolve, reject) => {
    const { name, version, stores } = JSON.parse(text, (_, value) =>
        value?.$bytes ? Uint8Array.from(atob(value.$bytes), (byte) => byte.charCodeAt(0)).buffer : value);
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
        for (const [table, { keyPath, indexes, rows }] of Object.entries(stores)) {
            const store = opening.result.createObjectStore(table, { keyPath });
            for (const { name, keyPath, ...options } of indexes) store.createIndex(name, keyPath, options);
            for (const row of rows) store.add(row);
        }
    };
    opening.onsuccess = () => resolve(opening.result.close());
    opening.onerror = () => reject(opening.error);
})"""


def restore(phone, text):
    """Puts the storage in place from a page of the same origin that does not run the app."""
    phone.page.goto(f"{phone.url}icon.svg")
    phone.page.evaluate(_RESTORE, text)


def _leave_work_on(phone, opened):
    """One reading sent; queued, a mean with a photo, a flux box, a bill and its correction; and a draft."""
    phone.record_vent("A001")
    phone.expect_state("All sent")
    phone.sync()
    phone.go_offline()
    phone.open(f"/round/{opened['id']}/0")
    phone.fill(**VENT | KIT | {"ch4_pct#2": 3.5, "ch4_pct#3": 4, "note": "Loose cap"})
    phone.attach(jpeg("olive", (16, 12)))
    phone.save()

    phone.open_form("chamber")
    phone.fill(zone="A", point="P1", **BOX)
    phone.close_box()
    phone.read_box({30 * step: 2 + 9 * step for step in range(6)})
    phone.save()
    phone.open_form("fuel")
    phone.fill(fuel="diesel", litres=220)
    phone.save()
    phone.correct("Fuel", litres=22, reason="Misread")

    phone.begin_vent("A002")
    phone.wait_for_draft(**KIT)


def _make(folder, scratch):
    expect.set_options(timeout=WAIT_MS)
    at_first_well = {"latitude": ORIGIN[0], "longitude": ORIGIN[1], "accuracy": 15}
    with (
        Services(scratch, ["capture", "calculation"]) as services,
        Link(services.urls["capture"]) as link,
        sync_playwright() as playwright,
        playwright.chromium.launch(**launch_options()) as browser,
    ):
        site = Site.create(services.http("capture", services.admin_token), landfill(id=PROJECT_ID))
        opened = site.open_round("vent")
        page = browser.new_page(**SCREEN, geolocation=at_first_well, permissions=["geolocation"])
        phone = Phone(page, link).enrol(site)
        _leave_work_on(phone, opened)
        queue, database = phone.export(), json.loads(page.evaluate(_DUMP))
    for enrolment in database["stores"]["enrolments"]["rows"]:
        enrolment["token"] = "left-out"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / QUEUE_FILE).write_text(queue)
    (folder / DATABASE_FILE).write_text(json.dumps(database, separators=(",", ":")))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch_folder:
        _make(Path(sys.argv[1]), Path(scratch_folder))
