"""The emissions of the energy that a project plans to use in a year."""

from collections.abc import Callable

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.equations.notation import Cited, ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.electricity import electricity_with_losses, electricity_without_losses
from fluxledger_calculation.tools.estimates.equations import SYMBOLS
from fluxledger_calculation.tools.fuel import SYMBOLS as FUEL
from fluxledger_calculation.tools.fuel import fuel_burnt, fuel_factors, fuel_mass
from fluxledger_schemas.methodologies.ex_ante import PlannedEnergy
from fluxledger_schemas.project import ProjectBase

_ALL_FUELS = FUEL.total("planned_fuel", "fuel_tco2e", "one_fuel_tco2e", ours("the sum over the fuels"))


def planned_energy(
    project: ProjectBase,
    planned: PlannedEnergy,
    record: Recorder,
    findings: Findings,
    *,
    electricity_factors: Callable[[], tuple[Cited, Cited | None]],
    upper: bool,
) -> dict[str, float]:
    """tCO2e a year, by source. The electricity's factor and losses are asked for only if any is planned."""
    if planned.electricity_kwh_year is None and not planned.fuel_litres_year:
        message = (
            "The estimate counts no electricity or fuel. Give `electricity_kwh_year` and `fuel_litres_year` "
            "under [estimate], if the project will use any."
        )
        findings.add("no_planned_energy", "info", message)

    electricity = 0.0
    if planned.electricity_kwh_year:
        mwh = record.given(SYMBOLS.own("planned_mwh", planned.electricity_kwh_year / 1_000))
        factor, losses_pct = electricity_factors()
        if losses_pct is None:
            electricity = record(electricity_without_losses, mwh, record.given(factor))
        else:
            electricity = record(electricity_with_losses, mwh, record.given(factor), record.given(losses_pct))

    fuels = []
    for fuel, litres in sorted(planned.fuel_litres_year.items()):
        of_fuel = record.at(item=fuel)
        density, ncv, ef = map(of_fuel.given, fuel_factors(project, fuel, upper=upper))
        fuel_kg = of_fuel(fuel_mass, [of_fuel.given(SYMBOLS.own("planned_litres", litres))], density)
        fuels.append(of_fuel(fuel_burnt, fuel_kg, ncv, ef))
    return {"electricity": electricity, "fuel": record(_ALL_FUELS, fuels) if fuels else 0.0}
