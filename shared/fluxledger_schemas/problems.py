"""Errors: the RFC 9457 problem document, and the exception for input that can't be used."""

from collections.abc import Iterable, Mapping
from typing import Any

from fluxledger_schemas.base import Model

MAX_ERRORS_LISTED = 100


class FieldError(Model):
    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Problem(Model):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []
    request_id: str | None = None


class BadInputError(ValueError):
    """Input that can't be used. The message names the place and the cause.

    The command line answers it with exit status 2, and the services with 422.
    """


def field_errors(errors: Iterable[Mapping[str, Any]], *, skip: int = 0) -> list[FieldError]:
    """pydantic's `errors()` as places and causes, less the first `skip` steps of each place."""
    return [
        FieldError(field=_dotted(error["loc"][skip:]), message=_cause(error))
        for error, _ in zip(errors, range(MAX_ERRORS_LISTED), strict=False)
    ]


def _dotted(steps: Iterable[str | int]) -> str:
    # pydantic names a union's branch in the place, as in `chain[...]`; that means nothing to a user.
    parts = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps if "[" not in str(step))
    return _printable("".join(parts).removeprefix("."))


def _cause(error: Mapping[str, Any]) -> str:
    message = str(error["msg"]).removeprefix("Value error, ")
    if error["type"] == "string_pattern_mismatch" and "[^" in message:
        message = "Text should hold no control characters"
    given = error.get("input")
    if isinstance(given, str | int | float) and error["type"] not in ("extra_forbidden", "value_error"):
        message += f" (got {given!r:.60})"
    return _printable(message)


def _printable(text: str) -> str:
    """JSON can carry half a surrogate pair, which can't be sent back as UTF-8."""
    return text[:500].encode(errors="replace").decode()
