"""Clients with which one service calls another."""

from fluxledger_client import Client
from fluxledger_kit.logs import REQUEST_ID_HEADER, request_id
from fluxledger_kit.settings import ServiceName, Settings


def peer(settings: Settings, service: ServiceName, *, as_service: bool = True) -> Client:
    """As a service it may do anything, so check the user's permission before calling on their behalf."""
    return Client(
        settings.url_of(service),
        settings.service_token if as_service else None,
        timeout_s=settings.service_timeout_s,
        retries=1,
        headers=_pass_on_request_id,
        # A proxy is for the way out. It would see the service secret, and may not reach the inside at all.
        direct=True,
    )


def _pass_on_request_id() -> dict[str, str]:
    current = request_id.get()
    return {REQUEST_ID_HEADER: current} if current else {}
