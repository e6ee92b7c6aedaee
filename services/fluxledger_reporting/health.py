"""Whether the whole installation answers."""

from collections.abc import Callable

import httpx
from fastapi import APIRouter, HTTPException

from fluxledger_client.trust import trusted_authorities
from fluxledger_kit.settings import ServiceName, Settings

_TIMEOUT_S = 5


def health_router(
    settings: Settings, check_ready: Callable[[], None], storage_fault: Callable[[], str | None]
) -> APIRouter:
    router = APIRouter(tags=["operations"])
    uses_https = "https:" in settings.capture_url + settings.calculation_url
    http = httpx.Client(
        timeout=_TIMEOUT_S, trust_env=False, verify=trusted_authorities() if uses_https else True
    )

    def fault_of(name: ServiceName) -> str | None:
        try:
            answer = http.get(f"{settings.url_of(name)}/{name}/readyz").raise_for_status()
            fault: str | None = answer.json().get("storage")
        except (httpx.HTTPError, ValueError, AttributeError):
            return f"the {name} service is not ready"
        return fault

    @router.head("/healthz", include_in_schema=False)
    @router.get("/healthz")
    def health() -> dict[str, str]:
        """200 once all three services answer, and files can be kept. Takes no token."""
        check_ready()
        if fault := fault_of("capture") or fault_of("calculation") or storage_fault():
            raise HTTPException(503, fault)
        return {"status": "ok"}

    return router
