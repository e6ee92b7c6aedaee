"""What a new phone must fetch before it shows its first screen."""

import gzip

from tests.support.processes import REPOSITORY

LIMIT_KB = 100

_TEXTS = REPOSITORY / "mobile_pwa" / "src" / "i18n" / "translations"

#: Notes when the first heading is put on the page.
_WATCH = """new MutationObserver((_, watcher) => {
    if (!document.querySelector("h1")) return;
    window.firstScreenMs = performance.now();
    watcher.disconnect();
}).observe(document, { childList: true, subtree: true })"""

_ASKED_FOR_LATER = """performance.getEntriesByType("resource")
    .filter((entry) => entry.startTime > firstScreenMs)
    .map((entry) => new URL(entry.name).pathname)"""


def largest_language():
    return max(_TEXTS.glob("*.ts"), key=lambda file: len(gzip.compress(file.read_bytes()))).stem


def load_kb(phone):
    """Gzipped bodies on the wire: of the first screen, and of the code that is fetched behind it."""
    phone.page.add_init_script(_WATCH)
    phone.page.goto(phone.url)
    phone.wait_until_whole()
    later = {path for path in phone.page.evaluate(_ASKED_FOR_LATER) if path.startswith("/assets/")}
    sizes = {request.path: len(request.forward().body) / 1_000 for request in list(phone.link.requests)}
    behind_kb = sum(sizes[path] for path in later)
    return sum(sizes.values()) - behind_kb, behind_kb
