"""HTTP with time-outs, retries where they are safe, and typed answers."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from ssl import SSLCertVerificationError
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_json

from fluxledger_client.errors import ApiError, UnavailableError
from fluxledger_schemas.paging import Page
from fluxledger_schemas.problems import Problem

T = TypeVar("T")

_RETRIED_STATUSES = {429, 502, 503, 504}
_LONGEST_PAUSE_S = 60.0


class Transport:
    def __init__(self, http: httpx.Client, retries: int, headers: Callable[[], Mapping[str, str]]) -> None:
        self._http = http
        self._retries = retries
        self._headers = headers

    def call(self, answer: type[T] | TypeAdapter[T], method: str, path: str, **request: Any) -> T:
        """The answer, parsed."""
        adapter: TypeAdapter[T] = answer if isinstance(answer, TypeAdapter) else _adapter(answer)  # type: ignore[arg-type]
        return self._exchange(
            lambda response: adapter.validate_json(response.content), method, path, **request
        )

    def items(self, answer: type[Page[T]], path: str, **params: object) -> Iterator[T]:
        """Those of every page of a list, each page fetched as it is reached."""
        while True:
            page = self.call(answer, "GET", path, params=params)
            yield from page.items
            if page.next is None:
                return
            params["after"] = page.next

    @contextmanager
    def stream(self, method: str, path: str, *, accept: str, **request: Any) -> Iterator[httpx.Response]:
        """A successful answer, to be read as it arrives. It is sent once, and may raise `RequestError`."""
        headers = {**self._headers(), "accept": accept}
        with self._http.stream(method, path, headers=headers, **request) as response:
            if not response.is_success:
                response.read()
                raise _refusal(path, response)
            yield response

    def send(self, method: str, path: str, **request: Any) -> httpx.Response:
        return self._exchange(lambda response: response, method, path, **request)

    def _exchange(
        self,
        read: Callable[[httpx.Response], T],
        method: str,
        path: str,
        *,
        body: object = None,
        content: bytes | None = None,
        params: Mapping[str, Any] | None = None,
        headers: Mapping[str, str] | None = None,
        repeatable: bool = False,
    ) -> T:
        """Send `body` as JSON, or `content` as it is. GET, PUT and `repeatable` requests are retried."""
        sent = {**self._headers(), **(headers or {})}
        if body is not None:
            content = to_json(body, exclude_none=True)
            sent["content-type"] = "application/json"
        query = {name: value for name, value in (params or {}).items() if value is not None}
        retries = self._retries if repeatable or method in ("GET", "PUT") else 0
        attempt = 0
        while True:
            pause_s = 0.2 * 2**attempt
            try:
                response = self._http.request(method, path, content=content, params=query, headers=sent)
                if response.is_success:
                    return read(response)
            except ValidationError as error:
                # A proxy may pass on what it had of an answer, when its server dies.
                if attempt == retries:
                    raise UnavailableError(
                        f"{_service(path)} sent an answer that could not be read"
                    ) from error
            except httpx.RequestError as error:
                if refused := _refused_certificate(error):
                    raise UnavailableError(
                        f"the certificate of {_service(path)} was refused: {refused.verify_message}; check "
                        "the URL, and that this machine trusts its authority or SSL_CERT_FILE names it"
                    ) from error
                # A server too slow to answer is not helped by being asked again.
                if attempt == retries or isinstance(error, httpx.ReadTimeout):
                    cause = str(error) or type(error).__name__
                    raise UnavailableError(f"{_service(path)} did not answer: {cause}") from error
            else:
                if attempt == retries or response.status_code not in _RETRIED_STATUSES:
                    raise _refusal(path, response)
                if (asked_s := response.headers.get("retry-after", "")).isdecimal():
                    pause_s = max(pause_s, int(asked_s))
            time.sleep(min(pause_s, _LONGEST_PAUSE_S))
            attempt += 1


def segment(value: object) -> str:
    """A value as one segment of a path."""
    return quote(str(value), safe="")


def error_of(problem: Problem) -> ApiError:
    return UnavailableError(problem.detail) if problem.status == 503 else ApiError(problem)


@cache
def _adapter(answer: Any) -> TypeAdapter[Any]:
    return TypeAdapter(answer)


def _service(path: str) -> str:
    return f"the {path.split('/')[1]} service"


def _refused_certificate(error: BaseException | None) -> SSLCertVerificationError | None:
    while error is not None and not isinstance(error, SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error


def _refusal(path: str, response: httpx.Response) -> ApiError:
    if response.has_redirect_location:
        # As a proxy answers http:// where it serves https://.
        return UnavailableError(
            f"{_service(path)} redirects to {response.headers['location']}; check the server's URL"
        )
    try:
        return error_of(Problem.model_validate_json(response.content))
    except ValidationError:
        return UnavailableError(f"{_service(path)} answered {response.status_code}, with no reason given")
