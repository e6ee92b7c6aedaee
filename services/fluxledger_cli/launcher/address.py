"""Where a server listens."""

import errno
import socket
import ssl
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from starlette.types import ASGIApp

from fluxledger_cli.failures import CommandError
from fluxledger_schemas.problems import BadInputError

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Address:
    host: str
    port: int
    certificate: Path | None = None
    key: Path | None = None

    def __post_init__(self) -> None:
        if (self.certificate is None) != (self.key is None):
            raise BadInputError("--certificate and --key go together")
        if self.certificate:
            try:
                context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
                context.load_cert_chain(self.certificate, self.key, password="")
            except OSError as error:
                raise BadInputError(
                    f"{self.certificate} and {self.key} are not a PEM certificate and its plain key: {error}"
                ) from error

    def bind(self) -> socket.socket:
        """Takes the port, so that a clash shows before anything starts. Callers wait until it is served."""
        listener = socket.socket(
            socket.AF_INET6 if ":" in self.host else socket.AF_INET, proto=socket.IPPROTO_TCP
        )
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((self.host, self.port))
            # With SO_REUSEADDR, any number can bind a port until one of them listens.
            listener.listen()
        except OSError as error:
            listener.close()
            cause = (
                "the port is taken (already in use)" if error.errno == errno.EADDRINUSE else error.strerror
            )
            raise CommandError(
                f"can't listen on {self.host} port {self.port}: {cause}; choose another with --port"
            ) from error
        return listener

    def url(self, listener: socket.socket) -> str:
        host = socket.gethostname() if self.host in ("0.0.0.0", "::") else self.host
        host = f"[{host}]" if ":" in host else host
        return f"{'https' if self.certificate else 'http'}://{host}:{listener.getsockname()[1]}"

    def config(self, app: ASGIApp) -> uvicorn.Config:
        return uvicorn.Config(
            app,
            ssl_certfile=self.certificate,
            ssl_keyfile=self.key,
            log_config=None,
            access_log=False,
            server_header=False,
            # Longer than callers keep an idle connection, so that we never close one as it is being reused.
            timeout_keep_alive=130,
            timeout_graceful_shutdown=5,
        )


def free_ports(count: int) -> list[int]:
    probes = [Address(LOOPBACK, 0).bind() for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports
