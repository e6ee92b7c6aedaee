"""The base models, and the value types that all schemas share."""

from dataclasses import dataclass
from datetime import date, datetime
from difflib import get_close_matches
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    StringConstraints,
    WithJsonSchema,
    model_validator,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

FIRST_YEAR = 1900
LAST_YEAR = 2199


class Model(BaseModel):
    """What a service sends. Unknown keys are ignored, so an older client can read a newer server."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, validate_by_name=True, serialize_by_alias=True
    )


class Input(Model):
    """What a user sends. Unknown keys are refused: a typo must never turn into a default."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


class Section(Input):
    """An input that people write by hand, so an unknown key is told the nearest known one."""

    @model_validator(mode="before")
    @classmethod
    def _name_the_nearest_key(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.serialization_alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known and key not in cls.model_fields:
                nearest = get_close_matches(str(key)[:64].lower(), known, n=1, cutoff=0)
                hint = f"the nearest known key is '{nearest[0]}'" if nearest else "this table takes no keys"
                raise PydanticCustomError(
                    "unknown_key", "unknown key '{key}'; {hint}", {"key": str(key)[:64], "hint": hint}
                )
        return data


@dataclass(frozen=True)
class _OnlyFrom:
    """Narrows what a type is parsed from. Left alone, pydantic reads `true` as 1.0 and 2024 as a date."""

    accepted: tuple[CoreSchema, ...]
    message: str

    def __hash__(self) -> int:
        return hash(self.message)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        gate = core_schema.union_schema(
            list(self.accepted),
            mode="left_to_right",
            custom_error_type="wrong_type",
            custom_error_message=self.message,
        )
        return core_schema.chain_schema([gate, handler(source)])

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        return handler(schema["steps"][-1])


_TEXT = core_schema.str_schema(strict=True)
_ISO_TEXT = core_schema.str_schema(strict=True, pattern=r"^\d{4}-")

#: Goes last in an `Annotated` number, after its bounds.
NUMERIC = _OnlyFrom((core_schema.float_schema(strict=True), _TEXT), "Input should be a finite number")

Positive = Annotated[float, Field(gt=0, le=1e12), NUMERIC]
NonNegative = Annotated[float, Field(ge=0, le=1e12), NUMERIC]
Fraction = Annotated[float, Field(ge=0, le=1), NUMERIC]
Percent = Annotated[float, Field(ge=0, le=100), NUMERIC]
Latitude = Annotated[float, Field(ge=-90, le=90), NUMERIC]
Longitude = Annotated[float, Field(ge=-180, le=180), NUMERIC]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]

Day = Annotated[
    date,
    Field(ge=date(FIRST_YEAR, 1, 1), le=date(LAST_YEAR, 12, 31)),
    _OnlyFrom((_ISO_TEXT, core_schema.date_schema(strict=True)), "Input should be a date like 2025-01-31"),
]
#: JSON Schema's `date-time` demands an offset. `iso-date-time` is the usual name for one that may lack it.
_OFFSET_OPTIONAL = WithJsonSchema({"type": "string", "format": "iso-date-time"})
#: Without an offset it is the project's local time.
SiteTime = Annotated[datetime, _OFFSET_OPTIONAL]
#: A `SiteTime` that is sent to us. It is kept as entered.
Moment = Annotated[
    datetime,
    Field(ge=datetime(FIRST_YEAR, 1, 1), le=datetime(LAST_YEAR, 12, 31)),
    _OnlyFrom(
        (_ISO_TEXT, core_schema.datetime_schema(strict=True)),
        "Input should be an ISO 8601 time like 2025-01-31T08:30:00",
    ),
    _OFFSET_OPTIONAL,
]

_ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
_LINES = r"^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$"

Slug = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_-]*$", max_length=64)]
Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=64, pattern=_ONE_LINE)
]
Title = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=_ONE_LINE)
]
Note = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2_000, pattern=_LINES)
]
Prose = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000, pattern=_LINES)
]
Sha256 = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]
QuarterName = Annotated[str, StringConstraints(pattern=r"^\d{4}-Q[1-4]$")]


class Period(Input):
    """Whole days in the project's time zone, both ends included."""

    first_day: Day = Field(validation_alias="from", serialization_alias="from")
    last_day: Day = Field(validation_alias="to", serialization_alias="to")

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last_day < self.first_day:
            raise ValueError(f"ends on {self.last_day}, before it begins on {self.first_day}")
        return self

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day
