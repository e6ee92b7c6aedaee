"""AM0093's estimate, from the landfill's tipping history."""

from fluxledger_calculation.accounting import revisions
from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import defaults
from fluxledger_calculation.methodologies.am0093.emissions import year_default_n2o
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS as MONITORED
from fluxledger_calculation.tools.estimates import tables
from fluxledger_calculation.tools.estimates.energy import planned_energy
from fluxledger_calculation.tools.estimates.equations import SYMBOLS as EX_ANTE
from fluxledger_calculation.tools.estimates.forecast import (
    Factor,
    Forecast,
    YearTerms,
    calendar_years,
    estimate_inputs,
    mean_over_days,
    required,
    waste_by_year,
)
from fluxledger_calculation.tools.estimates.landfill import landfill_forecast
from fluxledger_calculation.tools.estimates.regions import REGIONS_2006
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.trace import Ruling

_SYMBOLS = MONITORED.lent_to(EX_ANTE, surveyed_t=("W_{T,i}", "t", "Waste in the landfill"))
#: AM0093 hands its estimate to this tool, whose OX is that of a covered site at every site.
_DISPOSAL_SITE_TOOL = "CDM tool for emissions from solid waste disposal sites"
_RULING = Ruling(
    code="aeration_estimate",
    text="The aerated landfill is modelled as a semi-aerobic one, with no model correction (φ = 1), as "
    "JICA-23 does. Nitrous oxide takes the default factor in the estimate's first ten years, on the zones' "
    "waste or, without zones, on all the waste that was tipped.",
)


@_SYMBOLS.equation("baseline_tco2e", _DISPOSAL_SITE_TOOL)
def estimated_baseline(baseline_tch4: float, destroyed_share: float, gwp_ch4: float) -> float:
    """The methane that would not have been captured, as the CO2 that would warm as much."""
    return baseline_tch4 * (1 - destroyed_share) * gwp_ch4


@_SYMBOLS.equation("n2o_tco2e", "AM0093 eq. 6", waste_t="surveyed_t")
def default_n2o(gwp_n2o: float, n2o_t_t: float, waste_t: Values, project_year: int) -> float:
    """The nitrous oxide that aerated waste is taken to give off in each of the first ten years."""
    return year_default_n2o.function(gwp_n2o, n2o_t_t, waste_t) if project_year <= defaults.N2O_YEARS else 0.0


def forecast(project: Am0093Project, record: Recorder, findings: Findings) -> Forecast:
    inputs, own = estimate_inputs(project.estimate), project.electricity
    captured = required(project.parameters.captured_fraction, "parameters.captured_fraction")
    factors = (
        defaults.ELECTRICITY_FACTOR.unless(own.ef_tco2_mwh),
        defaults.ELECTRICITY_LOSSES.unless(own.losses_pct),
    )
    energy = planned_energy(
        project, inputs, record, findings, electricity_factors=lambda: factors, upper=True
    )
    n2o_factor, waste_t = record.given(defaults.N2O_FACTOR), _waste_in_place_t(project, record)
    record.rule(_RULING)
    years = []
    for number, span in enumerate(calendar_years(project.start, inputs.years), start=1):
        year = span.first_day.year
        gwp_ch4, gwp_n2o = (warming_potential(project, year, gas, record, findings) for gas in ("ch4", "n2o"))
        n2o = record.at(year=year)(default_n2o, gwp_n2o, n2o_factor, waste_t, number)
        share = mean_over_days(
            span, project.crediting_periods, lambda period: period.captured_fraction, captured
        )
        destroyed = record.given(EX_ANTE.own("destroyed_share", share))
        sources = {"n2o": n2o} | energy
        years.append(
            YearTerms(year, gwp_ch4, destroyed, sources=sources, baseline_steps=[estimated_baseline])
        )
    source, phi, cover = _DISPOSAL_SITE_TOOL, 0.75, True
    if not revisions.DISPOSAL_SITE_TOOL.in_force:
        source, phi = "AM0093", 0.9
        cover = required(project.parameters.oxidising_cover, "parameters.oxidising_cover")
    docf = Factor.ranged("docf", tables.DOCF_OF_ALL_TYPES, source)
    return landfill_forecast(
        project,
        years,
        symbols=_SYMBOLS,
        regions=REGIONS_2006,
        docf_of=lambda _: docf,
        source=source,
        phi=phi,
        cover=cover,
        project_cover=cover,
    )


def _waste_in_place_t(project: Am0093Project, record: Recorder) -> list[float]:
    surveyed = [
        record.at(zone=zone.zone).given(_SYMBOLS.own("surveyed_t", zone.waste_t)) for zone in project.zones
    ]
    return surveyed or [
        record.at(year=year).given(EX_ANTE.own("waste_t", tonnes))
        for year, tonnes in waste_by_year(project).items()
    ]
