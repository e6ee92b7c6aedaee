"""Project emissions, what is withheld, and so each slice's terms."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import fsum

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.accounting.periods import Slice, cut_slices
from fluxledger_calculation.accounting.totals import SliceTerms
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import Cited, Equation, ours
from fluxledger_calculation.methodologies.am0093 import defaults, rulings
from fluxledger_calculation.methodologies.am0093.baseline import baseline_emissions
from fluxledger_calculation.methodologies.am0093.cores import surveyed_waste_t
from fluxledger_calculation.methodologies.am0093.measuring import carried_t
from fluxledger_calculation.methodologies.am0093.quarters import Quarter, measure_quarters
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.electricity import electricity_emissions
from fluxledger_calculation.tools.fuel import fuel_emissions
from fluxledger_calculation.tools.gas import Gas
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.methodologies.am0093 import Am0093CreditingPeriod
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.spans import Span

_SURFACE_FACTOR = Cause("surface_factor", "The factor of 1.37 on surface emissions")
_DEFAULT_N2O = Cause(
    "default_n2o", "The default factor for N₂O", "Measure N₂O (n2o_option 1 or 2)", is_ceiling=True
)
_ENFORCED = Cause("regulation_enforced", "Flaring is enforced by law")


@SYMBOLS.equation("balance_tco2e", "AM0093 eq. 13")
def emission_reductions(baseline_tco2e: float, project_tco2e: float) -> float:
    """What the landfill would have emitted, less what it and the project do. There is no leakage."""
    return baseline_tco2e - project_tco2e


@SYMBOLS.equation("project_tco2e", "AM0093 eq. 1")
def project_emissions(
    fuel_tco2e: float, electricity_tco2e: float, ch4_tco2e: float, n2o_tco2e: float
) -> float:
    """What the project emits through the energy that it uses, and what the aerated waste still gives off."""
    return fuel_tco2e + electricity_tco2e + ch4_tco2e + n2o_tco2e


def by_wells(
    gwp: float,
    content_t_m3: Values,
    vented_m3: Values,
    surface_factor: float,
    bound_content_t_m3: Values,
    surface_m3: Values,
) -> float:
    """A quarter's gas from each well and through the surface, whose less certain measurement is raised."""
    vented_t = carried_t(content_t_m3, vented_m3)
    return gwp * vented_t + gwp * surface_factor * carried_t(bound_content_t_m3, surface_m3)


def by_sample(
    gwp: float, vented_t: float, surface_factor: float, bound_content_t_m3: Values, surface_m3: Values
) -> float:
    """A quarter's gas from the wells, for which a sample stands, and through the surface."""
    return gwp * vented_t + gwp * surface_factor * carried_t(bound_content_t_m3, surface_m3)


def other(gwp: float, seconds: float, vent_t_s: Values, surface_factor: float, surface_t_s: Values) -> float:
    """A quarter's gas from unread wells, and from zones that were not measured with flux boxes alone."""
    return gwp * seconds * (fsum(vent_t_s) + surface_factor * fsum(surface_t_s))


def share_of_quarter(quarter_tco2e: Values, days: int, survey_days: int) -> float:
    """A quarter's emissions are spread evenly over its days."""
    return fsum(quarter_tco2e) * days / survey_days


def _of_a_quarter(function: Callable[..., float], result: str, **references: str) -> dict[str, Equation[...]]:
    """By gas: `quarter_ch4_by_wells` and the like."""
    return {
        gas: SYMBOLS.equation(
            f"{result}_{gas}_tco2e", reference, key=f"quarter_{gas}_{function.__name__}", gwp=f"gwp_{gas}"
        )(function)
        for gas, reference in references.items()
    }


_NO_TERM = ours("mass fluxes, unread wells and short samples")
_BY_WELLS = _of_a_quarter(by_wells, "quarter", ch4="AM0093 eq. 2", n2o="AM0093 eq. 4")
_BY_SAMPLE = _of_a_quarter(by_sample, "quarter", ch4="AM0093 eq. 3", n2o="AM0093 eq. 5")
_OTHER = _of_a_quarter(other, "other", ch4=_NO_TERM, n2o=_NO_TERM)
_MEASURED = {
    gas: SYMBOLS.equation(
        f"slice_{gas}_tco2e",
        ours("the slice's share of its quarter"),
        key=f"measured_{gas}",
        quarter_tco2e=f"quarter_{gas}_tco2e",
    )(share_of_quarter)
    for gas in ("ch4", "n2o")
}


@SYMBOLS.equation("n2o_tco2e", "AM0093 eq. 6")
def year_default_n2o(gwp_n2o: float, n2o_t_t: float, waste_t: Values) -> float:
    """The nitrous oxide that aerated waste is taken to give off in a year, where it is not measured."""
    return gwp_n2o * n2o_t_t * fsum(waste_t)


@SYMBOLS.equation("slice_n2o_tco2e", ours("the slice's share, in the first ten years"), key="default_n2o")
def slice_default_n2o(n2o_tco2e: float, days: int, year_days: int, project_year: int) -> float:
    """A year's default is spread evenly over its days, and ends after ten years."""
    return n2o_tco2e * days / year_days if project_year <= defaults.N2O_YEARS else 0.0


@SYMBOLS.part(("enforced", "", "1 once flaring counts as enforced"), ours("enforced flaring"))
def is_enforced(compliance_pct: float) -> float:
    """Where most landfills already flare as the law demands, aeration avoids nothing."""
    return 1 if compliance_pct >= defaults.ENFORCED_FROM_PCT else 0


@SYMBOLS.equation(
    ("WH_{slice}", "tCO₂e", "Reductions withheld, in one slice"),
    ours("incomplete quarters and enforced flaring earn nothing"),
    baseline_tco2e="slice_baseline_tco2e",
    measured_tco2e=("PE_{gas,slice}", "tCO₂e", "Project emissions of a measured gas, in one slice"),
)
def slice_withheld(baseline_tco2e: float, measured_tco2e: Values) -> float:
    """What the baseline exceeds the measured gases by. A loss is not withheld: it stands."""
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
    gases = {name: {gas: _quarter_tco2e(one, gas) for gas in one.sites} for name, one in quarters.items()}
    terms = [
        _terms(
            part,
            baseline,
            quarters[part.quarter],
            gases[part.quarter],
            {"electricity": electricity, "fuel": fuel},
        )
        for part, baseline, (electricity, fuel) in zip(slices, baselines, energy, strict=True)
    ]
    _report_withheld(run, terms, quarters)
    return terms


def _terms(
    part: Slice, baseline: float, quarter: Quarter, gases: dict[Gas, list[float]], energy: dict[str, float]
) -> SliceTerms:
    run = quarter.survey.run
    record = run.record.at(**part.where)
    sources: dict[str, float] = {
        gas: record(_MEASURED[gas], whole, part.days, quarter.survey.span.days)
        for gas, whole in gases.items()
    }
    earns_nothing = (_under_enforcement(run, part) and run.bears(_ENFORCED)) or quarter.shortfalls
    withheld = record(slice_withheld, baseline, list(sources.values())) if earns_nothing else 0.0
    if "n2o" not in sources:
        sources["n2o"] = _default_n2o(run, part)
    return SliceTerms(part, baseline, sources | energy, withheld=withheld)


def _quarter_tco2e(quarter: Quarter, gas: Gas) -> list[float]:
    """What AM0093's equation gives, and then anything that it has no term for."""
    survey, site = quarter.survey, quarter.sites[gas]
    run, record, vents = survey.run, survey.record.at(gas=gas), site.vents
    gwp = _gwp(run, survey.span, gas)
    factor = run.record.given(defaults.SURFACE_FACTOR) if run.bears(_SURFACE_FACTOR) else 1.0
    if vents.vented_t is None:
        stated = record(
            _BY_WELLS[gas], gwp, vents.contents_t_m3, vents.volumes_m3, factor, *site.surface_terms
        )
    else:
        stated = record(_BY_SAMPLE[gas], gwp, vents.vented_t, factor, *site.surface_terms)
    if not (vents.other_t_s or site.other_surface_t_s):
        return [stated]
    return [stated, record(_OTHER[gas], gwp, survey.seconds, vents.other_t_s, factor, site.other_surface_t_s)]


def _gwp(run: AerationRun, part: Span, gas: Gas) -> float:
    return warming_potential(run.project, part.first_day.year, gas, run.record, run.findings)


def _default_n2o(run: AerationRun, part: Slice) -> float:
    gwp = _gwp(run, part, "n2o")
    whole = run.once(("default N2O", gwp), partial(_year_default_n2o, run, gwp))
    return run.record.at(**part.where)(slice_default_n2o, whole, part.days, part.year_days, part.project_year)


def _year_default_n2o(run: AerationRun, gwp: float) -> float:
    factor = run.record.given(defaults.N2O_FACTOR) if run.bears(_DEFAULT_N2O) else 0.0
    wastes_t = [surveyed_waste_t(run, zone) for zone in run.project.zones]
    return run.record(year_default_n2o, gwp, factor, wastes_t)


def _electricity_default(run: AerationRun, cited: Cited) -> Cited:
    what = cited.variable.label.lower()
    cause = Cause(
        f"default_{cited.name}", f"The default {what}", f"Give the grid's own {what}", is_ceiling=True
    )
    return replace(cited, value=0.0) if cited.is_default and not run.bears(cause) else cited


def _enforced_period(run: AerationRun) -> Am0093CreditingPeriod | None:
    periods = run.project.crediting_periods
    return next((one for one in periods if is_enforced(one.compliance_rate_pct)), None)


def _under_enforcement(run: AerationRun, part: Slice) -> bool:
    period = _enforced_period(run)
    return period is not None and part.first_day >= period.first_day


def _report_withheld(run: AerationRun, terms: list[SliceTerms], quarters: dict[str, Quarter]) -> None:
    """Tonnes that both rules would withhold are put down to the regulation."""
    enforced = [one for one in terms if _under_enforcement(run, one.part)]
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
            own = [one for one in terms if one.part.quarter == name and not _under_enforcement(run, one.part)]
            run.findings.deviation(
                "quarter_incomplete",
                f"{name} is incomplete, and earns nothing: {some_of(shortfalls)}. Add the missing readings.",
                effect_tco2e=fsum(one.withheld for one in own),
                quarter=name,
            )
