"""AM0025's estimate: its own equations and defaults, on what the plant plans."""

from calendar import isleap
from math import fsum

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0025 import equations, tables
from fluxledger_calculation.methodologies.am0025.emissions import vehicle_factors
from fluxledger_calculation.tools.estimates import tables as ipcc
from fluxledger_calculation.tools.estimates.energy import planned_energy
from fluxledger_calculation.tools.estimates.equations import SYMBOLS as EX_ANTE
from fluxledger_calculation.tools.estimates.equations import (
    estimated_baseline,
    estimated_destroyed,
)
from fluxledger_calculation.tools.estimates.forecast import (
    Composition,
    Factor,
    Forecast,
    Site,
    WasteFactors,
    YearTerms,
    calendar_years,
    estimate_inputs,
    mean_over_days,
    waste_by_year,
)
from fluxledger_calculation.tools.estimates.regions import REGIONS_2019, RegionTable
from fluxledger_calculation.tools.estimates.tables import Ranged
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.methodologies.am0025 import Am0025EstimateInputs, Am0025Project, CompostableType
from fluxledger_schemas.methodologies.ex_ante import DegradableType
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import Ruling

#: The IPCC's types that make up each of AM0025's. The first lends it its ranges.
_IPCC_TYPES: dict[CompostableType, tuple[DegradableType, ...]] = {
    "paper_textiles": ("paper", "textiles", "nappies"),
    "garden": ("garden",),
    "food": ("food",),
    "wood_straw": ("wood",),
}
REGIONS = RegionTable(
    source=REGIONS_2019.source,
    types=tuple(_IPCC_TYPES),
    rows={
        region: tuple(
            fsum(map(REGIONS_2019.composition_pct(region).__getitem__, parts))
            for parts in _IPCC_TYPES.values()
        )
        for region in REGIONS_2019.rows
    },
)
SYMBOLS = tables.SYMBOLS.lent_to(
    EX_ANTE,
    waste_t=("A_{x}", "t", "Waste planned for a calendar year"),
    share=("p_{j}", "t/t", "Share of a type of waste"),
    baseline_tch4=("MB_{y}", "tCH₄", "Methane without the project"),
    destroyed_share=("AF", "", "Share of the methane that would have been destroyed anyway"),
    destroyed_tch4=("MD_{reg,y}", "tCH₄", "Methane that would have been destroyed anyway"),
    compost_yield=("Y", "t/t", "Compost from a tonne of waste"),
    planned_km=("km", "km/yr", "Planned extra distance"),
)
SYMBOLS.adopt(estimated_baseline, "AM0025 eq. 7")
SYMBOLS.adopt(estimated_destroyed, "AM0025 eq. 8")
_RULING = Ruling(
    code="composting_estimate",
    text="AM0025 gives no ranges, so each of its defaults borrows the relative range of the IPCC's like "
    "value, the widest over the climates. The estimate counts every source in every year, without the 1% "
    "option.",
)


@SYMBOLS.equation("compost_t", ours("the compost that the plant plans"))
def planned_compost(waste_t: float, compost_yield: float) -> float:
    """The compost that a calendar year's waste is planned to give."""
    return waste_t * compost_yield


@SYMBOLS.equation("baseline_tco2e", ours("the baseline, less a set amount"))
def estimated_regulated_baseline(
    baseline_tch4: float, destroyed_share: float, destroyed_tch4: float, gwp_ch4: float
) -> float:
    """Where rules demand that a set amount of methane be destroyed, and on other days a share."""
    return (baseline_tch4 * (1 - destroyed_share) - destroyed_tch4) * gwp_ch4


def forecast(project: Am0025Project, record: Recorder, findings: Findings) -> Forecast:
    inputs, parameters = estimate_inputs(project.estimate), project.parameters
    own = inputs.sources
    waste_t = {year: tonnes for year, tonnes in waste_by_year(project).items() if year >= project.start.year}
    if len(waste_t) < len(project.waste):
        message = f"Waste from before {project.start.year} was not composted by the project, and is left out."
        findings.add("waste_before_start", "warning", message)
    composition = Composition.of(inputs.composition_pct, inputs.region, REGIONS)
    default_docf, mcf = tables.docf_of(parameters), tables.mcf_of(parameters.site_type)
    docf = Factor.ranged("docf", ipcc.DOCF_OF_ALL_TYPES.around(default_docf.value), default_docf.source)
    record.rule(_RULING)
    return Forecast(
        symbols=SYMBOLS,
        waste_t=waste_t,
        composition=composition,
        types=[
            WasteFactors(
                composition.shares[name],
                docf.unless(parameters.docf, own),
                _doc(name).unless(parameters.doc.get(name), own),
                _decay_rate(name).unless(parameters.k.get(name), parameters.k_source),
            )
            for name in _IPCC_TYPES
            if name in composition.shares
        ],
        baseline=Site(
            Factor.exact(tables.PHI).unless(parameters.phi, own),
            Factor.exact(EX_ANTE.cite("oxidation", 0.0, "AM0025 has none")),
            Factor.exact(tables.METHANE_FRACTION).unless(parameters.methane_fraction, own),
            Factor.ranged("mcf", ipcc.MCF[parameters.site_type], mcf.source).unless(inputs.mcf, own),
        ),
        project=Factor.exact(EX_ANTE.own("anaerobic_share", inputs.anaerobic_share)),
        years=_years(project, inputs, waste_t, record, findings),
        first_day=project.start,
        seed=inputs.seed,
    )


def _doc(name: CompostableType) -> Factor:
    ranged = ipcc.DOC[_IPCC_TYPES[name][0]].around(tables.WASTE_TYPES[name].doc)
    return Factor.ranged("doc", ranged, tables.SOURCE, name)


def _decay_rate(name: CompostableType) -> Factor:
    rate = tables.WASTE_TYPES[name].k_per_year
    ranges = [ranged.around(rate) for ranged in ipcc.K_PER_YEAR[_IPCC_TYPES[name][0]].values()]
    widest = Ranged(rate, min(ranged.low for ranged in ranges), max(ranged.high for ranged in ranges))
    return Factor.ranged("k_per_year", widest, tables.SOURCE, name)


def _years(
    project: Am0025Project,
    inputs: Am0025EstimateInputs,
    waste_t: dict[int, float],
    record: Recorder,
    findings: Findings,
) -> list[YearTerms]:
    energy = planned_energy(
        project,
        inputs,
        record,
        findings,
        electricity_factors=lambda: (tables.electricity_factor(project.electricity, any_used=True), None),
        upper=False,
    )
    leakage = _leakage_tco2e(project, inputs, record)
    compost_yield = record.given(SYMBOLS.own("compost_yield", inputs.compost_yield))
    years = []
    for span in calendar_years(project.start, inputs.years):
        year = span.first_day.year
        in_year = record.at(year=year)
        planned_t = in_year.given(EX_ANTE.own("waste_t", waste_t[year])) if year in waste_t else 0.0
        compost_t = in_year(planned_compost, planned_t, compost_yield)
        gwp_ch4, gwp_n2o = (warming_potential(project, year, gas, record, findings) for gas in ("ch4", "n2o"))
        n2o = in_year(equations.composting_n2o, compost_t, record.given(tables.N2O_FACTOR), gwp_n2o)
        share, tonnes = _destroyed(project, span, record)
        steps = [estimated_regulated_baseline] if tonnes else YearTerms.baseline_steps
        years.append(YearTerms(year, gwp_ch4, share, tonnes, {"n2o": n2o} | energy, leakage, steps))
    return years


def _leakage_tco2e(project: Am0025Project, inputs: Am0025EstimateInputs, record: Recorder) -> float:
    vehicles = []
    for name, km in sorted(inputs.transport_km_year.items()):
        of_vehicle = record.at(item=name)
        distance = of_vehicle.given(SYMBOLS.own("planned_km", km))
        factors = vehicle_factors(project, record, name)
        vehicles.append(of_vehicle(equations.vehicle_leakage, [1], [distance], *factors))
    return record(equations.transport_leakage, vehicles) if vehicles else 0.0


def _destroyed(project: Am0025Project, span: Span, record: Recorder) -> tuple[float, float]:
    """The share of the year's methane, and the further tonnes, that rules would have had destroyed."""
    periods, otherwise = project.crediting_periods, project.parameters.adjustment_factor
    share = mean_over_days(span, periods, lambda period: period.adjustment_factor or 0.0, otherwise)
    yearly_tch4 = mean_over_days(span, periods, lambda period: period.md_reg_tch4_year, 0.0)
    tonnes = yearly_tch4 * (span.days / (365 + isleap(span.first_day.year)))
    return (
        record.given(EX_ANTE.own_or_none("destroyed_share", share)),
        record.given(EX_ANTE.own("destroyed_tch4", tonnes)) if tonnes else 0.0,
    )
