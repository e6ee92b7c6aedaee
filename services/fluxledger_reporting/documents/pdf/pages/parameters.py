"""The trace's parameters, each with its values written out to stand under each other."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import floor, log10
from typing import NamedTuple

from markupsafe import Markup

from fluxledger_reporting.documents.pdf.pages.formats import counted, fixed, number, place_text, units, whole
from fluxledger_schemas.trace import NOT_PROVIDED, Parameter, Variable

_MEAN_DIGITS = 4


class Line(NamedTuple):
    place: str
    #: None where it was not provided.
    value: str | None
    range: str = ""
    counted: str = ""


class Run(NamedTuple):
    """Values that follow each other and have one source."""

    source: str
    lines: list[Line]


class Group(NamedTuple):
    variable: Variable
    unit: str
    frequency: str | None
    equipment: list[str]
    runs: list[Run]
    #: Whether words stand in place of any number.
    is_blank: bool


def groups(parameters: Iterable[Parameter]) -> list[Group]:
    found: defaultdict[tuple[str, Variable], list[Parameter]] = defaultdict(list)
    for each in parameters:
        found[each.name, each.variable].append(each)
    return [_group(own) for own in found.values()]


def _group(own: Sequence[Parameter]) -> Group:
    variable = own[0].variable
    power, places = _scale([each.value for each in own if each.spread and not isinstance(each.value, str)])

    def line(parameter: Parameter) -> Line:
        place, value, spread = place_text(parameter.place), parameter.value, parameter.spread
        if isinstance(value, str):
            return Line(place, None if value == NOT_PROVIDED else value)
        if spread is None:
            return Line(place, number(value))
        mean, least, greatest = (
            fixed(v / 10.0**power, places) for v in (value, spread.least, spread.greatest)
        )
        return Line(
            place,
            mean,
            f"{least} to {greatest}" if least != greatest else least,
            counted(spread.count, spread.of),
        )

    unit = units(variable.unit)
    return Group(
        variable,
        Markup("10<sup>{}</sup> {}").format(whole(power), unit) if power else unit,
        own[0].frequency,
        list(dict.fromkeys(name for each in own for name in each.equipment)),
        [
            Run(source, list(dict.fromkeys(map(line, run))))
            for source, run in groupby(own, lambda each: each.source)
        ],
        is_blank=len(own) == 1 and not own[0].source,
    )


def _scale(means: Sequence[float]) -> tuple[int, int]:
    """The power of ten that small means give up to their unit, and the decimal places that they then need."""
    exponent = floor(log10(largest)) if (largest := max(map(abs, means), default=0)) > 1e-30 else 0
    power = 3 * (exponent // 3) if exponent < -2 else 0
    return power, max(1, _MEAN_DIGITS - 1 - exponent + power)
