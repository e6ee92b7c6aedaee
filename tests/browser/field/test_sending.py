"""Whatever the network does, a saved reading reaches the ledger once."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from itertools import pairwise

import pytest
from playwright.sync_api import expect
from sqlmodel import update

from fluxledger_capture.accounts.tables import TokenRow
from fluxledger_capture.store import now, opened_database
from tests.browser.chromium import LAN_HOST
from tests.browser.field.link import Reply
from tests.browser.field.phone import jpeg
from tests.support.processes import wait_until

JSON = {"content-type": "application/json"}


def lose_the_reply(request):
    request.forward()


def test_a_reading_whose_reply_was_lost_is_sent_again_and_stored_once(phone, site):
    phone.link.on("sends_readings", lose_the_reply)
    phone.record_vent()
    wait_until(site.readings, "the server to commit")
    phone.expect_state("1 on this phone")

    phone.link.mend()
    phone.sync()

    phone.expect_state("All sent")
    assert len(phone.link.batches) >= 2
    assert len(site.readings(status="all")) == 1


def test_a_batch_that_arrives_twice_at_once_makes_one_reading(phone, site):
    statuses = []

    def deliver_twice(request):
        with ThreadPoolExecutor() as pool:
            replies = list(pool.map(lambda _: request.forward(), range(2)))
        statuses.extend(json.loads(reply.body)["results"][0]["status"] for reply in replies)
        return replies[1]

    phone.link.on("sends_readings", deliver_twice)
    phone.record_vent()

    phone.expect_state("All sent")
    assert sorted(statuses) == ["duplicate", "stored"]
    assert len(site.readings(status="all")) == 1


def test_only_a_receipt_with_its_id_takes_a_reading_off_the_queue(phone, site):
    answers = {
        "a login page": Reply(200, b"<h1>Guest Wi-Fi</h1>", {"content-type": "text/html"}),
        "an empty object": Reply(200, b"{}", JSON),
        "null": Reply(200, b"null", JSON),
        "no content": Reply(204),
        "no receipts": Reply(200, b'{"results": []}', JSON),
        "another's receipt": Reply(200, b'{"results": [{"id": "1", "status": "stored"}]}', JSON),
        "a proxy's refusal": Reply(403, b"Forbidden"),
        "a failure": Reply(500),
        "too many requests": Reply(429),
        "nothing": None,
    }
    phone.link.is_up = False
    phone.record_vent()
    for what, answer in answers.items():
        phone.link.rule = lambda _, answer=answer: answer
        phone.link.is_up = True
        tries = len(phone.link.batches)
        phone.sync()
        assert len(phone.link.batches) > tries, what
        assert [entry["state"] for entry in phone.stored("entries")] == ["queued"], what
        expect(phone.text("Could not sync")).to_be_visible()

    phone.link.mend()
    phone.sync()
    phone.expect_state("All sent")
    assert len(site.readings()) == 1


def test_a_save_sends_its_reading_and_does_not_fetch_the_whole_site_again(new_phone, site):
    phone = new_phone()
    phone.page.add_init_script("performance.now = () => 0")
    phone.enrol(site)

    for well in ("A001", "A002", "A003"):
        phone.record_vent(well)
        phone.expect_state("All sent")

    assert sum(request.path.endswith("/field") for request in phone.link.requests) == 1


def test_a_login_page_does_not_replace_the_stored_site(phone):
    phone.link.rule = lambda _: Reply(200, b"{}", JSON)
    phone.sync()
    expect(phone.text("The network may want a sign-in")).to_be_visible()
    phone.record_vent("A003")


def run_clock_until(phone, condition):
    """A second at a time, and never under a request, which would time out."""
    while not condition():
        expect(phone.text("Syncing…")).to_be_hidden()
        phone.page.clock.run_for(1_000)


@pytest.mark.parametrize(
    ("answer", "least_waits_s"),
    [(Reply(500), [2, 4, 8]), (Reply(429, headers={"retry-after": "12"}), [12])],
    ids=["500", "429"],
)
def test_the_phone_backs_off_from_a_failing_server_and_tries_again_by_itself(
    new_phone, site, answer, least_waits_s
):
    phone = new_phone()
    phone.page.clock.install()
    phone.enrol(site)
    phone.link.on("sends_readings", lambda _: answer)
    phone.record_vent()
    phone.open("/readings")
    expect(phone.text("Could not sync")).to_be_visible()

    run_clock_until(phone, lambda: len(phone.link.batches) > len(least_waits_s))
    phone.link.mend()
    run_clock_until(phone, site.readings)

    tries = [datetime.fromisoformat(batch["sent_at"]) for batch in phone.link.batches]
    waits_s = [round((later - earlier).total_seconds()) for earlier, later in pairwise(tries)]
    assert all(wait >= least for wait, least in zip(waits_s, least_waits_s, strict=False)), waits_s
    phone.expect_state("All sent")
    assert len(site.readings()) == 1


def test_a_request_that_hangs_is_given_up_and_made_again(new_phone, site):
    phone, released = new_phone(), threading.Event()
    phone.page.clock.install()
    phone.enrol(site)
    phone.link.on("sends_readings", lambda _: released.wait(120) and None)
    phone.record_vent()
    wait_until(lambda: phone.link.batches, "the request")
    phone.open("/readings")

    phone.page.clock.run_for(21_000)
    expect(phone.text("The server did not answer")).to_be_visible()
    phone.link.mend()
    phone.page.clock.run_for(4_000)

    phone.expect_state("All sent")
    released.set()
    assert len(site.readings()) == 1


def test_one_rejected_reading_of_three_shows_its_reason_and_can_be_corrected(phone, site):
    phone.go_offline()
    for well in ("A001", "A002", "A003"):
        phone.record_vent(well)
    wells = site.call("GET").json()["wells"]
    site.change(wells=[wells[0], wells[1] | {"well": "A002b"}, wells[2]])

    phone.go_online()
    phone.expect_state("1 needs attention")
    assert [reading["well"] for reading in site.readings()] == ["A001", "A003"]
    phone.sync()
    expect(phone.page.get_by_role("link", name="Vent A002")).to_contain_text("has no well A002.")
    phone.go_offline()
    phone.record_vent("A001")
    expect(phone.page.locator(".sync-lines > *")).to_have_text(["1 needs attention", "1 on this phone"])
    phone.go_online()

    phone.correct("Vent A002", well="A002b")
    phone.expect_state("All sent")
    assert [reading["well"] for reading in site.readings(status="all")] == ["A001", "A003", "A001", "A002b"]


def test_tapping_save_twice_makes_one_reading(phone, site):
    phone.begin_vent()
    phone.save_button.evaluate("button => { button.click(); button.click() }")
    expect(phone.saved).to_be_visible()
    phone.fill(ch4_pct=3.7, velocity_m_s=0.2, gas_temp_c=35)
    phone.save_button.dblclick(delay=30)
    expect(phone.saved).to_be_visible()

    phone.expect_state("All sent")
    assert [reading["ch4_pct"] for reading in site.readings(status="all")] == [3.6, 3.7]


def test_tapping_sync_during_a_sync_starts_no_second_one(phone, site):
    released = threading.Event()
    phone.link.on("sends_readings", lambda request: released.wait(120) and request.forward())
    phone.record_vent()
    phone.open("/readings")
    for _ in range(3):
        phone.button("Sync now").click()
    expect(phone.text("Syncing…")).to_be_visible()

    released.set()

    phone.expect_state("All sent")
    assert len(phone.link.batches) == len(site.readings()) == 1


def test_a_reading_is_not_shown_as_sent_until_all_its_photos_are_confirmed(phone, site):
    replies = iter([lambda request: request.forward(), lambda _: Reply(200, b"{}", JSON)])
    phone.link.on("sends_photo", lambda request: next(replies, lambda _: None)(request))
    phone.begin_vent()
    phone.attach(jpeg("red"), jpeg("green"), jpeg("blue"))
    phone.save()
    phone.sync()

    expect(phone.page.get_by_role("link", name="Vent A001")).to_contain_text("2 photos to send")
    phone.expect_state("1 on this phone")

    phone.link.mend()
    phone.sync()
    phone.expect_state("All sent")
    [reading] = site.readings(status="all")
    assert len({site.photo(sha256) for sha256 in reading["photos"]}) == 3
    assert len(phone.stored("photos")) == 3


def revoke(site, _):
    for device in site.call("GET", "/devices").json()["items"]:
        site.call("DELETE", f"/devices/{device['id']}")


def let_expire(site, installation):
    with opened_database(installation.data_settings) as database, database.write() as session:
        session.exec(update(TokenRow).filter_by(project_id=site.id).values(expires_at=now()))


@pytest.mark.parametrize("end_access", [revoke, let_expire])
def test_once_its_access_has_ended_work_goes_on_and_is_sent_under_its_first_author(
    phone, site, installation, end_access
):
    phone.go_offline()
    phone.record_vent("A001")
    end_access(site, installation)
    phone.go_online()
    phone.open("/")
    expect(phone.text("This phone's access has ended")).to_be_visible()
    phone.record_vent("A002")
    assert site.readings() == []

    phone.open("/")
    phone.page.get_by_role("link", name="Enrol again").click()
    phone.page.get_by_label("Or paste the link").fill(site.enrolment("Technician 2")["code"])
    phone.button("Enrol").click()
    phone.expect_state("All sent")
    phone.record_vent("A003")

    phone.expect_state("All sent")
    authors = [reading["author"][: len("Technician 1")] for reading in site.readings()]
    assert authors == ["Technician 1", "Technician 1", "Technician 2"]


def test_a_code_whose_reply_was_lost_still_enrols_that_phone_and_no_other(new_phone, site):
    phone, other, code = new_phone(), new_phone(), site.enrolment()["code"]
    phone.link.on("enrols", lose_the_reply)
    phone.page.goto(f"{phone.url}#enrol={code}")
    expect(phone.text("The phone was not enrolled")).to_be_visible()

    other.page.goto(f"{other.url}#enrol={code}")
    expect(other.page.get_by_role("alert")).to_contain_text("used")
    phone.link.mend()
    phone.button("Try again").click()

    expect(phone.text("No round is open")).to_be_visible()


def test_over_plain_http_readings_and_photos_are_saved_and_sent_under_a_banner(new_phone, site):
    phone = new_phone(LAN_HOST).enrol(site)
    assert phone.page.evaluate("[isSecureContext, 'subtle' in crypto]") == [False, False]
    expect(phone.text("offline use and GPS need HTTPS")).to_be_visible()

    phone.begin_vent()
    phone.attach(jpeg("red"))
    phone.save()

    phone.expect_state("All sent")
    [reading] = site.readings()
    assert site.photo(reading["photos"][0]).startswith(b"\xff\xd8")
