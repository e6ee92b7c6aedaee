"""Errors: the RFC 9457 problem document, and the exception for input that can't be used."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from fluxledger_schemas.base import Model

MAX_ERRORS_LISTED = 100

#: Why something was refused. The field app has words for each, in every language. A code keeps its meaning.
RefusalCode = Literal[
    # A value.
    "missing",
    "above",
    "below",
    "not_above",
    "day_out_of_range",
    "too_long",
    "too_many",
    "too_few",
    "control_characters",
    "unknown_field",
    "invalid",
    # A reading.
    "inconsistent",
    "unknown_kind",
    "unknown_well",
    "unknown_zone",
    "unknown_fuel",
    "unknown_vehicle",
    "stored_differently",
    "sample_recorded",
    "meter_recorded",
    "electricity_recorded",
    # A correction.
    "original_missing",
    "original_of_other_kind",
    "original_corrected",
    "original_excluded",
    # A link that enrols or invites.
    "link_unknown",
    "link_used",
    "link_expired",
    "link_maker_gone",
]

_Slots = dict[str, str | float]
#: Sent as text, so that a client can read a code that is newer than itself.
_Code = Annotated[
    str | None,
    Field(
        exclude_if=lambda code: code is None,
        description="The cause, for a program or a translation. It keeps its meaning, and more may be added.",
    ),
]

#: By pydantic's type of error: our code, and where its context has the limit.
_CODES: dict[str, tuple[RefusalCode, str]] = {
    "missing": ("missing", ""),
    "string_too_short": ("missing", ""),
    "less_than_equal": ("above", "le"),
    "greater_than_equal": ("below", "ge"),
    "greater_than": ("not_above", "gt"),
    "string_too_long": ("too_long", "max_length"),
    "too_long": ("too_many", "max_length"),
    "too_short": ("too_few", "min_length"),
    "extra_forbidden": ("unknown_field", ""),
    "unknown_key": ("unknown_field", ""),
    "value_error": ("inconsistent", ""),
}


class FieldError(Model):
    field: str
    message: str
    code: _Code = None
    slots: _Slots | None = Field(
        default=None,
        exclude_if=lambda slots: not slots,
        description="What the message names, such as `limit` or `well`. Days are like 2025-01-31.",
    )

    def __hash__(self) -> int:
        return hash((self.field, self.message))

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Problem(Model):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []
    request_id: str | None = None
    code: _Code = None


class BadInputError(ValueError):
    """Input that can't be used. The message names the place and the cause.

    The command line answers it with exit status 2, and the services with 422.
    """


def coded_error(code: RefusalCode, field: str, message: str, **slots: str | float) -> FieldError:
    return FieldError(field=field, message=message, code=code, slots=slots or None)


def field_errors(errors: Iterable[Mapping[str, Any]], *, skip: int = 0) -> list[FieldError]:
    """pydantic's `errors()` as places and causes, less the first `skip` steps of each place."""
    return [
        _field_error(_dotted(error["loc"][skip:]), error)
        for error, _ in zip(errors, range(MAX_ERRORS_LISTED), strict=False)
    ]


def _field_error(field: str, error: Mapping[str, Any]) -> FieldError:
    code, limit_key = _CODES.get(error["type"], ("invalid", ""))
    limit = error.get("ctx", {}).get(limit_key)
    if isinstance(limit, int | float):
        return coded_error(code, field, _cause(error), limit=limit)
    # The only limits that are no numbers are those of days and times.
    if limit is not None:
        code = "day_out_of_range"
    return coded_error("control_characters" if _has_control_characters(error) else code, field, _cause(error))


def _has_control_characters(error: Mapping[str, Any]) -> bool:
    return error["type"] == "string_pattern_mismatch" and "[^" in str(error["msg"])


def _dotted(steps: Iterable[str | int]) -> str:
    # pydantic names a union's branch in the place, as in `chain[...]`; that means nothing to a user.
    parts = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps if "[" not in str(step))
    return _printable("".join(parts).removeprefix("."))


def _cause(error: Mapping[str, Any]) -> str:
    message = str(error["msg"]).removeprefix("Value error, ")
    if _has_control_characters(error):
        message = "Text should hold no control characters"
    given = error.get("input")
    if isinstance(given, str | int | float) and error["type"] not in ("extra_forbidden", "value_error"):
        message += f" (got {given!r:.60})"
    return _printable(message)


def _printable(text: str) -> str:
    """JSON can carry half a surrogate pair, which can't be sent back as UTF-8."""
    return text[:500].encode(errors="replace").decode()
