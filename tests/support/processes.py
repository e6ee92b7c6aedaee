"""Real `fluxledger` processes for tests."""

import os
import signal
import socket
import ssl
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx

from tests.support.forking import Fork

FLUXLEDGER = str(Path(sys.executable).with_name("fluxledger"))
REPOSITORY = Path(__file__).parents[2]
CASES = REPOSITORY / "tests" / "cases"
#: For clients of plain HTTP. Left alone, each would load the machine's authorities, which is slow.
NO_AUTHORITIES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)

_ONE_PART = [[FLUXLEDGER, "serve", part] for part in ("capture", "calculation", "reporting", "worker")]


def environment(**settings):
    """This environment, with no FLUXLEDGER_* variable but for the given settings."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("FLUXLEDGER_")}
    return kept | {
        f"FLUXLEDGER_{name.upper()}": str(value) for name, value in settings.items() if value is not None
    }


def fluxledger(*arguments, check=True, **settings):
    done = subprocess.run(
        [FLUXLEDGER, *map(str, arguments)], env=environment(**settings), capture_output=True, text=True
    )
    assert not check or done.returncode == 0, done.stderr
    return done


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, timeout_s=120):
    """The condition's first truthy value. The time-out is generous: it catches hangs, not slowness."""
    deadline = time.monotonic() + timeout_s
    pause_s = 0.02
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause_s)
        # Asking often would take the processor from what is waited for.
        pause_s = min(pause_s * 1.2, 0.25)
    return value


def answers(url, verify=NO_AUTHORITIES):
    try:
        return httpx.get(url, verify=verify, trust_env=False).status_code == 200
    except httpx.TransportError:
        return False


class Process:
    """A command in its own process group, so that killing it takes its children too."""

    def __init__(self, command, log_path, env=None, ready_url=None, verify=NO_AUTHORITIES):
        self.command = [str(part) for part in command]
        self.log_path = log_path
        self.env = env
        self.ready_url = ready_url
        self.verify = verify
        self.popen = None

    def start(self, wait=True):
        # Benchmarks start all cold, as they measure memory too.
        may_fork = self.command[:3] in _ONE_PART and "PYTEST_VERSION" in os.environ
        self.popen = Fork(self.command, self.env, self.log_path) if may_fork else self._cold()
        return self.wait_ready() if wait else self

    def _cold(self):
        with self.log_path.open("ab") as log:
            return subprocess.Popen(
                self.command,
                env=self.env,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def wait_ready(self):
        def ready():
            assert self.popen.poll() is None, self.log
            return self.ready_url is None or answers(self.ready_url, self.verify)

        wait_until(ready, self.ready_url)
        return self

    def kill(self):
        if self.popen is not None:
            with suppress(ProcessLookupError):
                os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.wait()
            self.popen = None

    @property
    def log(self):
        return self.log_path.read_text()

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.kill()
            raise

    def __exit__(self, *_):
        self.kill()
