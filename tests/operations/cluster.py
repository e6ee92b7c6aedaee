"""docker/compose.yaml's own commands, environment, mounts and Caddyfile, as plain processes on loopback."""

import secrets
import ssl
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import httpx
import yaml
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from tests.support.certificates import make_signer, pem
from tests.support.processes import REPOSITORY, Process, environment, fluxledger, free_port, wait_until

COMPOSE = yaml.safe_load((REPOSITORY / "docker" / "compose.yaml").read_text())["services"]
_PARTS = ("capture", "calculation", "reporting", "worker")
_PROGRAMS = Path(sys.executable).parent


class Cluster:
    """Two replicas of each service and two workers, behind Caddy with HTTPS."""

    def __init__(self, folder, database_url, storage_url):
        self._folder = folder
        self._open = ExitStack()
        self._internal_port = free_port()
        self.url = f"https://127.0.0.1:{free_port()}"
        self._ports = {part: [free_port(), free_port()] for part in _PARTS}
        self._settings = {
            "database_url": database_url,
            "storage_url": storage_url,
            "service_secret": secrets.token_urlsafe(32),
            "public_url": self.url,
        }
        self.certificate = self._leave_a_signing_key()
        self.replicas = {part: [self._replica(part, port) for port in self._ports[part]] for part in _PARTS}

    def _leave_a_signing_key(self):
        signer, path = make_signer("A simulated operator"), self._folder / "documents" / "signing.pem"
        path.parent.mkdir()
        key = signer.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        path.write_bytes(pem(signer) + key)
        return pem(signer)

    def _from_the_env_file(self, part):
        """A path in it leads somewhere only in a container that mounts the folder."""
        if ".env" not in [each["path"] for each in COMPOSE[part].get("env_file", ())]:
            return {}
        root = (
            self._folder if "./documents:/documents:ro" in COMPOSE[part]["volumes"] else self._folder / part
        )
        return {"FLUXLEDGER_SIGNING_CERTIFICATE": f"{root}/documents/signing.pem"}

    def _replica(self, part, port):
        variables = {
            name: value.replace("caddy:8080", f"127.0.0.1:{self._internal_port}")
            for name, value in COMPOSE[part]["environment"].items()
            if value is not None and "${" not in value
        }
        # A data folder each, so that nothing can be shared but through PostgreSQL and S3.
        variables |= environment(**self._settings, data_dir=self._folder / f"{part}-{port}", job_lease_s=4)
        variables |= self._from_the_env_file(part)
        program, *arguments = self._localised(COMPOSE[part]["command"], port)
        service = "reporting" if part == "worker" else part
        ready_url = f"http://127.0.0.1:{port}/{service}/readyz"
        return Process(
            [_PROGRAMS / program, *arguments], self._folder / f"{part}-{port}.log", variables, ready_url
        )

    def _localised(self, words, port):
        return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", str(port)) for word in words]

    def _caddy(self):
        variables = environment() | {
            f"{part.upper()}_UPSTREAMS": " ".join(f"127.0.0.1:{port}" for port in ports)
            for part, ports in self._ports.items()
        }
        variables |= {
            "PUBLIC_ADDRESS": self.url,
            "INTERNAL_PORT": str(self._internal_port),
            "CADDY_OPTIONS": "default_bind 127.0.0.1\nlocal_certs\nauto_https disable_redirects",
            "XDG_DATA_HOME": str(self._folder),
            "XDG_CONFIG_HOME": str(self._folder),
        }
        command = [
            word.replace("/etc/caddy", str(REPOSITORY / "docker")) for word in COMPOSE["caddy"]["command"]
        ]
        ready_url = f"http://127.0.0.1:{self._internal_port}/healthz"
        return Process(command, self._folder / "caddy.log", variables, ready_url)

    def health_check_passes(self, part, replica):
        _, program, *arguments = self._localised(
            COMPOSE[part]["healthcheck"]["test"], self._ports[part][replica]
        )
        return subprocess.run([_PROGRAMS / program, *arguments], capture_output=True).returncode == 0

    def command(self, *arguments, check=True):
        """As the operator would run it in a container."""
        return fluxledger(*arguments, "--data", self._folder / "operator", check=check, **self._settings)

    def http(self):
        headers = {"authorization": f"Bearer {self.admin_token}"}
        client = httpx.Client(
            base_url=self.url, headers=headers, verify=self.trust, timeout=120, trust_env=False
        )
        return self._open.enter_context(client)

    def __enter__(self):
        with ExitStack() as on_failure:
            on_failure.callback(self._open.close)
            processes = [*(process for pair in self.replicas.values() for process in pair), self._caddy()]
            for process in processes:
                self._open.callback(process.kill)
                process.start(wait=False)
            for process in processes:
                process.wait_ready()
            root = self._folder / "caddy" / "pki" / "authorities" / "local" / "root.crt"
            wait_until(root.exists, "Caddy's certificate")
            self.trust = ssl.create_default_context(cafile=root)
            self.admin_token = self.command("token", "--role", "admin").stdout.strip()
            on_failure.pop_all()
        return self

    def __exit__(self, *_):
        self._open.close()
