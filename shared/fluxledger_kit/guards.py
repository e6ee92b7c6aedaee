"""Limits on a request's size and on a caller's rate, applied before any route does its work."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from hmac import compare_digest
from threading import Lock
from time import monotonic

from cachetools import TTLCache
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fluxledger_kit.settings import Settings
from fluxledger_schemas.access import Caller

MB = 1_000_000
DEFAULT_BODY_BYTES = 1 * MB
#: Holds the services' secret when one asks capture about its own caller, whom it counts for itself.
RELAY_HEADER = "x-fluxledger-relay"

_COUNT = "fluxledger.count_caller"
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
    """Counts by caller, so phones behind one address don't share a limit. Each process counts alone.

    A route that asks who is calling reports it through `count_caller`. If it refuses a request before it
    knows, that counts against the address. Being over that count only turns such a refusal into a 429, so
    bad tokens never shut out the good ones behind the same proxy. Every other path counts by address, apart.

    The `limits` package would do, but its memory store starts a thread for nearly every request.
    """

    def __init__(
        self,
        app: ASGIApp,
        settings: Settings,
        guarded: tuple[str, ...] = (),
        open_routes: Collection[str] = (),
    ) -> None:
        """The paths that begin with one of `guarded` ask who is calling, but for `open_routes`."""
        self._app = app
        self._limit = settings.requests_per_minute
        self._service_token = settings.service_token.encode()
        self._guarded, self._open_routes = guarded, open_routes
        self._windows: TTLCache[tuple[str, str], _Window] = TTLCache(_MAX_CALLERS, _WINDOW_S, monotonic)
        self._counting = Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or self._is_relayed(scope):
            return await self._app(scope, receive, send)
        address, path = (scope.get("client") or ("",))[0], scope["path"]
        if path.startswith(self._guarded) and f"{scope['method']} {path}" not in self._open_routes:
            return await self._guard(address, scope, receive, send)
        if too_often := self._count("address", address):
            raise too_often
        return await self._app(scope, receive, send)

    async def _guard(self, address: str, scope: Scope, receive: Receive, send: Send) -> None:
        is_known = False
        too_often = None

        def count(caller: Caller) -> None:
            nonlocal is_known
            is_known = True
            if caller.kind != "service" and (refusal := self._count(caller.kind, caller.id)):
                raise refusal

        async def send_unless_too_often(message: Message) -> None:
            nonlocal too_often
            if not is_known and 400 <= message.get("status", 0) < 500:
                too_often = self._count("refused", address)
            if not too_often:
                await send(message)

        scope[_COUNT] = count
        await self._app(scope, receive, send_unless_too_often)
        if too_often:
            raise too_often

    def _is_relayed(self, scope: Scope) -> bool:
        return compare_digest(Headers(scope=scope).get(RELAY_HEADER, "").encode(), self._service_token)

    def _count(self, kind: str, who: str) -> HTTPException | None:
        with self._counting:
            now_s = monotonic()
            window = self._windows.setdefault((kind, who), _Window(now_s + _WINDOW_S))
            window.requests += 1
            if window.requests <= self._limit:
                return None
        what = "refused requests a minute from one address" if kind == "refused" else "requests a minute"
        return HTTPException(
            429,
            f"over the limit of {self._limit:,} {what}",
            {"retry-after": str(max(1, math.ceil(window.ends_s - now_s)))},
        )


def count_caller(scope: Scope, caller: Caller) -> None:
    """Raises a 429 if they are over their rate."""
    if count := scope.get(_COUNT):
        count(caller)
