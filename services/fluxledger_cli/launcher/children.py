"""The processes that `serve` starts, watches and stops."""

import signal
import subprocess
import sys
import time
from collections.abc import Sequence

from fluxledger_cli.failures import CommandError

#: This many failures within the window is a fault that another restart won't mend.
_FAILURES_TOLERATED = 5
_FAILURE_WINDOW_S = 60
_RESTART_PAUSE_S = 60
_STOP_GRACE_S = 8


class Child:
    def __init__(self, name: str, port: int | None) -> None:
        self._title = f"the {name} service" if port else f"the {name}"
        self._command = [sys.executable, "-P", "-m", "fluxledger_cli", "serve", name, "--supervised"]
        self._command += ["--port", str(port)] if port else []
        self._failures: list[float] = []
        self._restart_at: float | None = None
        self._process = self._start()

    def _start(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(self._command, stdin=subprocess.PIPE)

    def insist_running(self) -> None:
        if self._process.poll() is not None:
            raise CommandError(f"{self._title} failed to start ({self._cause()}); its own message is above")

    def keep_running(self) -> None:
        """Start it again if it failed. The others go on: phones can sync while reporting is down."""
        now = time.monotonic()
        if self._restart_at is None and self._process.poll() is not None:
            self._failures = [at for at in self._failures if at > now - _FAILURE_WINDOW_S] + [now]
            pause_s = _RESTART_PAUSE_S if len(self._failures) >= _FAILURES_TOLERATED else 0
            self._restart_at = now + pause_s
            when = f" in {pause_s} s" if pause_s else ""
            print(
                f"fluxledger: {self._title} failed ({self._cause()}); starting it again{when}",
                file=sys.stderr,
            )
        if self._restart_at is not None and now >= self._restart_at:
            self._restart_at = None
            self._process = self._start()

    def _cause(self) -> str:
        status = self._process.returncode
        return f"signal {-status}, {signal.strsignal(-status)}" if status < 0 else f"exit status {status}"

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def wait_until(self, deadline: float) -> None:
        try:
            self._process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            # Safe: every write is a transaction, and an unfinished job is taken up again.
            self._process.kill()
            self._process.wait()


def stop_all(children: Sequence[Child]) -> None:
    for child in children:
        child.ask_to_stop()
    deadline = time.monotonic() + _STOP_GRACE_S
    for child in children:
        child.wait_until(deadline)
