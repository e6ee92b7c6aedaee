"""The trace that a calculation records as it runs. Reports and screens are drawn from it.

Formulas and symbols are Unicode text with four marks from TeX: `_{…}`, `^{…}`, `\\frac{…}{…}` and
`\\sqrt{…}`. In a formula, `[name]` stands for the term of that name. Where an input is a list, arithmetic
applies to each of its items, until a sum, a mean or the like makes one number of them.
"""

import re
from dataclasses import dataclass
from datetime import date
from typing import Annotated, TypeVar
from uuid import UUID

from pydantic import ConfigDict, Field, with_config

from fluxledger_schemas.base import Model

#: How the reference of a step begins, if it is no equation of a published document.
OWN_STEP = "Fluxledger's own step"
#: The value of a parameter that the methodology asks for, and the project has not given.
NOT_PROVIDED = "Not provided"


def _is_absent(value: object) -> bool:
    return value is None


T = TypeVar("T")
#: Left out of JSON where it is None. A trace has tens of thousands of places, each with few parts.
Omissible = Annotated[T | None, Field(exclude_if=_is_absent)]


class Place(Model):
    """What a figure or a finding is about. Only the parts that apply are given."""

    zone: Omissible[str] = None
    well: Omissible[str] = None
    point: Omissible[str] = None
    instrument: Omissible[str] = None
    gas: Omissible[str] = None
    item: Omissible[str] = Field(default=None, description="A fuel, a vehicle or a type of waste.")
    quarter: Omissible[str] = None
    month: Omissible[str] = None
    year: Omissible[int] = Field(default=None, description="A calendar year.")
    project_year: Omissible[int] = None
    first_day: Omissible[date] = None
    last_day: Omissible[date] = None


class Variable(Model):
    symbol: str
    unit: str
    label: str


class Equation(Model):
    """How every figure of one kind is worked out."""

    result: Variable
    formula: str = Field(description="The right-hand side; empty for a value that is given or measured.")
    expression: str = Field(
        default="", description="The same in Python's syntax. It may call other equations by their keys."
    )
    variables: dict[str, Variable] = {}
    reference: str = Field(description='Such as "AM0093 eq. 14", or where a given value comes from.')

    @property
    def is_numbered(self) -> bool:
        """Whether it is one numbered equation of a published document."""
        return re.fullmatch(r"\S+ eq\. \d+", self.reference) is not None


# Not a `Model`: a trace has up to hundreds of thousands. Slots make it two fifths smaller, and a plain
# dataclass is checked only when it is parsed, and not each time that a calculation makes one.
# It is not frozen, which would make that slower.
@with_config(ConfigDict(allow_inf_nan=False))
@dataclass(slots=True)
class Figure:
    """One number, with the equation, the inputs and the readings behind it."""

    id: str
    equation: Annotated[
        str, Field(description="A key of `Trace.equations`; stable, so it also says what this is.")
    ]
    value: Annotated[float, Field(description="In the unit of the equation's result.")]
    inputs: Annotated[
        dict[str, Annotated[float | list[float], Field(union_mode="left_to_right")]],
        Field(description="A list is summed or averaged over."),
    ]
    parents: Annotated[dict[str, list[str]], Field(description="By input, the figures that it came from.")]
    readings: Annotated[list[UUID], Field(description="Those it uses directly, not through a parent.")]
    place: Place


class Spread(Model):
    """The values that a mean is of."""

    least: float
    greatest: float
    count: int
    of: str = Field(description='What is counted, in the singular, such as "well".')


class Parameter(Model):
    """A row of a report's data and parameters."""

    name: str
    variable: Variable
    value: float | str = Field(description="Words say why there is no number.")
    source: str
    monitored: bool = False
    is_default: bool = False
    frequency: str | None = Field(default=None, description="As required, and not as it was measured.")
    equipment: list[str] = []
    place: Place = Place()
    is_listed: bool = Field(default=False, description="In the methodology's own tables, whose order holds.")
    spread: Omissible[Spread] = Field(default=None, description="Where the value is a mean.")


class Ruling(Model):
    """Our decision where the methodology is silent or ambiguous."""

    code: str
    text: str


class Trace(Model):
    equations: dict[str, Equation] = Field(description="Also those of the methodology that gave no figure.")
    figures: list[Figure] = Field(description="In the order of working: a figure follows its parents.")
    roots: dict[str, str] = Field(description='By result key, such as "baseline_tco2e", its figure.')
    parameters: list[Parameter] = []
    rulings: list[Ruling] = []
