"""Limits on a request's size and on a caller's rate, applied before any route runs."""

import math
import re
import time
from collections.abc import Mapping
from hashlib import sha256

from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fluxledger_kit.settings import Settings

MB = 1_000_000
DEFAULT_BODY_BYTES = 1 * MB


class LimitBody:
    """`larger` gives, by a pattern of the whole path, the routes that take more than the default.

    FastAPI reads a declared body before it checks the caller, so a route with a limit above a few
    megabytes reads the request itself, after its dependencies have run.
    """

    def __init__(self, app: ASGIApp, larger: Mapping[str, int]) -> None:
        self._app = app
        self._larger = [(re.compile(pattern), size) for pattern, size in larger.items()]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        limit = next(
            (size for path, size in self._larger if path.fullmatch(scope["path"])), DEFAULT_BODY_BYTES
        )
        too_large = HTTPException(413, f"the body is over this route's limit of {limit / MB:g} MB")
        if int(Headers(scope=scope).get("content-length", 0)) > limit:
            raise too_large
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                raise too_large
            return message

        return await self._app(scope, receive_within_limit, send)


class LimitRate:
    """Counts by credential, so phones behind one address don't share a limit. Each process counts alone."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._rate = RateLimitItemPerMinute(settings.requests_per_minute)
        self._limiter = FixedWindowRateLimiter(MemoryStorage())
        self._services = _digest(f"Bearer {settings.service_token}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            headers = Headers(scope=scope)
            address = (scope.get("client") or ("",))[0]
            caller = _digest(headers.get("authorization") or headers.get("cookie") or address)
            if caller != self._services and not self._limiter.hit(self._rate, caller):
                wait_s = self._limiter.get_window_stats(self._rate, caller).reset_time - time.time()
                raise HTTPException(
                    429,
                    f"over the limit of {self._rate.amount:,} requests a minute",
                    {"retry-after": str(max(1, math.ceil(wait_s)))},
                )
        await self._app(scope, receive, send)


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()
