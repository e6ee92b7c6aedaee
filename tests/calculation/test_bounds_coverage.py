"""How often the 95% bounds cover emissions that are known, because they are simulated."""

from datetime import date
from functools import cache
from math import exp
from random import Random
from statistics import NormalDist, fmean

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_calculation.equations.functions import student_t
from fluxledger_calculation.methodologies.am0093.plans import systematic_sample
from fluxledger_calculation.tools.bounds import lower_bound, sample_deviation, upper_bound
from fluxledger_calculation.tools.draws import Draws
from tests.calculation.am0093 import site
from tests.calculation.shorthand import days
from tests.calculation.test_worked_examples import missing_from

TRIALS = 4_000
#: From a standard normal value, a flux whose true mean is 1.
FLUXES = {
    "normal, s = 0.25 × mean": lambda z: 1 + 0.25 * z,
    "log-normal, σ = 0.5": lambda z: exp(0.5 * z - 0.5**2 / 2),
    "log-normal, σ = 1": lambda z: exp(z - 1 / 2),
    "log-normal, σ = 2": lambda z: exp(2 * z - 2**2 / 2),
}


def normal_values(random, count):
    """From `random()` alone, which is all that Python keeps the same from version to version."""
    return list(map(NormalDist().inv_cdf, [random.random() for _ in range(count)]))


@cache
def surveys(points):
    random = Random(points)
    return [normal_values(random, points) for _ in range(TRIALS)]


@cache
def covered_pct(shape, points):
    """How often the lower bound, the upper bound, and 1.37 times that, are on their side of the truth."""
    outcomes = []
    for survey in surveys(points):
        values = list(map(FLUXES[shape], survey))
        mean = fmean(values)
        terms = mean, student_t(points), sample_deviation(values, mean, points), points
        upper = upper_bound(*terms)
        outcomes.append((lower_bound(*terms) <= 1, upper >= 1, 1.37 * upper >= 1))
    return [100 * fmean(column) for column in zip(*outcomes, strict=True)]


@pytest.mark.parametrize("points", [21, 53])
def test_each_bound_of_normal_fluxes_holds_in_39_surveys_of_40(points):
    lower, upper, _ = covered_pct("normal, s = 0.25 × mean", points)

    # Three standard errors.
    assert (lower, upper) == approx((97.5, 97.5), abs=0.75)


@pytest.mark.parametrize("points", [21, 53])
def test_skew_makes_the_upper_bound_fall_short_and_the_lower_one_safer(points):
    lower, upper, _ = zip(*(covered_pct(shape, points) for shape in FLUXES), strict=True)

    assert list(upper) == sorted(upper, reverse=True)
    assert upper[-1] < 80
    assert min(lower[1:]) > 97.5


def test_the_manual_prints_these_figures():
    rows = [
        f"{shape} | {points} | " + " | ".join(f"{pct:.1f}%" for pct in covered_pct(shape, points))
        for shape in FLUXES
        for points in (21, 53)
    ]

    assert not missing_from("common.md", *rows)


def test_a_whole_calculation_covers_its_sites_true_emissions_as_often():
    random, readings, true_vent_t_s = Random(1), [], []
    for quarter in range(400):
        day = date(2025 + quarter // 4, 2 + 3 * (quarter % 4), 10)
        strengths = [1 + 0.25 * z for z in normal_values(random, 60)]
        true_vent_t_s.append(sum(strengths) * site.WELL_T_S)
        for n in systematic_sample(60, 30, Draws(quarter, "wells")):
            readings.append(site.vent(f"W{n + 1}", day, velocity_m_s=0.1 * strengths[n]))
        readings += site.fluxes([0.05 * (1 + 0.25 * z) for z in normal_values(random, 14)], day)
    dossier = site.dossier(
        at_vents=readings,
        at_surface=[],
        wells=site.grid(60, columns=8),
        parameters={"vent_option": 2},
        crediting_periods=[site.crediting(site.START, "2124-12-31")],
    )

    figures = engine.calculate(dossier, days(site.START, "2124-12-31")).trace.figures

    def covered(equation, truths):
        rates = [figure.value for figure in figures if figure.equation == equation]
        return sum(rate >= truth for rate, truth in zip(rates, truths, strict=True))

    vents = covered("sampled_vent_rate", true_vent_t_s)
    surface = covered("zone_surface_rate", [site.SURFACE_T_S] * 400)
    assert (vents, surface) == approx((390, 390), abs=9)
    assert not missing_from("common.md", f"{vents} quarters", f"in {surface}")
