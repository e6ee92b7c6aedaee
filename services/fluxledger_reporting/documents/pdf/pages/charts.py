"""The report's charts. Each bar carries its own figure, so none depends on colour or on an axis."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from math import fsum
from operator import attrgetter
from textwrap import fill
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from fluxledger_reporting.documents.pdf.pages.drawing import DARK, INK, LIGHT, MIDDLE, PALE, drawing
from fluxledger_reporting.documents.pdf.pages.formats import fixed, units, whole, words
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.results import FractionYear, Reductions, SliceBalance

_SOURCES = {
    "ch4": "Methane",
    "n2o": "Nitrous oxide",
    "electricity": "Electricity",
    "fuel": "Fuel",
    "fixed": "Fixed 1% of the baseline",
}
_ROW_MM = 7.2
_MOST_LABELS = 16
#: The most columns of figures that fit under the quarters, beside that of the whole period.
_MOST_COLUMNS = 11
_QUARTER_DAYS = 92
_ESTIMATE: dict[str, Any] = {"color": INK, "linewidth": 1.6, "solid_capstyle": "butt"}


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
def waterfall(axes: Axes, result: Reductions, row_mm: float = _ROW_MM) -> float:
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
    return len(bars) * row_mm


def columns_of_quarters(slices: Sequence[SliceBalance]) -> tuple[int, list[tuple[str, list[SliceBalance]]]]:
    """How many quarters a column is wide, and each one's name and slices: a quarter, a year or several."""
    if len({each.quarter for each in slices}) <= _MOST_COLUMNS - 2:
        return 1, [(name, list(own)) for name, own in groupby(slices, attrgetter("quarter"))]
    first, last = slices[0].period.first_day.year, slices[-1].period.first_day.year
    step = -(-(last - first + 1) // _MOST_COLUMNS)
    return 4 * step, [
        (
            f"{year}–{min(year + step - 1, last) % 100:02}" if step > 1 and year < last else str(year),
            [each for each in slices if year <= each.period.first_day.year < year + step],
        )
        for year in range(first, last + 1, step)
    ]


@drawing
def quarters(axes: Axes, result: Reductions, tall: float = 30) -> float:
    """Each quarter's reductions against its estimate, over a table of the figures. Lengths are in mm."""
    slices, left, line = result.slices, 19, 4.2
    wide, columns = columns_of_quarters(slices)
    step = min(26, (170 - left) / (len(columns) + (len(columns) > 1)))

    def total(own: Iterable[SliceBalance], key: str) -> float:
        return fsum(attrgetter(key)(each) or 0 for each in own)

    bars = [list(own) for _, own in groupby(slices, attrgetter("quarter"))]
    keys = ("reductions_tco2e", "withheld_tco2e", "estimated_reductions_tco2e")
    tonnes = [[total(own, key) for key in keys] for own in bars]
    low, height = _extent(v for earned, held, due in tonnes for v in (0, earned, earned + held, due))
    scale, is_estimated = tall / height, slices[0].estimated_reductions_tco2e is not None
    zero, bar = -low * scale, partial(axes.bar, edgecolor=INK, linewidth=0.4)
    skipped = (slices[0].period.first_day.month - 1) // 3 if wide > 1 else 0
    for at, (own, (earned, held, due)) in enumerate(zip(bars, tonnes, strict=True), start=skipped):
        # A column's quarters keep a little closer to each other than to the next column's.
        middle = left + step * (at // wide + 0.05 + 0.9 * (at % wide + 0.5) / wide)
        full = (0.6 if wide == 1 else 0.72) * step / wide
        width = full * max(0.15, total(own, "period.days") / _QUARTER_DAYS)
        if held:
            bar(middle, held * scale, width, zero + earned * scale, color=PALE)
        bar(middle, earned * scale, width, zero, color=MIDDLE)
        if is_estimated:
            axes.plot([middle - 0.58 * full, middle + 0.58 * full], [zero + due * scale] * 2, **_ESTIMATE)
    axes.plot([left, left + step * len(columns)], [zero] * 2, color=INK, linewidth=0.6)
    axes.plot([left] * 2, [0, tall], color=INK, linewidth=0.4)
    ends = [end for end in (low, low + height) if abs(end * scale) > 3 and any(map(any, tonnes))]
    for value in (0, *ends):
        axes.text(left - 1, zero + value * scale, whole(value), ha="right", va="center", size=7.5)

    rows = [("Days", "period.days", None), ("Achieved", keys[0], MIDDLE)]
    rows += [("Withheld", keys[1], PALE)] * bool(result.withheld_tco2e) + [
        ("Estimated", keys[2], INK)
    ] * is_estimated
    columns += [("Period", slices)] * (len(columns) > 1)
    size = 8.5 if len(columns) <= 7 else 7.5
    places = int(len(columns) <= 7 or all(abs(total(slices, key)) < 1e5 for key in keys))
    for row, (label, key, shade) in enumerate([("", "", None), *rows], start=1):
        y = -row * line
        axes.text(4.5, y, label, va="center", size=size)
        if shade == INK:
            axes.plot([0, 3.2], [y, y], **_ESTIMATE)
        elif shade:
            bar(1.6, 2.4, 3.2, y - 1.1, color=shade)
        for at, (name, own) in enumerate(columns):
            text = fixed(total(own, key), places if shade else 0) if key else name
            weight = "bold" if not key or name == "Period" else "normal"
            axes.text(left + step * (at + 0.5), y, text, ha="center", va="center", size=size, weight=weight)
    bottom = -(len(rows) + 1.5) * line
    axes.set(xlim=(0, 170), ylim=(bottom, tall + 2))
    return tall + 2 - bottom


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
