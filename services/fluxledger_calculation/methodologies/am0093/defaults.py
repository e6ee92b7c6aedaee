"""AM0093's constants and default values, each with its source."""

from fluxledger_calculation.equations.notation import Cited
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools import electricity
from fluxledger_calculation.tools.gas import MOLAR_MASS_G_MOL
from fluxledger_schemas.calculations import ParameterInfo
from fluxledger_schemas.project import Climate, SiteType

PHI = SYMBOLS.cite("phi", 0.9, "AM0093, under eq. 8 and 12")
SURFACE_FACTOR = SYMBOLS.cite("surface_factor", 1.37, "AM0093, under eq. 2 to 5")
N2O_FACTOR = SYMBOLS.cite("n2o_t_t", 0.00002, "AM0093, under eq. 6")
N2O_YEARS = 10
MOLAR_MASSES = {
    gas: SYMBOLS.cite(f"{gas}_g_mol", mass, "A physical constant") for gas, mass in MOLAR_MASS_G_MOL.items()
}

_ELECTRICITY_TOOL = "Default of the CDM tool for emissions from electricity consumption"
ELECTRICITY_FACTOR = electricity.SYMBOLS.cite("ef_tco2_mwh", 1.3, _ELECTRICITY_TOOL)
ELECTRICITY_LOSSES = electricity.SYMBOLS.cite("losses_pct", 20, _ELECTRICITY_TOOL)

#: Flaring counts as enforced from this national compliance rate.
ENFORCED_FROM_PCT = 50

_MCF: dict[SiteType, float] = {
    "managed_anaerobic": 1.0,
    "unmanaged_deep": 0.8,
    "semi_aerobic": 0.5,
    "unmanaged_shallow": 0.4,
}
#: 1/yr, for waste of up to 2 years, of up to 10, and older.
_DECAY_RATES: dict[Climate, tuple[float, float, float]] = {
    "temperate_dry": (0.045, 0.035, 0.030),
    "temperate_wet": (0.100, 0.060, 0.045),
    "tropical_dry": (0.055, 0.045, 0.035),
    "tropical_wet": (0.170, 0.100, 0.050),
}


def _required(name: str, label: str) -> ParameterInfo:
    return ParameterInfo(name=f"parameters.{name}", label=label, required=True, source="The project")


def _with_default(name: str, cited: Cited) -> ParameterInfo:
    label, unit = cited.variable.label, cited.variable.unit
    return ParameterInfo(name=name, label=label, unit=unit, default=cited.value, source=cited.source)


#: What a project sets, for the forms that set one up.
PARAMETERS = (
    _required("site_type", "Type of site, which gives MCF"),
    _required("oxidising_cover", "Oxidising cover, which gives OX"),
    _required("climate", "Climate, which gives k"),
    _required("captured_fraction", SYMBOLS["captured_fraction"].label),
    _required("vent_option", "Every well (1), or a sample (2)"),
    ParameterInfo(name="parameters.n2o_option", label="How N₂O is counted", default=3, source="AM0093 eq. 6"),
    ParameterInfo(
        name="parameters.gas_basis", label="Basis of the analyser", default="dry", source="Most analysers"
    ),
    ParameterInfo(name="parameters.coldest_months", label="The three coldest months", source="The project"),
    _with_default("electricity.ef_tco2_mwh", ELECTRICITY_FACTOR),
    _with_default("electricity.losses_pct", ELECTRICITY_LOSSES),
)


def mcf(site_type: SiteType) -> Cited:
    return SYMBOLS.cite("mcf", _MCF[site_type], f"AM0093, for a site that is {site_type.replace('_', ' ')}")


def oxidation(*, oxidising_cover: bool) -> Cited:
    cover = "with" if oxidising_cover else "without"
    return SYMBOLS.cite("oxidation", 0.1 if oxidising_cover else 0.0, f"AM0093, {cover} an oxidising cover")


def decay_rate(climate: Climate, waste_age_years: float) -> Cited:
    row = 0 if waste_age_years <= 2 else 1 if waste_age_years <= 10 else 2
    age = ("up to 2 years", "over 2 and up to 10 years", "over 10 years")[row]
    source = f"AM0093's table of decay rates: {climate.replace('_', ' and ')}, waste aged {age}"
    return SYMBOLS.cite("k_year", _DECAY_RATES[climate][row], source)
