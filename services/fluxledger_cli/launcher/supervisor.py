"""Runs a process per service, and the worker, behind one port."""

import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from threading import Thread

import httpx
import uvicorn

from fluxledger_cli.failures import CommandError
from fluxledger_cli.launcher.address import LOOPBACK, Address, free_ports
from fluxledger_cli.launcher.children import Child, stop_all
from fluxledger_cli.launcher.gateway import Gateway
from fluxledger_cli.pango import warn_without_pango
from fluxledger_kit.logs import log_as_json
from fluxledger_kit.settings import SERVICES, Settings

_POLL_S = 0.1


@dataclass(frozen=True)
class Launched:
    """The services have ports of their own, which `settings` names. The public one waits for `open`."""

    url: str
    settings: Settings
    _children: list[Child]
    _gateway: uvicorn.Server
    _gateway_thread: Thread

    def wait_for_services(self) -> None:
        # Plain HTTP on loopback, so there is no need to load the authorities.
        with httpx.Client(trust_env=False, verify=False) as http:
            for name in SERVICES:
                while not _answers(http, f"{self.settings.url_of(name)}/{name}/readyz"):
                    time.sleep(_POLL_S)
                    for child in self._children:
                        child.insist_running()

    def open(self) -> None:
        self._gateway_thread.start()
        while not self._gateway.started:
            self.watch()

    def watch(self) -> None:
        """Look after the processes for a moment."""
        time.sleep(_POLL_S)
        if not self._gateway_thread.is_alive():
            raise CommandError("the gateway failed; its own message is above")
        for child in self._children:
            child.keep_running()

    def watch_for_ever(self) -> None:
        while True:
            self.watch()

    def close(self) -> None:
        self._gateway.should_exit = True
        if self._gateway_thread.is_alive():
            self._gateway_thread.join()


@contextmanager
def launch(address: Address) -> Iterator[Launched]:
    """Stops everything when the block ends. Ctrl-C and SIGTERM end it, and are no failure."""
    if sys.platform == "win32":
        raise CommandError("the server needs Linux; on Windows, use WSL or Docker")
    # The terminal is for the links and for failures; a line per request is there for the asking.
    os.environ.setdefault("FLUXLEDGER_LOG_LEVEL", "warning")
    listener = address.bind()
    ports = dict(zip(SERVICES, free_ports(len(SERVICES)), strict=True))
    os.environ.update(
        {f"FLUXLEDGER_{name.upper()}_URL": f"http://{LOOPBACK}:{port}" for name, port in ports.items()}
    )
    settings = Settings()
    log_as_json("gateway", settings.log_level)
    warn_without_pango()
    _on_stop_signals(signal.default_int_handler)
    with suppress(KeyboardInterrupt), ExitStack() as cleanup:
        children: list[Child] = []
        cleanup.callback(stop_all, children)
        for name, port in (*ports.items(), ("worker", None)):
            children.append(Child(name, port))
        gateway = uvicorn.Server(address.config(Gateway(ports)))
        thread = Thread(target=gateway.run, args=([listener],), daemon=True)
        launched = Launched(settings.public_url or address.url(listener), settings, children, gateway, thread)
        cleanup.callback(launched.close)
        # A second Ctrl-C must not cut the stopping short.
        cleanup.callback(_on_stop_signals, signal.SIG_IGN)
        yield launched


def _on_stop_signals(handler: "signal._HANDLER") -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, handler)


def _answers(http: httpx.Client, url: str) -> bool:
    try:
        return http.get(url).is_success
    except httpx.TransportError:
        return False
