"""AM0025's equations, with the document's numbers."""

from math import exp, expm1, fsum, sqrt

from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS

ANAEROBIC_BELOW_O2_PCT = 10


def _weighed(tonnes: Values, calibration: Values) -> float:
    """Tonnes over a weighbridge."""
    return fsum(weight * factor for weight, factor in zip(tonnes, calibration, strict=True))


_RECORDS = "The project's records"
waste_delivered = SYMBOLS.equation("delivered_t", _RECORDS, key="waste_delivered")(_weighed)
waste_of_year = SYMBOLS.equation("earlier_t", _RECORDS, key="waste_of_year")(_weighed)
compost_made = SYMBOLS.equation("compost_t", _RECORDS, key="compost_made")(_weighed)


@SYMBOLS.equation("share", "One sorting sample")
def sorted_share(type_kg: float, sample_kg: float) -> float:
    """Of the sample's wet weight."""
    return type_kg / sample_kg


waste_share = SYMBOLS.mean("waste_share", "share", "share", "AM0025 eq. 10")


@SYMBOLS.equation(
    "decayed_tc_t",
    "AM0025 eq. 9, over the types of waste",
)
def carbon_decayed(share: Values, doc: Values, k_per_year: Values, age_years: int) -> float:
    """tC in one year, per tonne of waste that was delivered `age_years` before it."""
    types = zip(share, doc, k_per_year, strict=True)
    return fsum(part * carbon * -expm1(-k) * exp(-k * age_years) for part, carbon, k in types)


@SYMBOLS.equation("earlier_tc", "AM0025 eq. 9, over the earlier years")
def earlier_carbon(earlier_t: Values, decayed_tc_t: Values) -> float:
    """tC in a whole project year."""
    return fsum(tonnes * carbon for tonnes, carbon in zip(earlier_t, decayed_tc_t, strict=True))


@SYMBOLS.equation(
    "avoided_tch4",
    "AM0025 eq. 9",
)
def methane_avoided(
    phi: float,
    docf: float,
    mcf: float,
    methane_fraction: float,
    earlier_tc: float,
    days: int,
    year_days: int,
    delivered_t: float,
    decayed_tc_t: float,
) -> float:
    """tCH4 in a slice."""
    carbon_tc = earlier_tc * days / year_days + delivered_t * decayed_tc_t
    return phi * 16 / 12 * docf * mcf * methane_fraction * carbon_tc


@SYMBOLS.equation("destroyed_tch4", "AM0025 eq. 8")
def destroyed_by_share(avoided_tch4: float, adjustment_factor: float) -> float:
    """tCH4."""
    return avoided_tch4 * adjustment_factor


@SYMBOLS.equation("destroyed_tch4", "AM0025 eq. 7")
def destroyed_by_rule(md_reg_tch4_year: float, days: int, year_days: int) -> float:
    """tCH4."""
    return md_reg_tch4_year * days / year_days


@SYMBOLS.equation("baseline_tco2e", "AM0025 eq. 7")
def composting_baseline(avoided_tch4: float, destroyed_tch4: float, gwp_ch4: float) -> float:
    """tCO2e, which may be negative."""
    return (avoided_tch4 - destroyed_tch4) * gwp_ch4


@SYMBOLS.equation("n2o_tco2e", "AM0025 eq. 1-6")
def composting_n2o(compost_t: float, n2o_factor_t_t: float, gwp_n2o: float) -> float:
    """tCO2e."""
    return compost_t * n2o_factor_t_t * gwp_n2o


@SYMBOLS.equation("ch4_tco2e", "AM0025 eq. 1-6")
def composting_ch4(avoided_tch4: float, gwp_ch4: float, anaerobic_share: float) -> float:
    """tCO2e."""
    return avoided_tch4 * gwp_ch4 * anaerobic_share


@SYMBOLS.equation("low_samples", "AM0025 eq. 1-6")
def low_oxygen_samples(o2_pct: Values, calibration: Values) -> float:
    """A count."""
    values = zip(o2_pct, calibration, strict=True)
    return fsum(1 if value * factor < ANAEROBIC_BELOW_O2_PCT else 0 for value, factor in values)


@SYMBOLS.equation("low_share", "AM0025 eq. 1-6")
def low_oxygen_share(low_samples: float, samples: int) -> float:
    """From 0 to 1."""
    return low_samples / samples


@SYMBOLS.equation(
    "anaerobic_share",
    "Ruling: Wilson's upper bound",
)
def wilson_upper(low_share: float, samples: int, z: float) -> float:
    """The upper confidence bound of a proportion, which holds near zero too."""
    margin = z * sqrt(low_share * (1 - low_share) / samples + z**2 / (4 * samples**2))
    return (low_share + z**2 / (2 * samples) + margin) / (1 + z**2 / samples)


@SYMBOLS.equation(
    "vehicle_tco2e",
    "AM0025 eq. 11",
)
def vehicle_leakage(
    trips: Values,
    extra_km: Values,
    litres_per_km: float,
    density_kg_l: float,
    ncv_mj_kg: float,
    ef_tco2_tj: float,
) -> float:
    """tCO2e from one vehicle's extra distance."""
    km = fsum(count * distance for count, distance in zip(trips, extra_km, strict=True))
    return km * litres_per_km * density_kg_l * ncv_mj_kg * ef_tco2_tj * 1e-6


transport_leakage = SYMBOLS.total("transport_leakage", "leakage_tco2e", "vehicle_tco2e", "AM0025 eq. 11")


@SYMBOLS.equation(
    "emitted_pct",
    "AM0025, the 1% option: the totals of the test year",
)
def one_percent_test(project_tco2e: float, leakage_tco2e: float, baseline_tco2e: float) -> float:
    """Per cent of a positive baseline."""
    return 100 * (project_tco2e + leakage_tco2e) / baseline_tco2e


@SYMBOLS.equation("fixed_tco2e", "AM0025, the 1% option")
def fixed_emissions(baseline_tco2e: float) -> float:
    """tCO2e, in place of every source and of leakage."""
    return 0.01 * max(0.0, baseline_tco2e)
