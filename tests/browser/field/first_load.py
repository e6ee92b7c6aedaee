"""What a new phone must fetch before it shows its first screen."""

import gzip

from playwright.sync_api import expect

from tests.support.processes import REPOSITORY

LIMIT_KB = 100

_TEXTS = REPOSITORY / "mobile_pwa" / "src" / "i18n" / "translations"


def largest_language():
    return max(_TEXTS.glob("*.ts"), key=lambda file: len(gzip.compress(file.read_bytes()))).stem


def load_kb(phone):
    """All that crosses the wire, gzipped, until the network is idle."""
    phone.page.goto(phone.url, wait_until="networkidle")
    expect(phone.page.get_by_role("heading", level=1)).to_be_visible()
    return sum(len(request.forward().body) for request in list(phone.link.requests)) / 1_000
