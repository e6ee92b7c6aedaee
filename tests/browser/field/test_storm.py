"""Three phones record 1,000 readings while requests and replies are dropped and processes are killed."""

import random
from collections import Counter
from contextlib import ExitStack

import pytest

from tests.browser.field.link import Link
from tests.browser.field.profiles import KillablePhone
from tests.browser.field.sites import Site, landfill
from tests.support.installation import Services
from tests.support.processes import wait_until

SEED = 4
READINGS = 1_000
BURST = 25
BROWSER_KILLS = 6
SERVER_KILLS = 2

#: Types readings into the form as fast as the app says "Saved". Each has its own number of litres.
RECORD = """async (amounts) => {
    const shown = (selector) => new Promise((resolve) => {
        const look = () => {
            const found = document.querySelector(selector);
            if (found) watcher.disconnect(), resolve(found);
        };
        const watcher = new MutationObserver(look);
        watcher.observe(document, { childList: true, subtree: true });
        look();
    });
    // Drawing a thousand forms would take most of the test's time.
    document.body.hidden = true;
    for (const litres of amounts) {
        const input = await shown("[name=litres]");
        input.value = litres;
        input.dispatchEvent(new Event("input"));
        (await shown(".save-bar > button:first-child")).click();
        await shown(".saved");
        // A signal that comes and goes, so that the phone does not sit out its back-off.
        if ([0, 12].includes(litres % 25)) dispatchEvent(new Event("online"));
    }
    document.body.hidden = false;
}"""


class Weather:
    """Drops a fifth of a link's requests, and a fifth of the replies to those that arrive."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.seen = Counter()

    def __call__(self, request):
        fate = self.chance.choices(["request lost", "reply lost", "through"], [1, 1, 3])[0]
        self.seen[fate] += request.sends_readings
        reply = None if fate == "request lost" else request.forward()
        return reply if fate == "through" else None


def open_form(phone):
    phone.open_form("fuel")
    phone.fill(fuel="diesel")


@pytest.mark.slow
def test_each_of_1000_readings_from_three_phones_is_in_the_ledger_exactly_once(playwright, tmp_path):
    chance = random.Random(SEED)
    bursts = [list(range(first, first + BURST)) for first in range(1, READINGS + 1, BURST)]
    browser_kills = chance.sample(range(len(bursts)), BROWSER_KILLS)
    server_kills = chance.sample(range(0, len(bursts) - 4, 4), SERVER_KILLS)
    with ExitStack() as running:
        services = running.enter_context(Services(tmp_path, ["capture"]))
        server = services.processes["capture"]
        site = Site.create(services.http("capture", services.admin_token), landfill())
        phones, authors = [], {}
        for number in (1, 2, 3):
            link = running.enter_context(Link(services.urls["capture"]))
            phone = running.enter_context(KillablePhone(playwright, tmp_path / f"phone-{number}", link))
            phone.enrol(site, f"Technician {number}").wait_until_cached()
            link.rule = Weather(SEED + number)
            open_form(phone)
            phones.append(phone)

        for turn, amounts in enumerate(bursts):
            number = chance.randint(1, 3)
            phone = phones[number - 1]
            phone.page.evaluate(RECORD, amounts)
            authors |= dict.fromkeys(amounts, f"Technician {number}")
            # The burst's last save has just started a sync, so these kills fall in the middle of one.
            if turn in server_kills:
                server.kill()
                server.start(wait=False)
            if turn in browser_kills:
                phone.restart()
                open_form(phone)

        server.wait_ready()
        fates = sum((phone.link.rule.seen for phone in phones), Counter())
        for phone in phones:
            phone.link.mend()
            wait_until(lambda phone=phone: phone.sync() or phone.text("All sent").is_visible(), "the queue")

        stored = site.readings(status="all")
        assert sorted(reading["litres"] for reading in stored) == list(range(1, READINGS + 1))
        assert all(reading["author"].startswith(authors[reading["litres"]]) for reading in stored)
        assert site.call("GET", "/ledger/check").json()["intact"]
        assert min(fates["request lost"], fates["reply lost"]) >= 10
