"""What a kind's model says beyond types and bounds. None of it is validated, or shows in a JSON Schema."""

from enum import Enum
from typing import NamedTuple, TypeVar

from pydantic import BaseModel

from fluxledger_schemas.site import InstrumentType

F = TypeVar("F")


class Kind(NamedTuple):
    """On `kind`: its file or sheet, and what a finding calls one, where the kind's own name won't do."""

    table: str = ""
    noun: str = ""
    #: Whether several rows for one subject and day are usual.
    repeats: bool = False


class Likely(NamedTuple):
    """The field's `plausible.Range`. Issued reports are verified by it: to change one is a revision."""

    label: str
    low: float
    typical: float
    high: float
    or_zero: bool = False
    per: str | None = None
    #: Where it is not the one that the field's name ends in.
    unit: str = ""


class Far(NamedTuple):
    """From the last values at its place, as in a `field.Jump`. `fall` is a `field.Fall`'s two numbers."""

    by: float
    factor: float = 1
    fall: tuple[float, float] | None = None


class Fits(NamedTuple):
    """The field names an instrument, which must be of one of these types."""

    types: tuple[InstrumentType, ...]


#: What a higher value does, once the project has begun. A file's "<0.1" takes the side that earns less.
Earns = Enum("Earns", ["MORE", "LESS"])


class Is(Enum):
    """A field's part in a file's row. Stored readings are matched by it, so it must not change."""

    ONE_OF = "optional, but a file needs at least one such column"
    LABEL = "where it is given, it alone says which reading a row is"
    SUBJECT = "optional, but it tells one reading from another as the required names and times do"
    #: Files had these columns before we read them, and must give the readings that they gave then.
    DETAIL = "no part of a row's identity; it never decides a sheet's table, spoils a row or changes a result"


def facts_of(model: type[BaseModel], sort: type[F]) -> dict[str, F]:
    """By field, the annotation of this sort."""
    fields = model.model_fields.items()
    return {name: fact for name, field in fields for fact in field.metadata if isinstance(fact, sort)}


def fields_with(model: type[BaseModel], fact: Enum) -> tuple[str, ...]:
    return tuple(name for name, field in model.model_fields.items() if fact in field.metadata)
