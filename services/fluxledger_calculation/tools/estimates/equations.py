"""First-order decay by calendar year, and the planned emissions beside it."""

from math import exp, expm1, fsum

from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Symbols, ours

SYMBOLS = Symbols(
    COMMON,
    waste_t=("W_{x}", "t", "Waste of a calendar year"),
    age_years=("(y−x)", "yr", "Years since the waste arrived"),
    share=("w_{j}", "t/t", "Share of a type of waste"),
    doc=("DOC_{j}", "tC/t", "Degradable organic carbon"),
    docf=("DOC_{f}", "", "Share of the degradable carbon that turns into gas"),
    k_per_year=("k_{j}", "1/yr", "Decay rate"),
    type_tc=("C_{j,y}", "tC", "Carbon of one type that turns into gas"),
    carbon_tc=("C_{y}", "tC", "Carbon that turns into gas"),
    phi=("φ", "", "Model correction factor"),
    project_phi=("φ_{PJ}", "", "Model correction factor, with the project"),
    oxidation=("OX", "", "Share of the methane oxidised in the cover"),
    project_oxidation=("OX_{PJ}", "", "Share of the methane oxidised in the cover, with the project"),
    mcf=("MCF", "", "Methane correction factor"),
    project_mcf=("MCF_{PJ}", "", "Methane correction factor, with the project"),
    methane_fraction=("F", "m³/m³", "Methane fraction of landfill gas"),
    baseline_tch4=("CH₄_{BL}", "tCH₄", "Methane without the project"),
    project_tch4=("CH₄_{PJ}", "tCH₄", "Methane with the project"),
    anaerobic_share=("S_{a}", "", "Share of the waste that degrades without oxygen"),
    destroyed_share=("f", "", "Share of the methane that would have been destroyed anyway"),
    destroyed_tch4=("MD_{reg}", "tCH₄", "Methane that would have been destroyed anyway"),
    planned_mwh=("EC", "MWh/yr", "Planned electricity"),
    planned_litres=("FC", "l/yr", "Planned fuel (natural gas in m³)"),
    baseline_tco2e=("BE_{y}", "tCO₂e", "Baseline emissions"),
    project_tco2e=("PE_{y}", "tCO₂e", "Project emissions"),
    leakage_tco2e=("L_{y}", "tCO₂e", "Leakage"),
    reductions_tco2e=("ER_{y}", "tCO₂e", "Emission reductions"),
    average_tco2e=("ER_{mean}", "tCO₂e/yr", "Average emission reductions"),
)
_DECAY = ours("first-order decay, from the year of disposal")
_YEARS = ours("over the years")


@SYMBOLS.equation("type_tc", _DECAY)
def carbon_of_type(
    share: float, docf: float, doc: float, k_per_year: float, waste_t: Values, age_years: Values
) -> float:
    """Of the carbon that is left in each year's waste of one type, a fixed share turns into gas each year."""
    left_t = fsum(tonnes * exp(-k_per_year * age) for tonnes, age in zip(waste_t, age_years, strict=True))
    return share * docf * doc * -expm1(-k_per_year) * left_t


carbon_of_year = SYMBOLS.total("carbon_of_year", "carbon_tc", "type_tc", ours("over the types of waste"))


@SYMBOLS.equation("baseline_tch4", _DECAY)
def baseline_methane(
    phi: float, oxidation: float, methane_fraction: float, mcf: float, carbon_tc: float
) -> float:
    """The methane that leaves the landfill. 16/12 is the mass of methane to that of the carbon in it."""
    return phi * (1 - oxidation) * 16 / 12 * methane_fraction * mcf * carbon_tc


@SYMBOLS.equation("project_tch4", _DECAY)
def project_methane(
    project_phi: float,
    project_oxidation: float,
    methane_fraction: float,
    project_mcf: float,
    carbon_tc: float,
) -> float:
    """The methane that leaves the same landfill once air gets in, and less of its waste is anaerobic."""
    return baseline_methane(project_phi, project_oxidation, methane_fraction, project_mcf, carbon_tc)


@SYMBOLS.equation("project_tch4", ours("the share of the methane that still forms"))
def windrow_methane(baseline_tch4: float, anaerobic_share: float) -> float:
    """Pockets of treated waste that lack oxygen make methane, as they would have in a landfill."""
    return baseline_tch4 * anaerobic_share


@SYMBOLS.equation("ch4_tco2e", ours("the project's methane, as CO₂"))
def estimated_ch4(project_tch4: float, gwp_ch4: float) -> float:
    """The methane that forms in spite of the project, as the CO2 that would warm as much."""
    return project_tch4 * gwp_ch4


@SYMBOLS.equation("destroyed_tch4", ours("the share that rules would have had destroyed"))
def estimated_destroyed(baseline_tch4: float, destroyed_share: float) -> float:
    """The methane that would have been captured and burnt without the project, and so earns nothing."""
    return baseline_tch4 * destroyed_share


@SYMBOLS.equation("baseline_tco2e", ours("the methane that would have escaped, as CO₂"))
def estimated_baseline(baseline_tch4: float, destroyed_tch4: float, gwp_ch4: float) -> float:
    """The methane that would have reached the air, as the CO2 that would warm as much."""
    return (baseline_tch4 - destroyed_tch4) * gwp_ch4


average_reductions = SYMBOLS.mean("average_reductions", "average_tco2e", "reductions_tco2e", _YEARS)
TOTALS = {
    term: SYMBOLS.total(f"total_{name}", (f"{symbol}_{{total}}", "tCO₂e", f"{label}, in all"), term, _YEARS)
    for name, symbol in {"baseline": "BE", "project": "PE", "leakage": "L", "reductions": "ER"}.items()
    for term, label in [(f"{name}_tco2e", SYMBOLS[f"{name}_tco2e"].label)]
}
