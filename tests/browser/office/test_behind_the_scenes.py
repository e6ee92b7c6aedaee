"""What needs an installation of its own: a database that is meddled with, and webhooks to this machine."""

import re
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect
from standardwebhooks import Webhook

from tests.browser.office.sites import Site
from tests.reporting.receiver import Receiver
from tests.support.installation import Installation


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    settings = {"webhook_allowed_networks": "127.0.0.1", "webhook_retry_delays_s": "0.05"}
    with Installation(tmp_path_factory.mktemp("office"), **settings) as running:
        yield running


def run_sql(installation, service, script):
    with closing(sqlite3.connect(installation.data_dir / f"{service}.sqlite3", timeout=60)) as database:
        database.executescript(script)


@pytest.mark.slow
def test_a_ledger_row_that_is_edited_in_the_database_is_caught(own, signed_in):
    site = Site(own)
    victim = next(site.client.capture.readings(site.id, kind="vent"))
    office = signed_in(site, "verifier", "history")
    office.press("Check the chain")
    office.shows("The chain is intact", site.client.capture.summary(site.id).ledger.hash)

    run_sql(
        own,
        "capture",
        f"""DROP TRIGGER ledger_refuses_UPDATE;
        UPDATE ledger SET body = json_set(body, '$.ch4_pct', 0.1)
        WHERE project_id = '{site.id}' AND position = {victim.ledger_position}""",
    )
    office.press("Check the chain")
    office.get_by_role("alert").wait_for()
    office.shows("The chain is broken", "changed after it was stored")
    office.follow(f"Show entry {victim.ledger_position}")
    expect(office.card("Ledger").get_by_role("cell").first).to_have_text(str(victim.ledger_position))


@pytest.mark.slow
def test_a_failed_report_is_retried_and_its_failed_webhook_is_replayed(own, signed_in):
    site = Site(own, "estimate-semi-aerobic", readings=False)
    office = signed_in(site, "manager", "integrations")
    with Receiver() as receiver:
        receiver.answers = [500, 500]
        office.press("New webhook")
        office.dialog.fill({"Address": f"http://127.0.0.1:{receiver.port}/hooks"})
        office.dialog.press("Add the webhook")
        secret = office.dialog.field("Signing secret").input_value()
        office.dialog.press("Done")

        office.menu.follow("Reports")
        office.press("New draft")
        office.dialog.press("Make the draft")
        office.shows("This is a draft")

        office.menu.follow("Integrations")
        office.follow("Delivery log")
        delivery = office.row("Report ready")
        delivery.shows("Failed", "500")
        delivery.press("Replay")
        delivery.shows("Delivered")
        assert office.flaws() == []
        last = receiver.requests[-1]
        assert Webhook(secret).verify(last.body, last.headers)["type"] == "report.ready"

        failure = "status = 'failed', error = 'the disk was full'"
        run_sql(own, "reporting", f"UPDATE reports SET {failure} WHERE project_id = '{site.id}'")
        office.menu.follow("Reports")
        office.row("Failed").follow(re.compile("Draft"))
        office.shows("The disk was full.")
        office.press("Try again")
        assert office.download(office.link("PDF")).startswith(b"%PDF")
