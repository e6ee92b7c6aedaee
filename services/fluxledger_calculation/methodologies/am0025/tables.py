"""AM0025's symbols and default values."""

from typing import NamedTuple

from fluxledger_calculation.accounting import totals
from fluxledger_calculation.equations.notation import PROJECT_SOURCE, Cited, Symbols
from fluxledger_calculation.tools import electricity, fuel, landfill_gas
from fluxledger_calculation.tools.electricity import SYMBOLS as ELECTRICITY
from fluxledger_schemas.methodologies.am0025 import Am0025Parameters, CompostableType
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import Electricity

SOURCE = "AM0025"

SYMBOLS = Symbols(
    totals.SYMBOLS,
    electricity.SYMBOLS,
    landfill_gas.SYMBOLS,
    fuel.SYMBOLS,
    balance_tco2e=("ER_{y}", "tCO₂e", "Emission reductions"),
    baseline_tco2e=("BE_{y}", "tCO₂e", "Baseline emissions"),
    project_tco2e=("PE_{y}", "tCO₂e", "Project emissions"),
    leakage_tco2e=("L_{y}", "tCO₂e", "Leakage"),
    electricity_tco2e=("PE_{elec,y}", "tCO₂e", "Project emissions from electricity"),
    fuel_tco2e=("PE_{fuel,on-site,y}", "tCO₂e", "Project emissions from fuel"),
    n2o_tco2e=("PE_{c,N₂O,y}", "tCO₂e", "Project emissions of nitrous oxide"),
    ch4_tco2e=("PE_{c,CH₄,y}", "tCO₂e", "Project emissions of methane"),
    used_mwh=("kWh_{e,y}", "MWh", "Electricity used"),
    ef_tco2_mwh=("CEF_{elec}", "tCO₂/MWh", "Emission factor of electricity"),
    one_fuel_tco2e=("PE_{fuel,on-site,y}^{i}", "tCO₂e", "Project emissions from one fuel"),
    fuel_kg=("F_{cons,y}", "kg", "Mass of the fuel burnt"),
    litres=("F_{cons}", "l", "Fuel burnt (natural gas in m³)"),
    density_kg_l=("D_{fuel}", "kg/l", "Density of the fuel (natural gas per m³)"),
    ncv_mj_kg=("NCV_{fuel}", "MJ/kg", "Net calorific value"),
    ef_tco2_tj=("EF_{fuel}", "tCO₂/TJ", "Emission factor of the fuel"),
    tonnes=("W", "t", "Net weight on a ticket"),
    compost_t=("M_{compost,y}", "t", "Compost produced"),
    n2o_factor_t_t=("EF_{c,N₂O}", "tN₂O/t", "Nitrous oxide from a tonne of compost"),
    o2_pct=("O₂", "%", "Oxygen in a windrow"),
    low_samples=("S_{OD}", "", "Oxygen samples below 10%"),
    samples=("S_{total}", "", "Oxygen samples in the project year"),
    low_share=("S_{a}", "", "Share of the oxygen samples below 10%"),
    z=("z_{95}", "", "Normal deviate, two-sided 95%"),
    precise=("P", "", "1 if the samples give the share to 20%"),
    upper_share=("S_{a}^{upper}", "", "Upper 95% bound of the share below 10%"),
    anaerobic_share=("S_{a,y}", "", "Share of the waste that degrades without oxygen"),
    avoided_tch4=("MB_{y}", "tCH₄", "Methane that a landfill would have made"),
    destroyed_tch4=("MD_{reg,y}", "tCH₄", "Methane that would have been destroyed anyway"),
    adjustment_factor=("AF", "", "Share of the methane that would have been destroyed anyway"),
    md_reg_tch4_year=("MD_{reg}", "tCH₄/yr", "Methane that rules would have had destroyed"),
    earlier_tch4=("MB_{y}^{x<y}", "tCH₄", "The year's methane from earlier years' waste"),
    own_tch4=("MB_{y}^{x=y}", "tCH₄", "The year's methane from the slice's own waste"),
    phi=("φ", "", "Model correction factor"),
    docf=("DOC_{f}", "", "Share of the degradable carbon that turns into gas"),
    mcf=("MCF", "", "Methane correction factor"),
    type_t=("A_{j,x}", "t", "Waste of one type"),
    doc=("DOC_{j}", "tC/t", "Degradable organic carbon"),
    k_per_year=("k_{j}", "1/yr", "Decay rate"),
    year=("y", "", "Project year"),
    delivered_in=("x", "", "Project year in which the waste was delivered"),
    age_years=("(y − x)", "yr", "Project years since the waste was delivered"),
    decayed_tc_t=("c_{x,y}", "tC/t", "Carbon that decays this year, per tonne delivered"),
    earlier_tc=("C_{y}", "tC", "Carbon of earlier years' waste that decays this year"),
    delivered_t=("A_{x}", "t", "Waste delivered"),
    earlier_t=("A_{x}", "t", "Waste delivered in an earlier project year"),
    type_kg=("m_{j}", "kg", "Weight of one type in a sorting sample"),
    sample_kg=("m", "kg", "Weight of a sorting sample"),
    sample_share=("p_{n,j,x}", "t/t", "Share of a type in a sorting sample"),
    sortings=("z", "", "Sorting samples in the project year"),
    mean_share=("p_{j,x}^{mean}", "t/t", "Mean share of a type of waste"),
    share_deviation=("σ_{j,x}", "t/t", "Standard deviation of the share"),
    lower_share=("p_{j,x}^{lower}", "t/t", "Lower 95% bound of the share"),
    share=("p_{j,x}", "t/t", "Share of a type of waste"),
    trips=("NO_{vehicles,i,y}", "", "Trips"),
    extra_km=("km_{i,y}", "km", "Extra distance of a trip"),
    litres_per_km=("VF_{cons,i}", "l/km", "Fuel use of the vehicle"),
    vehicle_tco2e=("L_{i,y}", "tCO₂e", "Leakage from one type of vehicle"),
    emitted_pct=("r", "%", "Project emissions and leakage, as a share of the baseline"),
    passed=("T", "", "1 if the test year emitted under 1% of its baseline"),
)


class WasteType(NamedTuple):
    doc: float
    k_per_year: float


WASTE_TYPES: dict[CompostableType, WasteType] = {
    "paper_textiles": WasteType(0.40, 0.023),
    "garden": WasteType(0.17, 0.023),
    "food": WasteType(0.15, 0.231),
    "wood_straw": WasteType(0.30, 0.023),
}
MCF = {"unmanaged_shallow": 0.4, "unmanaged_deep": 0.8, "managed_anaerobic": 1.0}

PHI = SYMBOLS.cite("phi", 0.9, SOURCE)
METHANE_FRACTION = landfill_gas.SYMBOLS.cite("methane_fraction", 0.5, SOURCE)
N2O_FACTOR = SYMBOLS.cite("n2o_factor_t_t", 0.043e-3, SOURCE)
_DIESEL_GENERATOR = ELECTRICITY.cite("ef_tco2_mwh", 0.8, f"{SOURCE}, for a diesel generator")


def doc_of(waste_type: CompostableType) -> Cited:
    return SYMBOLS.cite("doc", WASTE_TYPES[waste_type].doc, SOURCE)


def decay_rate_of(waste_type: CompostableType, parameters: Am0025Parameters) -> Cited:
    if waste_type in parameters.k:
        return SYMBOLS.own("k_per_year", parameters.k[waste_type], parameters.k_source or PROJECT_SOURCE)
    return SYMBOLS.cite("k_per_year", WASTE_TYPES[waste_type].k_per_year, SOURCE)


def docf_of(parameters: Am0025Parameters) -> Cited:
    if parameters.lignin_included:
        return SYMBOLS.cite("docf", 0.5, f"{SOURCE}, where DOC includes lignin")
    return SYMBOLS.cite("docf", 0.77, SOURCE)


def mcf_of(site_type: str) -> Cited:
    return SYMBOLS.cite("mcf", MCF[site_type], f"{SOURCE}, for a site that is {site_type.replace('_', ' ')}")


def electricity_factor(electricity: Electricity, *, any_used: bool) -> Cited:
    if electricity.source == "diesel":
        return _DIESEL_GENERATOR.unless(electricity.ef_tco2_mwh)
    if electricity.ef_tco2_mwh is not None:
        return ELECTRICITY.own("ef_tco2_mwh", electricity.ef_tco2_mwh)
    if electricity.source == "none" and not any_used:
        return ELECTRICITY.own("ef_tco2_mwh", 0.0, "The project states that it uses no electricity")
    raise BadInputError(
        'electricity.ef_tco2_mwh: AM0025 has no default for the grid; give it, or set source = "diesel" for '
        'a generator, or "none" for a plant that has no electricity and no records of it'
    )
