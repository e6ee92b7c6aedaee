"""Project emissions and leakage, where they are measured."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from fluxledger_calculation.am0025 import equations, tables
from fluxledger_calculation.am0025.tables import SYMBOLS
from fluxledger_calculation.am0025.weighbridge import weighed
from fluxledger_calculation.electricity import electricity_emissions
from fluxledger_calculation.fuel import fuel_factors
from fluxledger_calculation.gwp import warming_potential
from fluxledger_calculation.periods import Slice
from fluxledger_calculation.recorder import Recorder
from fluxledger_calculation.run import Run
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompostReading, ElectricityReading, MeterReading, TransportReading


def electricity_tco2e(run: Run[Am0025Project], slices: Sequence[Slice]) -> list[float]:
    if not slices:
        return []
    any_used = bool(run.readings.taken(ElectricityReading) or run.readings.taken(MeterReading))
    return electricity_emissions(
        run, slices, tables.electricity_factor(run.project.electricity, any_used=any_used)
    )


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


def _expect_records(run: Run[Any], slices: Sequence[Slice], model: type[Any], item: str, when: str) -> None:
    if slices and not any(run.readings.taken(model, part.first_day, part.last_day) for part in slices):
        message = f"The period has no {item} record. Add them, if {when}."
        run.findings.add("no_records", "warning", message, item=item)
