"""Figures that the trace offers beside AM0093's own: the same quantities, as rates and in tonnes of gas.

No credit rests on them. Programs read them by their keys, and advice lends a rate to a survey that lacks one.
"""

from math import exp, fsum, pi, sqrt

from fluxledger_calculation.accounting.periods import SECONDS_A_DAY
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import Symbols, ours
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS

_ASIDE = Symbols(
    SYMBOLS,
    potential_tch4=("P_{i}", "tCH₄", "Methane that the zone's waste can still make"),
    campaign_tch4=("G_{i,bl-campaign}", "tCH₄", "Methane that the zone makes during the campaign"),
    month_tch4=("CH₄_{m}", "tCH₄", "Methane measured in a month of the campaign"),
    months=("n_{m}", "months", "Length of the baseline campaign"),
    month_days=("d_{m}", "days", "Days in the month"),
)
_WHY = ours("for comparison")

campaign_measured = _ASIDE.total(
    "campaign_measured", ("CH₄_{measured}", "tCH₄", "Methane measured in the campaign"), "month_tch4", _WHY
)


@_ASIDE.equation("potential_tch4", _WHY)
def zone_potential(waste_t: float, degradable_pct: float, l0_tch4_t: float) -> float:
    """All the methane that a zone's waste would make, given time."""
    return waste_t * degradable_pct / 100 * l0_tch4_t


@_ASIDE.equation(("G_{i,y}", "tCH₄", "Methane that the zone makes in the project year"), _WHY)
def zone_methane(potential_tch4: float, k_year: float, project_year: int) -> float:
    """One zone's term of the sum in eq. 8."""
    return potential_tch4 * exp(-k_year * (project_year - 1)) * (1 - exp(-k_year))


@_ASIDE.equation("campaign_tch4", _WHY)
def campaign_zone_methane(potential_tch4: float, k_year: float, months: int) -> float:
    """One zone's term of the sum in eq. 12, over all the months."""
    return potential_tch4 * (1 - exp(-k_year * months / 12))


@_ASIDE.equation(("CH₄_{model}", "tCH₄", "Methane modelled for the campaign"), _WHY)
def campaign_modelled(phi: float, oxidation: float, mcf: float, campaign_tch4: Values) -> float:
    """What eq. 12 gives for the whole campaign, as methane."""
    return phi * (1 - oxidation) * mcf * fsum(campaign_tch4)


@_ASIDE.equation("month_tch4", _WHY)
def campaign_month(month_days: int, vent_t_s: float, surface_t_s: Values) -> float:
    """What a month of the campaign measured, as methane."""
    return SECONDS_A_DAY * month_days * (vent_t_s + fsum(surface_t_s))


def cross_section_m2(diameter_m: float) -> float:
    return pi * diameter_m**2 / 4


@_ASIDE.equation("vent_t_s", _WHY)
def vent_rate(flux_t_m2_s: Values, diameter_m: Values) -> float:
    """What leaves through the wells each second, where each counts on its own."""
    return fsum([flux * cross_section_m2(d) for flux, d in zip(flux_t_m2_s, diameter_m, strict=True)])


@_ASIDE.equation("vent_t_s", _WHY)
def sampled_vent_rate(bound_flux_t_m2_s: float, diameter_m: Values) -> float:
    """What eq. 20 gives for one second."""
    return bound_flux_t_m2_s * fsum([cross_section_m2(d) for d in diameter_m])


@_ASIDE.equation(("s", "t/m²/s", "Spread of the sampled wells' flux"), _WHY)
def sample_spread(flux_t_m2_s: Values, sample_flux_t_m2_s: float) -> float:
    """Eq. 18 without its correction for the share of the wells that was sampled."""
    return sqrt(fsum([(flux - sample_flux_t_m2_s) ** 2 for flux in flux_t_m2_s]) / (len(flux_t_m2_s) - 1))
