"""Limits on a request's size and on a caller's rate, applied before any route runs."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256
from time import monotonic

from cachetools import TTLCache
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fluxledger_kit.settings import Settings

MB = 1_000_000
DEFAULT_BODY_BYTES = 1 * MB

_WINDOW_S = 60
_MAX_CALLERS = 100_000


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


@dataclass(slots=True)
class _Window:
    ends_s: float
    requests: int = 0


class LimitRate:
    """Counts by credential, so phones behind one address don't share a limit. Each process counts alone.

    The `limits` package would do, but its memory store starts a thread for nearly every request.
    """

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._limit = settings.requests_per_minute
        self._windows: TTLCache[bytes, _Window] = TTLCache(_MAX_CALLERS, _WINDOW_S, monotonic)
        self._services = _digest(f"Bearer {settings.service_token}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            headers = Headers(scope=scope)
            address = (scope.get("client") or ("",))[0]
            caller = _digest(headers.get("authorization") or headers.get("cookie") or address)
            if caller != self._services:
                self._count(caller)
        await self._app(scope, receive, send)

    def _count(self, caller: bytes) -> None:
        now_s = monotonic()
        window = self._windows.setdefault(caller, _Window(now_s + _WINDOW_S))
        window.requests += 1
        if window.requests > self._limit:
            raise HTTPException(
                429,
                f"over the limit of {self._limit:,} requests a minute",
                {"retry-after": str(max(1, math.ceil(window.ends_s - now_s)))},
            )


def _digest(text: str) -> bytes:
    return sha256(text.encode()).digest()
