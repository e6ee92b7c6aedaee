"""The office's lists at 100,000 readings, beside the same lists at 1,000, from the click to the last row."""

from datetime import datetime, timedelta
from functools import partial

from playwright.sync_api import sync_playwright

from tests.benchmarks.ratio import Ratio, median_seconds
from tests.browser.chromium import launch_options
from tests.browser.office.office import DESKTOP, Office
from tests.browser.office.sites import Site, vent
from tests.support.installation import Installation

SMALL, LARGE = 1_000, 100_000
#: Both sizes have this many flagged readings, so the large project has to be searched for its own.
FLAGGED = 60
LISTS = {
    "readings": ("readings", 50),
    "flagged readings": ("readings?flag=any", 50),
    "one well's readings": ("readings?place=A003", 50),
    "ledger": ("history", 25),
}


def _site_of(installation, size):
    site = Site(installation, readings=False)
    step = timedelta(days=360) / size
    site.send(
        *(
            vent(
                well=f"A00{1 + number % 8}",
                taken_at=(datetime(2025, 1, 1) + step * number).isoformat(timespec="seconds"),
                velocity_m_s=0.02 if number % (size // FLAGGED) else -0.02,
            )
            for number in range(size)
        )
    )
    return site


def _office_at(browser, site):
    office = Office(browser.new_page(viewport=DESKTOP), site.installation.url)
    office.page.context.add_cookies(site.new_member("verifier")[1])
    return office


def _show(office, site, route, rows):
    office.open(f"p/{site.id}/verify")
    office.heading_is("Check a report")
    office.open(f"p/{site.id}/{route}")
    office.page.wait_for_function("rows => document.querySelector('tbody')?.rows.length === rows", arg=rows)


def measure(folder):
    with Installation(folder) as installation, sync_playwright() as playwright:
        sites = [_site_of(installation, size) for size in (LARGE, SMALL)]
        with playwright.chromium.launch(**launch_options()) as browser:
            offices = [_office_at(browser, site) for site in sites]
            ratios = []
            for name, (route, rows) in LISTS.items():
                works = (partial(_show, *pair, route, rows) for pair in zip(offices, sites, strict=True))
                large_s, small_s = median_seconds(*works, rounds=7)
                ratios.append(
                    Ratio(f"office: {name}, 100,000 beside 1,000", large_s, small_s, "s", at_most=2)
                )
            return ratios
