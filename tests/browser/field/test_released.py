"""A phone may hold its queue across any number of updates: what each release left on one is still sent."""

import json
from base64 import b64decode
from datetime import datetime

import pytest
from playwright.sync_api import expect

from tests.browser.field.phone import KIT, VENT
from tests.browser.field.snapshot import DATABASE_FILE, PROJECT_ID, QUEUE_FILE, restore
from tests.support.processes import REPOSITORY

RELEASED = REPOSITORY / "tests" / "released"

pytestmark = pytest.mark.parametrize(
    "release", sorted(path.parent.name for path in RELEASED.glob(f"*/{DATABASE_FILE}"))
)


def read(release, name, site):
    return (RELEASED / release / name).read_text().replace(PROJECT_ID, site.id)


def assert_ledger_holds(site, queue):
    def comparable(reading):
        moment = reading.get("taken_at")
        return reading | {"taken_at": moment and datetime.fromisoformat(moment)}

    for queued, stored in zip(queue["readings"], site.readings(status="all"), strict=True):
        assert comparable(stored).items() >= comparable(queued["reading"]).items()
    assert queue["photos"]
    for sha256, photo in queue["photos"].items():
        assert site.photo(sha256) == b64decode(photo)


def test_a_released_phones_storage_opens_and_its_queue_is_sent(new_phone, site, release):
    phone = new_phone()
    restore(phone, read(release, DATABASE_FILE, site))
    phone.page.goto(f"{phone.url}#/")
    phone.expect_state("4 on this phone")
    expect(phone.text("A001: morning 2 of 3")).to_be_visible()
    phone.page.get_by_role("link", name="Not saved yet: Vent A002").click()
    for name, value in (VENT | KIT).items():
        expect(phone.field(name)).to_have_value(value)

    # Its token was for another installation.
    phone.enrol(site).expect_state("1 unsaved")

    assert_ledger_holds(site, json.loads(read(release, QUEUE_FILE, site)))


def test_a_released_phones_exported_queue_is_imported(site, release):
    queue = json.loads(read(release, QUEUE_FILE, site))
    site.call("POST", "/queue-imports", json=queue)
    assert_ledger_holds(site, queue)
