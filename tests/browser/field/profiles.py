"""A phone whose storage is on disk, so that its browser can be killed and started again."""

import os
import signal

from tests.browser.chromium import WAIT_MS, launch_options
from tests.browser.field.phone import SCREEN, Phone


class KillablePhone(Phone):
    def __init__(self, playwright, folder, link, **launching):
        super().__init__(None, link)
        self._playwright = playwright
        self._folder = folder
        self._launching = launching
        self._pid = None

    def start(self):
        """Opens the app at its first page, as its icon does."""
        context = self._playwright.chromium.launch_persistent_context(
            self._folder, locale="en-GB", **SCREEN, **launch_options(**self._launching)
        )
        context.set_default_timeout(WAIT_MS)
        processes = context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
        self._pid = next(process["id"] for process in processes if process["type"] == "browser")
        self.page = context.pages[0]
        self.page.goto(self.url)
        return self

    def kill(self):
        """SIGKILL for the browser and all its processes, which get no chance to finish a write."""
        if self._pid is None:
            return
        with self.page.context.expect_event("close"):
            # Playwright starts the browser in a process group of its own.
            os.killpg(os.getpgid(self._pid), signal.SIGKILL)
        self._pid = None

    def restart(self):
        self.kill()
        self.start()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()
