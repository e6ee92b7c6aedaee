"""The capture service's routes."""

from collections.abc import Mapping

from fluxledger_client._transport import Transport
from fluxledger_schemas.access import Caller


class CaptureApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def me(self, *, credentials: Mapping[str, str] | None = None, writes: bool = False) -> Caller:
        """Who this client is, or whose `credentials` (headers) these are. `writes` also checks CSRF."""
        return self._transport.call(
            Caller, "GET", "/capture/v1/me", params={"writes": writes}, headers=credentials
        )
