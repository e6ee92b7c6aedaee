"""A running installation: `fluxledger serve`, or its services one by one."""

from contextlib import ExitStack
from functools import cached_property

import httpx

from fluxledger_capture.operator import make_token
from fluxledger_client import Client
from fluxledger_kit.settings import Settings
from tests.support.processes import FLUXLEDGER, NO_AUTHORITIES, Process, environment, free_port

SERVICES = ("capture", "calculation", "reporting")


class _Running:
    def __init__(self, folder, settings):
        self.folder = folder
        self.data_dir = folder / "data"
        self.settings = settings
        self._open = ExitStack()

    @property
    def data_settings(self):
        """With these, a test opens the installation's own databases."""
        return Settings(data_dir=self.data_dir, database_url=self.settings.get("database_url"))

    def token(self, role, project=None):
        """What `fluxledger token` prints, without the seconds that a process takes to start."""
        return make_token(self.data_settings, role, project)

    @cached_property
    def admin_token(self):
        return self.token("admin")

    def _http(self, url, token):
        headers = {"authorization": f"Bearer {token}"} if token else {}
        return self._open.enter_context(
            httpx.Client(base_url=url, headers=headers, timeout=120, trust_env=False, verify=NO_AUTHORITIES)
        )

    def _process(self, name, arguments, ready_url):
        command = [FLUXLEDGER, *arguments, "--data", self.data_dir]
        process = Process(command, self.folder / f"{name}.log", environment(**self.settings), ready_url)
        self._open.callback(process.kill)
        return process

    def __exit__(self, *_):
        self._open.close()


class Installation(_Running):
    """`fluxledger serve` behind one port. Keyword arguments are settings, such as `database_url`."""

    def __init__(self, folder, command="serve", **settings):
        super().__init__(folder, settings)
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.process = self._process(command, [command, "--port", port], f"{self.url}/healthz")

    def http(self, token=None):
        return self._http(self.url, token)

    def client(self, token=None):
        return self._open.enter_context(Client(self.url, token or self.admin_token, verify=NO_AUTHORITIES))

    def __enter__(self):
        self.process.__enter__()
        return self


class Services(_Running):
    """Only the named services (and "worker"), each on its own port, to be killed and started at will."""

    def __init__(self, folder, names, **settings):
        ports = {name: free_port() for name in SERVICES}
        urls = {f"{name}_url": f"http://127.0.0.1:{port}" for name, port in ports.items()}
        super().__init__(folder, urls | settings)
        self.urls = {name: urls[f"{name}_url"] for name in SERVICES}
        self.processes = {
            name: self._process(name, ["serve", name], None)
            if name == "worker"
            else self._process(
                name, ["serve", name, "--port", ports[name]], f"{self.urls[name]}/{name}/readyz"
            )
            for name in names
        }

    def http(self, service, token=None):
        return self._http(self.urls[service], token)

    def client(self, service, token=None):
        return self._open.enter_context(
            Client(self.urls[service], token or self.admin_token, verify=NO_AUTHORITIES)
        )

    def __enter__(self):
        with ExitStack() as on_failure:
            on_failure.callback(self._open.close)
            for process in self.processes.values():
                process.start(wait=False)
            for process in self.processes.values():
                process.wait_ready()
            on_failure.pop_all()
        return self
