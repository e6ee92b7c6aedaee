"""Whether the whole installation answers."""

from collections.abc import Callable

import httpx
from fastapi import APIRouter, HTTPException

from fluxledger_kit.settings import Settings

_TIMEOUT_S = 5


def health_router(settings: Settings, check_ready: Callable[[], None]) -> APIRouter:
    router = APIRouter(tags=["operations"])
    http = httpx.Client(timeout=_TIMEOUT_S, trust_env=False)

    def answers(url: str) -> bool:
        try:
            return http.get(url).status_code == 200
        except httpx.RequestError:
            return False

    @router.get("/healthz")
    def health() -> dict[str, str]:
        """200 once all three services answer. Takes no token."""
        check_ready()
        for name in ("capture", "calculation"):
            if not answers(f"{settings.url_of(name)}/{name}/readyz"):
                raise HTTPException(503, f"the {name} service is not ready")
        return {"status": "ok"}

    return router
