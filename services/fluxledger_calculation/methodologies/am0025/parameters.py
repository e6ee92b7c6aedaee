"""AM0025's table of monitored data, in its own order, with the values of a period."""

from collections import defaultdict
from collections.abc import Sequence
from math import fsum

from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.accounting.periods import Slice
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_calculation.tools.parameters import (
    Row,
    Value,
    electricity_used,
    figures_by_key,
    fuel_burnt,
    tabulate,
    value,
)
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompostReading, DeliveryReading, OxygenReading, TransportReading
from fluxledger_schemas.trace import NOT_PROVIDED


def list_parameters(run: Run[Am0025Project], measured: Sequence[Slice]) -> None:
    """`measured` are the slices whose project emissions are not fixed at 1%."""
    figures, recorded = figures_by_key(run), {each.name for each in run.record.parameters}
    missing = NOT_PROVIDED if measured else "Does not apply: project emissions are fixed at 1%"
    oxygen = figures["low_oxygen_samples"]
    source = "The whole year's samples, as used"
    ids = {reading for figure in oxygen for reading in figure.readings}
    probes = {each.instrument for each in run.readings.of(OxygenReading) if each.id in ids}
    low = [value(each.value, source, probes, project_year=each.place.project_year) for each in oxygen]
    taken = [
        value(len(each.readings), source, probes, project_year=each.place.project_year) for each in oxygen
    ]
    earlier = [
        value(each.value, "Whole years, as later ones use them", project_year=each.place.project_year)
        for each in figures["waste_of_year"]
    ]
    trips, distances = _transport(run)
    monitored = [
        Row("used_mwh", "Continuous", electricity_used(run, figures), missing),
        Row("ef_tco2_mwh", "Yearly", otherwise=missing),
        Row("litres", "Continuous", fuel_burnt(run, measured, SYMBOLS["litres"]), missing),
        Row("compost_t", "Each load", [_weighed(run, CompostReading)]),
        Row("anaerobic_share", "Weekly", otherwise=missing),
        Row("low_samples", "Weekly", low, missing),
        Row("samples", "Weekly", taken, missing),
        *(
            Row(name, "At the start of each crediting period")
            for name in ("md_reg_tch4_year", "adjustment_factor")
            if name in recorded
        ),
        Row("delivered_t", "Each load", [_weighed(run, DeliveryReading), *earlier]),
        Row("share", "Quarterly"),
        Row("methane_fraction", "Yearly"),
        Row("trips", "Each trip", trips),
        Row("extra_km", "Yearly", distances, missing),
    ]
    tabulate(run, SYMBOLS, monitored=monitored)


def _weighed(run: Run[Am0025Project], model: type[DeliveryReading | CompostReading]) -> Value:
    tickets = [
        taken.reading for taken in run.readings.taken(model, run.period.first_day, run.period.last_day)
    ]
    source = f"{counted(len(tickets), 'record')} in the period, as weighed"
    return value(fsum(each.net_t for each in tickets), source, (each.instrument for each in tickets))


def _transport(run: Run[Am0025Project]) -> tuple[list[Value], list[Value]]:
    """The trips, in all and by vehicle, and each vehicle's extra distance."""
    records = run.readings.taken(TransportReading, run.period.first_day, run.period.last_day)
    by_vehicle = defaultdict(list)
    for *_, record in records:
        by_vehicle[record.vehicle].append(record)
    trips = [value(fsum(each.reading.trips for each in records), counted(len(records), "transport record"))]
    distances = []
    for name, own in sorted(by_vehicle.items()):
        count, km = fsum(each.trips for each in own), fsum(each.trips * each.extra_km for each in own)
        trips.append(value(count, "Of those, by vehicle", item=name))
        distances.append(
            value(km / count if count else 0.0, "Transport records: the mean of the trips", item=name)
        )
    return trips, distances
