"""The client: a part per service, over one connection pool."""

from collections.abc import Callable, Mapping
from ssl import SSLContext
from typing import Self

import httpx

from fluxledger_client._transport import Transport
from fluxledger_client.calculation import CalculationApi
from fluxledger_client.capture import CaptureApi
from fluxledger_client.imports import ImportsApi
from fluxledger_client.reporting import ReportingApi
from fluxledger_client.trust import trusted_authorities
from fluxledger_client.upkeep import UpkeepApi

_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Client:
    """Calls raise `ApiError`. Those that are safe to repeat are tried again, up to `retries` times.

    `headers` is asked for extra headers before each request. `verify` may name other authorities than those
    that the machine trusts. With `direct`, a proxy that the environment names is not used.
    """

    def __init__(
        self,
        url: str,
        token: str | None = None,
        *,
        timeout_s: float = 120.0,
        retries: int = 3,
        verify: SSLContext | bool = True,
        headers: Callable[[], Mapping[str, str]] = dict,
        direct: bool = False,
    ) -> None:
        address = httpx.URL(url)
        self._http = httpx.Client(
            base_url=url,
            headers={"authorization": f"Bearer {token}"} if token else {},
            timeout=httpx.Timeout(timeout_s, connect=min(timeout_s, 10.0)),
            verify=trusted_authorities() if verify is True and address.scheme == "https" else verify,
            # A proxy named in the environment can't reach this machine's loopback.
            trust_env=not direct and address.host not in _LOOPBACK,
        )
        transport = Transport(self._http, retries, headers)
        self.capture = CaptureApi(transport)
        self.imports = ImportsApi(transport)
        self.upkeep = UpkeepApi(transport)
        self.calculation = CalculationApi(transport)
        self.reporting = ReportingApi(transport)

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
