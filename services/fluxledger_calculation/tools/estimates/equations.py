"""First-order decay by calendar year, and the planned emissions beside it."""

from math import exp, expm1, fsum

from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Symbols

SYMBOLS = Symbols(
    COMMON,
    waste_t=("W_{x}", "t", "Waste of a calendar year"),
    age_years=("y−x", "yr", "Years since the waste arrived"),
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
    baseline_tch4=("CH4_{BL}", "tCH₄", "Methane without the project"),
    project_tch4=("CH4_{PJ}", "tCH₄", "Methane with the project"),
    anaerobic_share=("S_{a}", "", "Share of the waste that degrades without oxygen"),
    destroyed_share=("f", "", "Share of the methane that would have been destroyed anyway"),
    destroyed_tch4=("MD_{reg}", "tCH₄", "Methane that rules would have had destroyed"),
    planned_mwh=("EC", "MWh/yr", "Planned electricity"),
    planned_litres=("FC", "l/yr", "Planned fuel (natural gas in m³)"),
    source_tco2e=("PE_{i}", "tCO₂e", "Project emissions from one source"),
    average_tco2e=("ER_{mean}", "tCO₂e/yr", "Average emission reductions"),
)
_DECAY = "First-order decay, from the year of disposal"


@SYMBOLS.equation(
    "type_tc",
    _DECAY,
)
def carbon_of_type(
    share: float,
    docf: float,
    doc: float,
    k_per_year: float,
    waste_t: Values,
    age_years: Values,
) -> float:
    """tC in one calendar year."""
    left_t = fsum(tonnes * exp(-k_per_year * age) for tonnes, age in zip(waste_t, age_years, strict=True))
    return share * docf * doc * -expm1(-k_per_year) * left_t


carbon_of_year = SYMBOLS.total("carbon_of_year", "carbon_tc", "type_tc", "Over the types of waste")


@SYMBOLS.equation(
    "baseline_tch4",
    _DECAY,
)
def baseline_methane(
    phi: float, oxidation: float, methane_fraction: float, mcf: float, carbon_tc: float
) -> float:
    """tCH4 that leaves a landfill."""
    return phi * (1 - oxidation) * 16 / 12 * methane_fraction * mcf * carbon_tc


@SYMBOLS.equation(
    "project_tch4",
    _DECAY,
)
def project_methane(
    project_phi: float,
    project_oxidation: float,
    methane_fraction: float,
    project_mcf: float,
    carbon_tc: float,
) -> float:
    """tCH4 that leaves the same landfill once air gets in."""
    return baseline_methane(project_phi, project_oxidation, methane_fraction, project_mcf, carbon_tc)


@SYMBOLS.equation("project_tch4", "AM0025 eq. 1-6")
def windrow_methane(baseline_tch4: float, anaerobic_share: float) -> float:
    """tCH4 from the anaerobic pockets of a composting plant."""
    return baseline_tch4 * anaerobic_share


@SYMBOLS.equation("ch4_tco2e", "Estimated project emissions")
def estimated_ch4(project_tch4: float, gwp_ch4: float) -> float:
    """tCO2e."""
    return project_tch4 * gwp_ch4


@SYMBOLS.equation("baseline_tco2e", "Estimated baseline")
def estimated_baseline(baseline_tch4: float, destroyed_share: float, gwp_ch4: float) -> float:
    """tCO2e."""
    return baseline_tch4 * (1 - destroyed_share) * gwp_ch4


@SYMBOLS.equation(
    "baseline_tco2e",
    "AM0025 eq. 7, 8",
)
def estimated_regulated_baseline(
    baseline_tch4: float, destroyed_share: float, destroyed_tch4: float, gwp_ch4: float
) -> float:
    """tCO2e, where rules demand that a set amount of methane be destroyed."""
    return (baseline_tch4 * (1 - destroyed_share) - destroyed_tch4) * gwp_ch4


estimated_project = SYMBOLS.total("estimated_project", "project_tco2e", "source_tco2e", "Over the sources")


@SYMBOLS.equation("reductions_tco2e", "The year's balance")
def estimated_reductions(baseline_tco2e: float, project_tco2e: float, leakage_tco2e: float) -> float:
    """tCO2e, which may be negative."""
    return baseline_tco2e - project_tco2e - leakage_tco2e


average_reductions = SYMBOLS.mean("average_reductions", "average_tco2e", "reductions_tco2e", "Over the years")
TOTALS = {
    f"{name}_tco2e": SYMBOLS.total(f"total_{name}", f"{name}_tco2e", f"{name}_tco2e", "Over the years")
    for name in ("baseline", "project", "leakage", "reductions")
}
