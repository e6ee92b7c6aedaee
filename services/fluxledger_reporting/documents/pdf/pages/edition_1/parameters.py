"""Edition 1's table of the trace's parameters, with the values of one parameter gathered together."""

from collections import defaultdict
from typing import NamedTuple

from fluxledger_reporting.documents.pdf.pages.formats import number, place_text, prose
from fluxledger_schemas.trace import Parameter, Trace, Variable


class Value(NamedTuple):
    place: str
    text: str
    source: str


class Group(NamedTuple):
    variable: Variable
    frequency: str | None
    equipment: list[str]
    values: list[Value]


def groups(trace: Trace, *, monitored: bool) -> list[Group]:
    found: defaultdict[tuple[Variable, str | None], list[Parameter]] = defaultdict(list)
    for each in trace.parameters:
        if each.monitored == monitored:
            found[each.variable, each.frequency].append(each)
    return [
        Group(
            variable,
            frequency,
            list(dict.fromkeys(name for each in own for name in each.equipment)),
            list(dict.fromkeys(map(_value, own))),
        )
        for (variable, frequency), own in found.items()
    ]


def _value(parameter: Parameter) -> Value:
    value = parameter.value
    return Value(
        place_text(parameter.place),
        prose(value) if isinstance(value, str) else number(value),
        parameter.source,
    )
