"""What each quarter measured, and whether that is enough for it to earn anything."""

from typing import NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.methodologies.am0093.measuring import (
    Site,
    completed,
    measure_site,
    report_weak_fits,
)
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun, Survey, quarters_of, required
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.results import Coverage
from fluxledger_schemas.trace import Place


class Quarter(NamedTuple):
    survey: Survey
    #: By measured gas.
    sites: dict[Gas, Site]
    #: What makes it incomplete, in words; empty for a complete one.
    shortfalls: list[str]


def measure_quarters(run: AerationRun) -> dict[str, Quarter]:
    """By name, those that the period touches."""
    parameters, surveys = run.project.parameters, quarters_of(run)
    options: dict[Gas, int] = {"ch4": required(parameters.vent_option, "vent_option")}
    if parameters.n2o_option != 3:
        options["n2o"] = parameters.n2o_option
    by_gas = {gas: [measure_site(one, gas, option) for one in surveys] for gas, option in options.items()}
    report_weak_fits(run, (site for sites in by_gas.values() for site in sites), in_campaign=False)
    supposed = {gas: completed(sites) for gas, sites in by_gas.items()}
    return {survey.name: _quarter(survey, by_gas, supposed, number) for number, survey in enumerate(surveys)}


def _quarter(
    survey: Survey, by_gas: dict[Gas, list[Site]], supposed: dict[Gas, list[Site]], number: int
) -> Quarter:
    own = {gas: sites[number] for gas, sites in by_gas.items()}
    survey.run.coverage += [cell for gas, site in own.items() for cell in _coverage(survey.name, gas, site)]
    if shortfalls := _shortfalls(own):
        whole = {gas: sites[number] for gas, sites in supposed.items()}
        cause = Cause(
            "quarter_incomplete",
            f"{survey.name} is incomplete",
            f"Complete the readings of {survey.name}",
            recurs=False,
            # With no other quarter to go by, what is missing can only be supposed to emit nothing.
            is_ceiling=bool(_shortfalls(whole)),
            is_local=True,
            place=Place(quarter=survey.name),
        )
        if not survey.run.bears(cause):
            return Quarter(survey, whole, [])
    return Quarter(survey, own, shortfalls)


def _shortfalls(sites: dict[Gas, Site]) -> list[str]:
    """What lacks methane lacks N2O too, and is not named twice."""
    of_ch4 = sites["ch4"].shortfalls
    of_n2o = sites["n2o"].shortfalls if "n2o" in sites else []
    return of_ch4 + [f"{shortfall} for N₂O" for shortfall in of_n2o if shortfall not in of_ch4]


def _coverage(quarter: str, gas: Gas, site: Site) -> list[Coverage]:
    parts = [("vents", None, site.vents), *(("surface", zone, part) for zone, part in site.surface.items())]
    return [
        Coverage(quarter=quarter, subject=subject, zone=zone, gas=gas, have=part.have, need=part.need)
        for subject, zone, part in parts
    ]
