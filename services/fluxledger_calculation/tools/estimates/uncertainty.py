"""An estimate's range, from the ranges of its default values, and the inputs that drive it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fluxledger_calculation.tools.draws import Draws
from fluxledger_calculation.tools.estimates.forecast import Factor, Forecast, Site
from fluxledger_schemas.estimates import Driver, Uncertainty
from fluxledger_schemas.trace import Ruling

Values = NDArray[np.float64]

DRAWS = 2_000
RULING = Ruling(
    code="uncertainty",
    text=f"The range is the middle 95% of {DRAWS:,} seeded runs. In each, every default that has a published "
    "range is drawn on its own, from a triangle that spans the range and peaks at the default. Tonnages, the "
    "composition and the project's own values stay fixed, so the true uncertainty is wider.",
)


class Spread(NamedTuple):
    of_average: Uncertainty
    #: The low and the high reductions of each year.
    by_year: list[tuple[float, float]]


def spread_of(forecast: Forecast) -> Spread:
    uncertain = [factor for factor in forecast.factors() if factor.low < factor.high]
    yearly = _reductions_tco2e(forecast, {factor.name: _draw(factor, forecast.seed) for factor in uncertain})
    low, median, high = np.percentile(yearly.mean(axis=0), [2.5, 50, 97.5]).tolist()
    drivers = [_driver(forecast, factor) for factor in uncertain]
    drivers.sort(key=lambda driver: -abs(driver.reductions_at_high_tco2e - driver.reductions_at_low_tco2e))
    return Spread(
        Uncertainty(
            seed=forecast.seed,
            draws=DRAWS,
            low_tco2e=low,
            median_tco2e=median,
            high_tco2e=high,
            drivers=drivers,
        ),
        list(zip(*np.percentile(yearly, [2.5, 97.5], axis=1).tolist(), strict=True)),
    )


def _draw(factor: Factor, seed: int) -> Values:
    """By the inverse of the triangle's distribution. Each factor has a stream of its own."""
    draws = Draws(seed, factor.name)
    fractions = np.array([draws.fraction() for _ in range(DRAWS)])
    low, peak, high = factor.low, factor.cited.value, factor.high
    rising = low + np.sqrt(fractions * (high - low) * (peak - low))
    falling = high - np.sqrt((1 - fractions) * (high - low) * (high - peak))
    drawn: Values = np.where(fractions < (peak - low) / (high - low), rising, falling)
    return drawn


def _driver(forecast: Forecast, factor: Factor) -> Driver:
    ends = {factor.name: np.array([factor.low, factor.high])}
    at_low, at_high = _reductions_tco2e(forecast, ends).mean(axis=0).tolist()
    return Driver(
        name=factor.name,
        label=factor.label,
        unit=factor.cited.variable.unit,
        value=factor.cited.value,
        low=factor.low,
        high=factor.high,
        reductions_at_low_tco2e=at_low,
        reductions_at_high_tco2e=at_high,
    )


def _reductions_tco2e(forecast: Forecast, varied: Mapping[str, Values]) -> Values:
    """The estimate's equations for many runs at once: a row for each year, and a column for each run."""
    runs = max(map(len, varied.values()), default=1)

    def value(factor: Factor) -> Values:
        return varied.get(factor.name, np.full(runs, factor.cited.value))

    def tch4_per_tc(site: Site) -> Values:
        phi, oxidation, methane_fraction, mcf = map(value, site)
        return np.asarray(phi * (1 - oxidation) * methane_fraction * mcf * (16 / 12))

    first_year, years = forecast.years[0].year, forecast.years
    carbon_tc = np.zeros((len(years), runs))
    for waste in forecast.types:
        share, docf, doc, k_per_year = map(value, waste)
        stays, left_t = np.exp(-k_per_year), np.zeros(runs)
        for year in range(min([first_year, *forecast.waste_t]), years[-1].year + 1):
            left_t = left_t * stays + forecast.waste_t.get(year, 0.0)
            if year >= first_year:
                carbon_tc[year - first_year] += share * docf * doc * (1 - stays) * left_t

    baseline = tch4_per_tc(forecast.baseline)
    project = (
        tch4_per_tc(forecast.project)
        if isinstance(forecast.project, Site)
        else baseline * value(forecast.project)
    )
    return np.array(
        [
            (carbon * (baseline * (1 - terms.destroyed_share) - project) - terms.destroyed_tch4)
            * terms.gwp_ch4
            - sum(terms.sources.values())
            - terms.leakage_tco2e
            for carbon, terms in zip(carbon_tc, years, strict=True)
        ]
    )
