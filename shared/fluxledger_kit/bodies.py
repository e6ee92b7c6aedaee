"""Large request bodies, which are read only once the caller has been checked."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError

#: Parsed, `{}` or `1,` takes many times its size as text, so a limit in bytes alone would not bound memory.
#: A reading takes at least 60 bytes for each of its lists and objects.
_FREE_CONTAINERS = 500_000
_BYTES_A_CONTAINER = 60
_MAX_VALUES = 16_000_000


async def _body(request: Request) -> bytes:
    return await request.body()


#: Goes after the caller among a route's parameters: dependencies run in order, a router's own first.
RawBody = Annotated[bytes, Depends(_body)]


@contextmanager
def parsing(content: bytes) -> Iterator[None]:
    """Around the parsing of a JSON body. Refuses one that would swell, and answers a bad one with a 422."""
    allowed = max(_FREE_CONTAINERS, len(content) // _BYTES_A_CONTAINER)
    if len(content) > allowed and content.count(b"[") + content.count(b"{") > allowed:
        raise HTTPException(413, f"a body of this size may hold at most {allowed:,} lists and objects")
    if len(content) > _MAX_VALUES and content.count(b",") > _MAX_VALUES:
        raise HTTPException(413, f"the body has over {_MAX_VALUES:,} values")
    try:
        yield
    except ValidationError as error:
        located = [{**each, "loc": ("body", *each["loc"])} for each in error.errors(include_url=False)]
        raise RequestValidationError(located) from error
