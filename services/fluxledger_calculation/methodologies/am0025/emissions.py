"""Project emissions and leakage, where they are measured."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from fluxledger_calculation.accounting.periods import Slice
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.notation import Cited
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0025 import equations, tables
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_calculation.methodologies.am0025.unexpected_power import (
    STAND_IN,
    lacks_factor,
    report_missing_factor,
)
from fluxledger_calculation.methodologies.am0025.weighbridge import weighed
from fluxledger_calculation.tools.electricity import electricity_emissions
from fluxledger_calculation.tools.fuel import fuel_factors
from fluxledger_calculation.tools.gas import GAS_NAMES
from fluxledger_calculation.tools.gwp import cited_potential, warming_potential
from fluxledger_schemas.gwp import set_of_year
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompostReading, FuelReading, TransportReading
from fluxledger_schemas.spans import Span


def electricity_tco2e(run: Run[Am0025Project], slices: Sequence[Slice]) -> list[float]:
    if not slices:
        return []
    report_missing_factor(run, slices)
    return electricity_emissions(run, slices, _electricity_factor(run))


def n2o_tco2e(run: Run[Am0025Project], slices: Sequence[Slice]) -> list[float]:
    _expect_records(run, slices, CompostReading, "compost", "any compost was made")
    emissions = []
    for part in slices:
        record = run.record.at(**part.where)
        compost_t = weighed(run, record, equations.compost_made, CompostReading, part)
        gwp = warming_potential(run.project, part.first_day.year, "n2o", run.record, run.findings)
        emissions.append(
            record(equations.composting_n2o, compost_t, run.record.given(tables.N2O_FACTOR), gwp)
        )
    return emissions


def leakage_tco2e(run: Run[Am0025Project], slices: Sequence[Slice]) -> list[float]:
    _expect_records(
        run, slices, TransportReading, "transport", "waste or compost travels further than before"
    )
    leakage = []
    for part in slices:
        by_vehicle: dict[str, list[TransportReading]] = defaultdict(list)
        for *_, reading in run.readings.taken(TransportReading, part.first_day, part.last_day):
            by_vehicle[reading.vehicle].append(reading)
        record = run.record.at(**part.where)
        vehicles = [
            record.at(item=name).using([row.id for row in rows])(
                equations.vehicle_leakage,
                [row.trips for row in rows],
                [row.extra_km for row in rows],
                *vehicle_factors(run.project, run.record, name),
            )
            for name, rows in sorted(by_vehicle.items())
        ]
        leakage.append(record(equations.transport_leakage, vehicles))
    return leakage


def vehicle_factors(project: Am0025Project, record: Recorder, name: str) -> tuple[float, float, float, float]:
    """Its litres a kilometre, then its fuel's density, calorific value and emission factor."""
    vehicle = project.vehicles[name]
    litres_per_km = record.at(item=name).given(SYMBOLS.own("litres_per_km", vehicle.litres_per_km))
    density, ncv, ef = map(
        record.at(item=vehicle.fuel).given, fuel_factors(project, vehicle.fuel, upper=False)
    )
    return litres_per_km, density, ncv, ef


def cite_factors(run: Run[Am0025Project], span: Span) -> None:
    """Puts into the trace what these days are measured with: the 1% test rests on it, but is not traced."""
    project, record = run.project, run.record
    record.given(tables.METHANE_FRACTION.unless(project.parameters.methane_fraction))
    record.given(tables.N2O_FACTOR)
    record.given(_electricity_factor(run))
    for year in range(span.first_day.year, span.last_day.year + 1):
        for gas in GAS_NAMES:
            record.given(cited_potential(project.gwp or set_of_year(year), gas))
    for *_, burnt in run.readings.taken(FuelReading, span.first_day, span.last_day):
        for factor in fuel_factors(project, burnt.fuel, upper=False):
            record.at(item=burnt.fuel).given(factor)
    for *_, trip in run.readings.taken(TransportReading, span.first_day, span.last_day):
        vehicle_factors(project, record, trip.vehicle)


def _electricity_factor(run: Run[Am0025Project]) -> Cited:
    return (
        STAND_IN if lacks_factor(run) else tables.electricity_factor(run.project.electricity, any_used=False)
    )


def _expect_records(run: Run[Any], slices: Sequence[Slice], model: type[Any], item: str, when: str) -> None:
    if slices and not any(run.readings.taken(model, part.first_day, part.last_day) for part in slices):
        message = f"The period has no {item} record. Add them, if {when}."
        run.findings.add("no_records", "warning", message, item=item)
