"""Playwright, driving the Chromium on PATH."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import WAIT_MS, launch_options

expect.set_options(timeout=WAIT_MS)


def pytest_itemcollected(item):
    # Each wait has its own limit. On a busy machine a long walk makes steady progress for minutes.
    item.add_marker(pytest.mark.timeout(900))


# Playwright runs an event loop in this thread until it stops, which would break other folders' `asyncio.run`.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="package")
def browser(playwright):
    with playwright.chromium.launch(**launch_options()) as launched:
        yield launched


@pytest.fixture
def new_page(browser):
    """Opens a page with storage of its own. An uncaught error or a breach of the CSP fails the test."""
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(**options):
        context = browser.new_context(**{"locale": "en-GB"} | options)
        context.set_default_timeout(WAIT_MS)
        context.on("weberror", lambda error: faults.append(error.error.stack or error.error.message))
        context.on("console", note_breach)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
