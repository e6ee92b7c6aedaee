"""AM0025's equations, with the document's numbers, and our own steps between them."""

from math import exp, expm1, fsum, sqrt

from fluxledger_calculation.accounting import totals
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_calculation.tools import electricity, fuel
from fluxledger_calculation.tools.bounds import lower_bound, sample_deviation, sample_mean
from fluxledger_schemas.sample_sizes import FEWEST_FOR_A_BOUND

ANAEROBIC_BELOW_O2_PCT = 10
FEWEST_SORTED = 4
#: The greatest 95% half-width of an estimate, as a share of it.
PRECISION = 0.2
FIXED_SHARE = 0.01

_WEIGHED = ours("the sum of the tickets")
_PRECISE = ours("the test of 20% at 95% confidence")
_BOUND = ours("the mean and its 95% bound")
_OPTION = ours("the methodology's 1% option")

SYMBOLS.adopt(totals.project_emissions, "AM0025 eq. 1")
SYMBOLS.adopt(electricity.electricity_without_losses, "AM0025 eq. 2")
SYMBOLS.adopt(fuel.fuel_burnt, "AM0025 eq. 3")
SYMBOLS.adopt(totals.emission_reductions, "AM0025 eq. 12")


@SYMBOLS.part(("W_{c}", "t", "Weight that counts"), ours("a ticket, with its calibration"))
def counted_weight(tonnes: float, calibration: float) -> float:
    """A ticket's net weight, moved to the side that earns less if the weighbridge is in doubt."""
    return tonnes * calibration


def _weighed(tonnes: Values, calibration: Values) -> float:
    """All that went over the weighbridge in some days."""
    return fsum([counted_weight(weight, factor) for weight, factor in zip(tonnes, calibration, strict=True)])


waste_delivered = SYMBOLS.equation("delivered_t", _WEIGHED, key="waste_delivered")(_weighed)
waste_of_year = SYMBOLS.equation("earlier_t", _WEIGHED, key="waste_of_year")(_weighed)
compost_made = SYMBOLS.equation("compost_t", _WEIGHED, key="compost_made")(_weighed)


@SYMBOLS.equation("n2o_tco2e", "AM0025 eq. 4")
def composting_n2o(compost_t: float, n2o_factor_t_t: float, gwp_n2o: float) -> float:
    """Nitrous oxide escapes in proportion to the compost that is made."""
    return compost_t * n2o_factor_t_t * gwp_n2o


@SYMBOLS.equation("ch4_tco2e", "AM0025 eq. 5")
def composting_ch4(avoided_tch4: float, gwp_ch4: float, anaerobic_share: float) -> float:
    """The share of the waste that lacks oxygen makes as much methane as it would have in the landfill."""
    return avoided_tch4 * gwp_ch4 * anaerobic_share


@SYMBOLS.part(("OD", "", "1 if the sample lacks oxygen"), ours("one oxygen sample"))
def lacks_oxygen(o2_pct: float, calibration: float) -> float:
    """Below this much oxygen, the waste at the probe is taken to rot as in a landfill."""
    return 1 if o2_pct * calibration < ANAEROBIC_BELOW_O2_PCT else 0


@SYMBOLS.equation("low_samples", ours("the samples that lack oxygen, counted"))
def low_oxygen_samples(o2_pct: Values, calibration: Values) -> float:
    """How many of a project year's samples found an anaerobic pocket."""
    return fsum([lacks_oxygen(value, factor) for value, factor in zip(o2_pct, calibration, strict=True)])


@SYMBOLS.equation("low_share", "AM0025 eq. 6")
def low_oxygen_share(low_samples: float, samples: int) -> float:
    """The share of the samples that lack oxygen stands for the share of the waste that does."""
    return low_samples / samples


@SYMBOLS.part("z", ours("95% confidence"))
def normal_deviate() -> float:
    """How many standard errors a two-sided 95% interval reaches to each side."""
    return 1.96


@SYMBOLS.equation("precise", _PRECISE)
def oxygen_is_precise(low_share: float, samples: int) -> float:
    """Whether the share is known to a fifth of itself. A share of zero never is."""
    margin = normal_deviate() * sqrt(low_share * (1 - low_share) / samples)
    return 1 if low_share > 0 and margin <= PRECISION * low_share else 0


@SYMBOLS.equation("upper_share", ours("Wilson's upper bound"))
def wilson_upper(low_share: float, samples: int, z: float) -> float:
    """The upper confidence bound of a proportion, which holds near zero too."""
    margin = z * sqrt(low_share * (1 - low_share) / samples + z**2 / (4 * samples**2))
    return (low_share + z**2 / (2 * samples) + margin) / (1 + z**2 / samples)


@SYMBOLS.equation("anaerobic_share", ours("the bound replaces an imprecise share"))
def counted_anaerobic_share(precise: float, low_share: float, upper_share: float) -> float:
    """Too few samples must not earn, so a share that is not precise gives way to its upper bound."""
    return low_share if precise else upper_share


@SYMBOLS.part("anaerobic_share", ours("a time with no oxygen sample"))
def share_if_sampled(samples: int, anaerobic_share: float) -> float:
    """Where no sample shows otherwise, all the waste counts as anaerobic."""
    return anaerobic_share if samples else 1


@SYMBOLS.part(("d_{O₂}", "days", "Reach of an oxygen sample"), ours("weekly oxygen samples"))
def oxygen_reach() -> float:
    """A sample speaks for so many days before it, and as many after."""
    return 7


@SYMBOLS.equation("baseline_tco2e", "AM0025 eq. 7")
def composting_baseline(avoided_tch4: float, destroyed_tch4: float, gwp_ch4: float) -> float:
    """The landfill's methane that would have reached the air. It may be negative."""
    return (avoided_tch4 - destroyed_tch4) * gwp_ch4


@SYMBOLS.equation("destroyed_tch4", "AM0025 eq. 8")
def destroyed_by_share(avoided_tch4: float, adjustment_factor: float) -> float:
    """The landfill's methane that would have been burnt anyway, where no rule gives the tonnes."""
    return avoided_tch4 * adjustment_factor


@SYMBOLS.equation("destroyed_tch4", ours("a slice's share of the year"))
def destroyed_by_rule(md_reg_tch4_year: float, days: int, year_days: int) -> float:
    """The tonnes that a rule or a contract has destroyed each year, spread evenly over the days."""
    return md_reg_tch4_year * days / year_days


def _landfill_methane(
    phi: float, methane_fraction: float, docf: float, mcf: float, type_t: Values, doc: Values,
    k_per_year: Values, year: int, delivered_in: Values,
) -> float:  # fmt: skip
    """First-order decay: the methane that waste would have made in a project year, had it been dumped.

    The lists have an item for each type of waste of each year of delivery.
    """
    lots = zip(type_t, doc, k_per_year, delivered_in, strict=True)
    carbon_tc = fsum([tonnes * carbon * -expm1(-k) * exp(-k * (year - x)) for tonnes, carbon, k, x in lots])
    return phi * 16 / 12 * methane_fraction * docf * mcf * carbon_tc


earlier_methane = SYMBOLS.equation("earlier_tch4", "AM0025 eq. 9", key="earlier_methane")(_landfill_methane)
own_methane = SYMBOLS.equation("own_tch4", "AM0025 eq. 9", key="own_methane")(_landfill_methane)


@SYMBOLS.equation(
    "methane_fraction", ours("too few measurements for a bound"), methane_fraction="sample_fraction"
)
def lowest_methane_fraction(methane_fraction: Values) -> float:
    """The lowest of the year's measurements and the value that would count without them."""
    return min(methane_fraction)


@SYMBOLS.equation("avoided_tch4", ours("a slice's share of the year"))
def methane_avoided(earlier_tch4: float, days: int, year_days: int, own_tch4: float) -> float:
    """Earlier years' waste counts evenly over the days, and the year's own on the day of its delivery."""
    return earlier_tch4 * days / year_days + own_tch4


@SYMBOLS.equation("decayed_tc_t", ours("the decay of one tonne"))
def carbon_decayed(share: Values, doc: Values, k_per_year: Values, age_years: int) -> float:
    """The carbon that decays in one year, from a tonne of waste that was delivered `age_years` before it."""
    types = zip(share, doc, k_per_year, strict=True)
    return fsum(part * carbon * -expm1(-k) * exp(-k * age_years) for part, carbon, k in types)


@SYMBOLS.equation("earlier_tc", ours("the decay of earlier years' waste"))
def earlier_carbon(earlier_t: Values, decayed_tc_t: Values) -> float:
    """The carbon that decays in a whole project year, from the waste of all the years before it."""
    return fsum(tonnes * carbon for tonnes, carbon in zip(earlier_t, decayed_tc_t, strict=True))


@SYMBOLS.equation("sample_share", ours("one sorting sample"))
def sorted_share(type_kg: float, sample_kg: float) -> float:
    """A type's share of the sample's wet weight."""
    return type_kg / sample_kg


_SORTED = {"values": "sample_share", "samples": "sortings"}
_ABOUT_THE_MEAN = {"mean": "mean_share", "deviation": "share_deviation", "samples": "sortings"}
waste_share = SYMBOLS.equation("mean_share", _BOUND, key="waste_share", **_SORTED)(sample_mean)
bound_mean = SYMBOLS.mean("waste_share_bound_mean", "mean_share", "sample_share", _BOUND)
share_deviation = SYMBOLS.equation(
    "share_deviation", _BOUND, key="waste_share_bound_deviation", mean="mean_share", **_SORTED
)(sample_deviation)
lower_share = SYMBOLS.equation("lower_share", _BOUND, key="waste_share_bound_lower", **_ABOUT_THE_MEAN)(
    lower_bound
)


@SYMBOLS.equation("type_t", "AM0025 eq. 10")
def waste_of_type(delivered_t: float, sample_share: Values, sortings: int, precise: float) -> float:
    """The waste of one type, by its mean share in the sorting samples of the year of delivery."""
    assert precise == 1
    return delivered_t * waste_share(sample_share, sortings)


@SYMBOLS.equation("precise", _PRECISE, key=None, **_ABOUT_THE_MEAN)
def share_is_precise(mean: float, t: float, deviation: float, samples: int) -> float:
    """Whether there are enough samples, and they give the mean to a fifth of itself."""
    return 1 if samples >= FEWEST_SORTED and t * deviation / sqrt(samples) <= PRECISION * mean else 0


@SYMBOLS.part(("B", "", "1 if the samples give a bound"), _BOUND)
def has_spread(sortings: int) -> float:
    """One sample alone says nothing of how far it may be off."""
    return 0 if sortings < FEWEST_FOR_A_BOUND else 1


@SYMBOLS.equation("share", ours("the bound replaces an imprecise share"))
def counted_share(sortings: int, precise: float, mean_share: float, lower_share: float) -> float:
    """A mean that is not precise gives way to its lower bound. With no bound, the waste counts as inert."""
    return 0 if sortings < FEWEST_FOR_A_BOUND else mean_share if precise else lower_share


@SYMBOLS.equation("type_t", ours("eq. 10 with the share that counts"))
def bounded_waste_of_type(delivered_t: float, share: float) -> float:
    """The least waste of one type that imprecise sorting samples support."""
    return delivered_t * share


@SYMBOLS.equation("vehicle_tco2e", "AM0025 eq. 11")
def vehicle_leakage(
    trips: Values, extra_km: Values, litres_per_km: float, density_kg_l: float, ncv_mj_kg: float,
    ef_tco2_tj: float,
) -> float:  # fmt: skip
    """The fuel that one type of vehicle burns on the way that the project adds. 10⁻⁶ turns MJ into TJ."""
    km = fsum(count * distance for count, distance in zip(trips, extra_km, strict=True))
    return km * litres_per_km * ncv_mj_kg * density_kg_l * ef_tco2_tj * 1e-6


transport_leakage = SYMBOLS.total(
    "transport_leakage", "leakage_tco2e", "vehicle_tco2e", ours("the sum over the vehicles")
)


@SYMBOLS.equation("emitted_pct", _OPTION)
def one_percent_test(project_tco2e: float, leakage_tco2e: float, baseline_tco2e: float) -> float:
    """What the test year emitted, in per cent of its baseline, where that is positive."""
    return 100 * (project_tco2e + leakage_tco2e) / baseline_tco2e


@SYMBOLS.equation("passed", _OPTION)
def one_percent_is_met(project_tco2e: float, leakage_tco2e: float, baseline_tco2e: float) -> float:
    """Whether the test year emitted so little that the crediting period's later years need not measure it."""
    return 1 if project_tco2e + leakage_tco2e < FIXED_SHARE * baseline_tco2e else 0


@SYMBOLS.part(("M", "", "1 if emissions and leakage are measured"), _OPTION)
def is_measured(passed: float) -> float:
    """After a test that was passed, the fixed share replaces every source, and leakage too."""
    return 0 if passed else 1


@SYMBOLS.equation("fixed_tco2e", _OPTION)
def fixed_emissions(baseline_tco2e: float, passed: float) -> float:
    """What stands for project emissions and leakage together. A negative baseline makes it no gain."""
    return FIXED_SHARE * max(0.0, baseline_tco2e) if passed else 0
