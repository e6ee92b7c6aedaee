"""How tests start Chromium, and check a page's accessibility."""

import shutil

from tests.support.processes import REPOSITORY

#: Generous: it catches hangs, not slowness.
WAIT_MS = 180_000
#: A name for this machine that browsers don't trust as they do `localhost`.
LAN_HOST = "site-laptop.test"

_AXE = REPOSITORY / "mobile_pwa" / "node_modules" / "axe-core" / "axe.min.js"


def launch_options(*arguments, whole=False):
    """Chromium's headless shell is the same engine with no windows around it, and takes half the time."""
    names = ["chromium", "chromium-browser", "google-chrome"]
    path = next(
        filter(None, map(shutil.which, names if whole else ["chromium-headless-shell", *names])), None
    )
    assert path, "the browser tests need chromium on PATH"
    return {
        "executable_path": path,
        "args": [
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-gpu",
            "--disable-quic",
            "--disable-sync",
            "--no-proxy-server",
            f"--host-resolver-rules=MAP {LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, "
            "EXCLUDE 127.0.0.1, EXCLUDE localhost",
            *arguments,
        ],
    }


def axe_violations(page):
    """What axe-core finds serious or critical."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text() + ";0")
    found = page.evaluate("axe.run()")
    return [
        f"{violation['id']}: {node['html'][:120]}: {node['failureSummary']}"
        for violation in found["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
