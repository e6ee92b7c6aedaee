"""Fuels' factors, and project emissions from fuel."""

from collections import defaultdict
from collections.abc import Sequence
from math import fsum
from typing import Any, NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.periods import Slice
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Cited, Symbols, ours
from fluxledger_schemas.project import Fuel, ProjectBase
from fluxledger_schemas.readings import FuelReading
from fluxledger_schemas.trace import Place


class _Defaults(NamedTuple):
    density_kg_l: float
    ncv_mj_kg: float
    upper_ncv_mj_kg: float
    ef_tco2_tj: float
    upper_ef_tco2_tj: float


_DEFAULTS = {
    "diesel": _Defaults(0.84, 43.0, 43.3, 74.1, 74.8),
    "gasoline": _Defaults(0.74, 44.3, 44.8, 69.3, 73.0),
    "lpg": _Defaults(0.54, 47.3, 52.2, 63.1, 65.6),
    # Recorded in m³, so its density is in kg/m³.
    "natural_gas": _Defaults(0.7, 48.0, 50.4, 56.1, 58.3),
    "residual_fuel_oil": _Defaults(0.94, 40.4, 41.7, 77.4, 78.8),
    "kerosene": _Defaults(0.8, 43.8, 45.2, 71.9, 73.7),
}

SYMBOLS = Symbols(
    COMMON,
    litres=("FC", "l", "Fuel burnt (natural gas in m³)"),
    density_kg_l=("ρ", "kg/l", "Density of the fuel (natural gas per m³)"),
    fuel_kg=("FC_{m}", "kg", "Mass of the fuel burnt"),
    ncv_mj_kg=("NCV", "MJ/kg", "Net calorific value"),
    ef_tco2_tj=("EF_{CO₂}", "tCO₂/TJ", "Emission factor of the fuel"),
    one_fuel_tco2e=("PE_{FC,i}", "tCO₂e", "Emissions from one fuel"),
)


class FuelFactors(NamedTuple):
    density_kg_l: Cited
    ncv_mj_kg: Cited
    ef_tco2_tj: Cited


def fuel_factors(project: ProjectBase, fuel: str, *, upper: bool) -> FuelFactors:
    """The project's own, or else the IPCC's defaults or, with `upper`, their upper 95% values."""
    own = project.fuels.get(fuel) or Fuel()
    # The schema makes a fuel that has no defaults give all three of its own.
    default = _DEFAULTS.get(fuel) or _Defaults(0, 0, 0, 0, 0)
    ncv = default.upper_ncv_mj_kg if upper else default.ncv_mj_kg
    ef = default.upper_ef_tco2_tj if upper else default.ef_tco2_tj
    source = "IPCC 2006 Guidelines, volume 2, table {}" + (", upper 95% value" if upper else "")
    return FuelFactors(
        SYMBOLS.cite("density_kg_l", default.density_kg_l, "GHG Protocol").unless(own.density_kg_l),
        SYMBOLS.cite("ncv_mj_kg", ncv, source.format("1.2")).unless(own.ncv_mj_kg),
        SYMBOLS.cite("ef_tco2_tj", ef, source.format("1.4")).unless(own.ef_tco2_tj),
    )


@SYMBOLS.equation("fuel_kg", ours("the fuel records, as a mass"))
def fuel_mass(litres: Values, density_kg_l: float) -> float:
    """Fuel is recorded by volume, while its calorific value is given by mass."""
    return fsum(litres) * density_kg_l


@SYMBOLS.equation("one_fuel_tco2e", "IPCC 2006 Guidelines, volume 2")
def fuel_burnt(fuel_kg: float, ncv_mj_kg: float, ef_tco2_tj: float) -> float:
    """The CO2 from one fuel, by the energy in it. The power of ten turns MJ into TJ."""
    return fuel_kg * ncv_mj_kg * ef_tco2_tj * 1e-6


_ALL_FUELS = SYMBOLS.total("fuel_emissions", "fuel_tco2e", "one_fuel_tco2e", ours("the sum over the fuels"))


def fuel_emissions(run: Run[Any], slices: Sequence[Slice], *, upper: bool) -> list[float]:
    """tCO2e for each slice, by the records' dates."""
    emissions, records = [], 0
    for part in slices:
        by_fuel: dict[str, list[FuelReading]] = defaultdict(list)
        for taken in run.readings.taken(FuelReading, part.first_day, part.last_day):
            by_fuel[taken.reading.fuel].append(taken.reading)
            records += 1
        burnt = [_one_fuel(run, part, fuel, by_fuel[fuel], upper=upper) for fuel in sorted(by_fuel)]
        emissions.append(run.record.at(**part.where)(_ALL_FUELS, burnt))
    if slices and not records:
        run.findings.add(
            "no_records",
            "warning",
            "The period has no fuel record. Add them, if any fuel was used.",
            item="fuel",
        )
    return emissions


def _counted_factors(run: Run[Any], fuel: str, *, upper: bool) -> list[float]:
    factors = fuel_factors(run.project, fuel, upper=upper)
    if upper and (factors.ncv_mj_kg.is_default or factors.ef_tco2_tj.is_default):
        cause = Cause(
            "default_fuel_factors",
            f"Upper 95% default factors for {fuel}",
            f"Give the supplier's calorific value and emission factor for {fuel}",
            place=Place(item=fuel),
        )
        factors = fuel_factors(run.project, fuel, upper=run.bears(cause))
    return list(map(run.record.at(item=fuel).given, factors))


def _one_fuel(run: Run[Any], part: Slice, fuel: str, readings: list[FuelReading], *, upper: bool) -> float:
    density, ncv, ef = run.once(("fuel", fuel, upper), lambda: _counted_factors(run, fuel, upper=upper))
    record = run.record.at(**part.where).at(item=fuel)
    litres = [reading.litres for reading in readings]
    fuel_kg = record.using([reading.id for reading in readings])(fuel_mass, litres, density)
    return record(fuel_burnt, fuel_kg, ncv, ef)
