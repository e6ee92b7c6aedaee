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
    tonnes=("W", "t", "Net weight on a ticket"),
    delivered_t=("A", "t", "Waste delivered"),
    earlier_t=("A_{x}", "t", "Waste delivered in an earlier project year"),
    compost_t=("M_{compost}", "t", "Compost produced"),
    type_kg=("m_{j}", "kg", "Weight of one type in a sorting sample"),
    sample_kg=("m", "kg", "Weight of a sorting sample"),
    share=("p_{j}", "t/t", "Share of a type of waste"),
    doc=("DOC_{j}", "tC/t", "Degradable organic carbon"),
    k_per_year=("k_{j}", "1/yr", "Decay rate"),
    age_years=("y−x", "yr", "Project years since the waste was delivered"),
    decayed_tc_t=("c_{x,y}", "tC/t", "Carbon that decays this year, per tonne delivered"),
    earlier_tc=("C_{y}", "tC", "Carbon of earlier years' waste that decays this year"),
    phi=("φ", "", "Model correction factor"),
    docf=("DOC_{f}", "", "Share of the degradable carbon that turns into gas"),
    mcf=("MCF", "", "Methane correction factor"),
    methane_fraction=("F", "m³/m³", "Methane fraction of landfill gas"),
    avoided_tch4=("MB", "tCH₄", "Methane that a landfill would have made"),
    destroyed_tch4=("MD_{reg}", "tCH₄", "Methane that would have been destroyed anyway"),
    adjustment_factor=("AF", "", "Share of the methane that would have been destroyed anyway"),
    md_reg_tch4_year=("MD_{reg,y}", "tCH₄/yr", "Methane that rules would have had destroyed"),
    n2o_factor_t_t=("EF_{N₂O}", "tN₂O/t", "Nitrous oxide from a tonne of compost"),
    o2_pct=("O₂", "%", "Oxygen in a windrow"),
    low_samples=("S_{OD}", "", "Oxygen samples below 10%"),
    samples=("S_{total}", "", "Oxygen samples in the project year"),
    low_share=("p", "", "Share of the oxygen samples below 10%"),
    z=("z", "", "Normal deviate, two-sided 95%"),
    anaerobic_share=("S_{a}", "", "Share of the waste that degrades without oxygen"),
    trips=("NO", "", "Trips"),
    extra_km=("km", "km", "Extra distance of a trip"),
    litres_per_km=("VF", "l/km", "Fuel use of the vehicle"),
    vehicle_tco2e=("L_{i}", "tCO₂e", "Leakage from one vehicle"),
    emitted_pct=("r", "%", "Project emissions and leakage, as a share of the baseline"),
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
