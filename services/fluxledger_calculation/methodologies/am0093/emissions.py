"""Project emissions, what is withheld, and so each slice's terms."""

from dataclasses import replace
from math import fsum

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.accounting.periods import SECONDS_A_DAY, Slice, cut_slices
from fluxledger_calculation.accounting.totals import SliceTerms
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import Cited
from fluxledger_calculation.methodologies.am0093 import defaults, rulings
from fluxledger_calculation.methodologies.am0093.baseline import baseline_emissions
from fluxledger_calculation.methodologies.am0093.cores import surveyed_waste_t
from fluxledger_calculation.methodologies.am0093.quarters import Quarter, measure_quarters
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.electricity import electricity_emissions
from fluxledger_calculation.tools.fuel import fuel_emissions
from fluxledger_calculation.tools.gas import Gas
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.methodologies.am0093 import Am0093CreditingPeriod
from fluxledger_schemas.problems import BadInputError

_SURFACE_FACTOR = Cause("surface_factor", "The factor of 1.37 on surface emissions")
_DEFAULT_N2O = Cause(
    "default_n2o", "The default factor for N₂O", "Measure N₂O (n2o_option 1 or 2)", is_ceiling=True
)
_ENFORCED = Cause("regulation_enforced", "Flaring is enforced by law")


def measured_gas(gwp: float, days: int, vent_t_s: float, surface_factor: float, surface_t_s: Values) -> float:
    """tCO2e of one gas in a slice. AM0093 eq. 2 and 3 for methane, and eq. 4 and 5 for nitrous oxide."""
    return gwp * SECONDS_A_DAY * days * (vent_t_s + surface_factor * fsum(surface_t_s))


_MEASURED = {
    "ch4": SYMBOLS.equation("ch4_tco2e", "AM0093 eq. 2, 3", key="measured_ch4")(measured_gas),
    "n2o": SYMBOLS.equation("n2o_tco2e", "AM0093 eq. 4, 5", key="measured_n2o")(measured_gas),
}


@SYMBOLS.equation(
    "n2o_tco2e",
    "AM0093 eq. 6",
)
def default_n2o(
    gwp_n2o: float, n2o_t_t: float, waste_t: Values, days: int, year_days: int, project_year: int
) -> float:
    """tCO2e in a slice. AM0093 eq. 6."""
    return gwp_n2o * n2o_t_t * fsum(waste_t) * days / year_days if project_year <= defaults.N2O_YEARS else 0.0


@SYMBOLS.equation(
    "withheld_tco2e",
    "Ruling: an incomplete quarter, or a slice under enforced flaring, earns nothing",
)
def slice_withheld(baseline_tco2e: float, measured_tco2e: Values) -> float:
    """tCO2e. A loss is not withheld: it stands."""
    return max(0.0, baseline_tco2e - fsum(measured_tco2e))


def slice_terms(run: AerationRun) -> list[SliceTerms]:
    project = run.project
    if not project.zones:
        raise BadInputError("zones: the project has none; list each zone with its area and its waste")
    slices = cut_slices(project.start, run.period, project.crediting_periods)
    baselines = baseline_emissions(run, slices)
    quarters = measure_quarters(run)
    own = project.electricity
    factor = _electricity_default(run, defaults.ELECTRICITY_FACTOR.unless(own.ef_tco2_mwh))
    losses = _electricity_default(run, defaults.ELECTRICITY_LOSSES.unless(own.losses_pct))
    energy = zip(
        electricity_emissions(run, slices, factor, losses),
        fuel_emissions(run, slices, upper=True),
        strict=True,
    )
    terms = [
        _terms(run, part, baseline, quarters[part.quarter], {"electricity": electricity, "fuel": fuel})
        for part, baseline, (electricity, fuel) in zip(slices, baselines, energy, strict=True)
    ]
    _report_withheld(run, terms, quarters)
    return terms


def _terms(
    run: AerationRun, part: Slice, baseline: float, quarter: Quarter, energy: dict[str, float]
) -> SliceTerms:
    record = run.record.at(**part.where)
    factor = run.record.given(defaults.SURFACE_FACTOR) if run.bears(_SURFACE_FACTOR) else 1.0
    sources: dict[str, float] = {
        gas: record(
            _MEASURED[gas], _gwp(run, part, gas), part.days, site.vents.rate_t_s, factor, site.surface_t_s
        )
        for gas, site in quarter.sites.items()
    }
    earns_nothing = (_is_enforced(run, part) and run.bears(_ENFORCED)) or quarter.shortfalls
    withheld = record(slice_withheld, baseline, list(sources.values())) if earns_nothing else 0.0
    if "n2o" not in sources:
        sources["n2o"] = _default_n2o(run, part)
    return SliceTerms(part, baseline, sources | energy, withheld=withheld)


def _gwp(run: AerationRun, part: Slice, gas: Gas) -> float:
    return warming_potential(run.project, part.first_day.year, gas, run.record, run.findings)


def _default_n2o(run: AerationRun, part: Slice) -> float:
    factor = run.record.given(defaults.N2O_FACTOR) if run.bears(_DEFAULT_N2O) else 0.0
    wastes_t = [surveyed_waste_t(run, zone) for zone in run.project.zones]
    return run.record.at(**part.where)(
        default_n2o, _gwp(run, part, "n2o"), factor, wastes_t, part.days, part.year_days, part.project_year
    )


def _electricity_default(run: AerationRun, cited: Cited) -> Cited:
    what = cited.variable.label.lower()
    cause = Cause(
        f"default_{cited.name}", f"The default {what}", f"Give the grid's own {what}", is_ceiling=True
    )
    return replace(cited, value=0.0) if cited.is_default and not run.bears(cause) else cited


def _enforced_period(run: AerationRun) -> Am0093CreditingPeriod | None:
    periods = run.project.crediting_periods
    return next((one for one in periods if one.compliance_rate_pct >= defaults.ENFORCED_FROM_PCT), None)


def _is_enforced(run: AerationRun, part: Slice) -> bool:
    period = _enforced_period(run)
    return period is not None and part.first_day >= period.first_day


def _report_withheld(run: AerationRun, terms: list[SliceTerms], quarters: dict[str, Quarter]) -> None:
    """Tonnes that both rules would withhold are put down to the regulation."""
    enforced = [one for one in terms if _is_enforced(run, one.part)]
    if enforced and (period := _enforced_period(run)):
        run.findings.add(
            "regulation_enforced",
            "warning",
            f"Compliance with the flaring rule is {period.compliance_rate_pct:g}% in the crediting period "
            f"from {period.first_day}, so nothing is earned from that day on. Check the rate against its "
            "source.",
            effect_tco2e=fsum(one.withheld for one in enforced),
            first_day=enforced[0].part.first_day,
            last_day=enforced[-1].part.last_day,
        )
    for name, quarter in quarters.items():
        if shortfalls := quarter.shortfalls:
            run.record.rule(rulings.INCOMPLETE_QUARTER)
            own = [one for one in terms if one.part.quarter == name and not _is_enforced(run, one.part)]
            run.findings.deviation(
                "quarter_incomplete",
                f"{name} is incomplete, and earns nothing: {some_of(shortfalls)}. Add the missing readings.",
                effect_tco2e=fsum(one.withheld for one in own),
                quarter=name,
            )
