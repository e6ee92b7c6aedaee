"""The trace's parameters, with the values of one parameter gathered into one row."""

from collections import defaultdict
from dataclasses import dataclass

from fluxledger_reporting.documents.pages.formats import number, place_text, units
from fluxledger_schemas.trace import Parameter, Trace


@dataclass(frozen=True)
class Row:
    first: Parameter
    #: Each with its place, if it has one.
    values: list[tuple[str, str]]
    equipment: list[str]


def rows(trace: Trace, *, monitored: bool) -> list[Row]:
    groups: defaultdict[tuple[object, ...], list[Parameter]] = defaultdict(list)
    for each in trace.parameters:
        if each.monitored == monitored:
            groups[each.variable, each.source, each.frequency].append(each)
    return [_row(group) for group in groups.values()]


def _row(group: list[Parameter]) -> Row:
    values = [
        (place_text(each.place), units(each.value) if isinstance(each.value, str) else number(each.value))
        for each in group
    ]
    return Row(
        group[0],
        list(dict.fromkeys(values)),
        list(dict.fromkeys(name for each in group for name in each.equipment)),
    )
