"""A methodology's tables of data and parameters, filled in for a period. Only a trace has them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import fsum
from typing import Any, NamedTuple, Unpack

from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.notation import Symbols
from fluxledger_calculation.equations.recorder import Where
from fluxledger_schemas.readings import FuelReading, MeterReading
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import NOT_PROVIDED, Figure, Parameter, Place, Spread, Variable

#: Fields of a `Parameter`. Its row gives the others.
Value = dict[str, Any]


class Row(NamedTuple):
    """A parameter. It takes the values that the calculation recorded under its name, and then `values`."""

    name: str
    #: As the document requires it.
    frequency: str | None = None
    values: Sequence[Value] = ()
    #: What stands in place of its values, if it has none.
    otherwise: str = NOT_PROVIDED


def value(
    amount: float | str, source: str, equipment: Iterable[str | None] = (), **where: Unpack[Where]
) -> Value:
    named = sorted(filter(None, set(equipment)))
    return {"value": amount, "source": source, "equipment": named, "place": Place(**where)}


def mean_of(
    amounts: Sequence[float],
    of: str,
    source: str,
    equipment: Iterable[str | None] = (),
    **where: Unpack[Where],
) -> list[Value]:
    """The mean with its range and count, or nothing where there are no amounts."""
    if not amounts:
        return []
    spread = Spread(least=min(amounts), greatest=max(amounts), count=len(amounts), of=of)
    return [value(fsum(amounts) / len(amounts), source, equipment, **where) | {"spread": spread}]


def figures_by_key(run: Run[Any]) -> dict[str, list[Figure]]:
    found = defaultdict(list)
    for figure in run.record.figures:
        found[figure.equation].append(figure)
    return found


def electricity_used(run: Run[Any], figures: dict[str, list[Figure]]) -> list[Value]:
    """MWh, in the slices that count it."""
    if not (used := figures["electricity_used"]):
        return []
    ids = {reading for figure in used for reading in figure.readings}
    meters = [each.meter for each in run.readings.of(MeterReading) if each.id in ids]
    counts = {"meter reading": len(meters), "record": len(ids) - len(meters)}
    source = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    if not source and run.project.electricity.source == "none":
        source = "The project states that it uses no electricity"
    mwh = fsum(figure.value for figure in used)
    if gap_days := sum(days for figure in used if isinstance(days := figure.inputs["gap_days"], float)):
        if not mwh and not ids:
            return []
        gaps = f"{counted(int(gap_days), 'day')} with no record, at the highest daily use of any"
        source = f"{source}; {gaps}" if source else gaps
    return [value(mwh, source, meters)]


def fuel_burnt(run: Run[Any], spans: Iterable[Span], litres: Variable) -> list[Value]:
    """By fuel, on these days."""
    by_fuel = defaultdict(list)
    for span in spans:
        for *_, record in run.readings.taken(FuelReading, span.first_day, span.last_day):
            by_fuel[record.fuel].append(record.litres)
    return [
        value(fsum(amounts), counted(len(amounts), "fuel record"), item=fuel)
        | ({"variable": litres.model_copy(update={"unit": "m³"})} if fuel == "natural_gas" else {})
        for fuel, amounts in sorted(by_fuel.items())
    ]


def tabulate(
    run: Run[Any],
    symbols: Symbols,
    *,
    not_monitored: Iterable[Row] = (),
    monitored: Iterable[Row],
    others: Iterable[Row] = (),
) -> None:
    """Puts the trace's parameters in the order of the document's tables, and those that it lacks last."""
    recorded: dict[str, list[Value]] = defaultdict(list)
    for each in run.record.parameters:
        recorded[each.name].append(dict(each))

    def filled(row: Row, *, monitored: bool, is_listed: bool = True) -> list[Parameter]:
        variable = {"variable": symbols[row.name]}
        values = [each | variable for each in recorded.pop(row.name, [])]
        values += [variable | each for each in row.values]
        if not values and is_listed:
            values = [variable | value(row.otherwise, "")]
        marks = {"name": row.name, "frequency": row.frequency, "monitored": monitored, "is_listed": is_listed}
        return [Parameter(**each | marks) for each in values]

    run.record.parameters[:] = [
        *(each for row in not_monitored for each in filled(row, monitored=False)),
        *(each for row in monitored for each in filled(row, monitored=True)),
        *(each for row in others for each in filled(row, monitored=True, is_listed=False)),
        *(Parameter(**each) for left in recorded.values() for each in left),
    ]
