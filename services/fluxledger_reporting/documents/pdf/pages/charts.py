"""The report's charts. Each bar carries its own figure, so none depends on colour or on an axis."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill
from typing import NamedTuple

from matplotlib.axes import Axes

from fluxledger_reporting.documents.pdf.pages.drawing import DARK, INK, LIGHT, MIDDLE, drawing
from fluxledger_reporting.documents.pdf.pages.formats import fixed, units, whole, words
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.results import FractionYear, Reductions

_SOURCES = {
    "ch4": "Methane",
    "n2o": "Nitrous oxide",
    "electricity": "Electricity",
    "fuel": "Fuel",
    "fixed": "Fixed 1% of the baseline",
}
_ROW_MM = 7.2
_MOST_LABELS = 16


class Bar(NamedTuple):
    label: str
    begins: float
    ends: float
    figure: str
    shade: str


def source_name(key: str) -> str:
    return _SOURCES.get(key) or words(key).capitalize()


def steps_to_credits(result: Reductions) -> Iterator[Bar]:
    """From the baseline, less each source and what was withheld, to whole credits."""
    level = result.baseline_tco2e
    yield Bar("Baseline emissions", 0, level, fixed(level), DARK)
    losses = {source_name(key): tonnes for key, tonnes in result.project_by_source.items()}
    for label, tonnes in (
        losses | {"Leakage": result.leakage_tco2e, "Withheld": result.withheld_tco2e}
    ).items():
        yield Bar(label, level, level - tonnes, fixed(-tonnes), LIGHT)
        level -= tonnes
    yield Bar("Emission reductions", 0, result.reductions_tco2e, fixed(result.reductions_tco2e), MIDDLE)
    if (repaid := min(result.deficit_tco2e, result.reductions_tco2e)) > 0:
        yield Bar("Deficit repaid", level, level - repaid, fixed(-repaid), LIGHT)
    yield Bar("Credits", 0, result.creditable_tco2e, whole(result.creditable_tco2e), DARK)


@drawing
def waterfall(axes: Axes, result: Reductions) -> float:
    bars = list(steps_to_credits(result))
    low, width = _extent(value for bar in bars for value in (0, bar.begins, bar.ends))
    for row, bar in enumerate(bars):
        is_total = bar.shade != LIGHT
        weight = "bold" if is_total else "normal"
        axes.barh(row, bar.ends - bar.begins, 0.62, bar.begins, color=bar.shade, edgecolor=INK, linewidth=0.4)
        if row + 2 < len(bars):
            axes.plot([bar.ends] * 2, [row + 0.31, row + 0.69], color=INK, linewidth=0.4)
        indent = 0 if is_total else 0.025
        axes.text(low - (0.56 - indent) * width, row, bar.label, va="center", weight=weight, size=9.5)
        axes.text(low - 0.04 * width, row, bar.figure, va="center", ha="right", weight=weight, size=9.5)
    axes.plot([0, 0], [-0.5, len(bars) - 0.5], color=INK, linewidth=0.6)
    axes.set(xlim=(low - 0.56 * width, low + 1.005 * width), ylim=(len(bars) - 0.5, -0.5))
    return len(bars) * _ROW_MM


@drawing
def estimate_by_year(axes: Axes, estimate: Estimate) -> float:
    years = estimate.years
    low, height = _extent(
        value for y in years for value in (0, y.low_tco2e, y.high_tco2e, y.reductions_tco2e)
    )
    places = range(len(years))
    axes.bar(places, [y.reductions_tco2e for y in years], 0.62, color=MIDDLE, edgecolor=INK, linewidth=0.4)
    axes.vlines(places, [y.low_tco2e for y in years], [y.high_tco2e for y in years], color=INK, linewidth=0.9)
    for place in _labelled(years):
        year = years[place]
        top = max(year.high_tco2e, year.reductions_tco2e, 0) + 0.02 * height
        axes.text(place, top, whole(year.reductions_tco2e), ha="center", va="bottom", size=8)
    return _columns(axes, [str(y.year) for y in years], low, height)


@drawing
def fraction_by_year(axes: Axes, years: Sequence[FractionYear]) -> float:
    _, height = _extent([0, *(100 * (year.mean or 0) for year in years)])
    for place, year in enumerate(years):
        for shift, value, shade in ((-0.16, year.mean, LIGHT), (0.16, year.lower_bound, DARK)):
            pct = None if value is None else 100 * value
            axes.bar(place + shift, pct or 0, 0.3, color=shade, edgecolor=INK, linewidth=0.4)
            if len(years) <= _MOST_LABELS / 2:
                axes.text(place + shift, (pct or 0) + 0.02 * height, fixed(pct, 2), ha="center", va="bottom")
    return _columns(axes, [f"Year {year.year}" for year in years], 0, height)


@drawing
def drivers(axes: Axes, estimate: Estimate, most: int) -> float:
    """The swing of the average reductions as each input goes from one end of its range to the other."""
    shown, middle = estimate.uncertainty.drivers[:most], estimate.average_reductions_tco2e
    ends = [(each.reductions_at_low_tco2e, each.reductions_at_high_tco2e) for each in shown]
    low, width = _extent([middle, *(value for pair in ends for value in pair)])
    for row, (driver, pair) in enumerate(zip(shown, ends, strict=True)):
        for end, shade in zip(pair, (LIGHT, DARK), strict=True):
            axes.barh(row, end - middle, 0.6, middle, color=shade, edgecolor=INK, linewidth=0.4)
        axes.text(low - 1.1 * width, row, fill(units(driver.label), 46), va="center", linespacing=1)
        axes.text(min(*pair, middle) - 0.015 * width, row, whole(min(pair)), va="center", ha="right", size=8)
        axes.text(max(*pair, middle) + 0.015 * width, row, whole(max(pair)), va="center", size=8)
    axes.plot([middle] * 2, [-0.5, len(shown) - 0.5], color=INK, linewidth=0.6)
    axes.set(xlim=(low - 1.1 * width, low + 1.16 * width), ylim=(len(shown) - 0.5, -0.5))
    return len(shown) * _ROW_MM * 1.1


def _extent(values: Iterable[float]) -> tuple[float, float]:
    """The lowest, and the distance to the highest."""
    low, *_, high = sorted([*values] * 2)
    return low, high - low or 1.0


def _labelled(columns: Sequence[object]) -> range:
    return range(0, len(columns), -(-len(columns) // _MOST_LABELS) or 1)


def _columns(axes: Axes, names: Sequence[str], low: float, height: float) -> float:
    for place in _labelled(names):
        axes.text(place, low - 0.03 * height, names[place], ha="center", va="top")
    # A few columns keep their width, in the middle, and do not spread over the page.
    margin = 0.6 + max(0, 4 - len(names)) / 2
    axes.plot([-margin, len(names) - 1 + margin], [0, 0], color=INK, linewidth=0.6)
    axes.set(xlim=(-margin, len(names) - 1 + margin), ylim=(low - 0.12 * height, low + 1.12 * height))
    return 62
