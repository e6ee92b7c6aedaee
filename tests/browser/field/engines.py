"""Firefox and WebKit, each behind the three calls that the offline path needs."""

import json
import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from marionette_driver.marionette import Marionette
from selenium.webdriver import Remote, WebKitGTKOptions

from tests.support.processes import Process, free_port, wait_until

#: Firefox sends all but loopback to a closed local port, and is told not to try in the first place.
_FIREFOX_PREFERENCES = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.failover_direct": False,
    "network.proxy.allow_bypass": False,
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.trr.mode": 5,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "browser.safebrowsing.update.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "geo.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


def _on_path(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, f"this test needs {names[0]} on PATH"
    return found


class Browser:
    def __init__(self, visit, run, find):
        self.visit = visit
        self.run = run
        self._find = find

    def element(self, selector):
        wait_until(lambda: self.run(f"return document.querySelector({selector!r}) !== null"), selector)
        return self._find("css selector", selector)

    def wait_for(self, text):
        wait_until(lambda: text in self.run("return document.body.innerText"), repr(text))


@contextmanager
def firefox(folder):
    port, closed_port = free_port(), free_port()
    preferences = _FIREFOX_PREFERENCES | {
        "marionette.port": port,
        "network.proxy.http_port": closed_port,
        "network.proxy.ssl_port": closed_port,
    }
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items())
    (folder / "user.js").write_text("".join(lines))
    command = [_on_path("firefox-esr", "firefox"), "--headless", "--marionette", "--profile", folder]
    env = os.environ | {
        "HOME": str(folder),
        "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1",
        "MOZ_CRASHREPORTER_DISABLE": "1",
    }
    with Process(command, folder / "firefox.log", env):
        driver = Marionette("127.0.0.1", port=port)
        driver.raise_for_port(timeout=120)
        driver.start_session()
        yield Browser(
            driver.navigate, lambda script: driver.execute_script(script, sandbox=None), driver.find_element
        )
        driver.delete_session()


@contextmanager
def webkit(folder):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    command = [_on_path("xvfb-run"), "--auto-servernum", _on_path("WebKitWebDriver"), f"--port={port}"]
    env = os.environ | {"HOME": str(folder), "TMPDIR": str(folder), "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    with Process(command, folder / "webkit.log", env, f"{url}/status"):
        options = WebKitGTKOptions()
        options.binary_location = str(max(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
        options.add_argument("--automation")
        with Remote(url, options=options) as driver:
            yield Browser(driver.get, driver.execute_script, driver.find_element)
