"""The methane fraction of landfill gas, from periodic measurements."""

from collections.abc import Iterable
from math import sqrt
from typing import Any

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Symbols, ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.bounds import (
    STUDENT_T,
    sample_deviation,
    sample_mean,
    t_and_samples,
    upper_bound,
)
from fluxledger_schemas.readings import MethaneReading

#: A year with fewer measurements has no lower bound.
FEWEST_SAMPLES = 4

SYMBOLS = Symbols(
    COMMON,
    ch4_pct=("x_{CH₄}", "%", "Methane in the landfill gas, as read"),
    sample_fraction=("F_{m}", "m³/m³", "Methane fraction in one measurement"),
    measurements=("n", "", "Measurements in the project year"),
    mean_fraction=("μ_{F}", "m³/m³", "Mean of the methane fraction"),
    fraction_deviation=("σ_{F}", "m³/m³", "Standard deviation of the methane fraction"),
    t=STUDENT_T,
    upper_fraction=("F_{ub}", "m³/m³", "Upper end of the 95% interval"),
    lower_fraction=("F_{lb}", "m³/m³", "Lower end of the 95% interval"),
    methane_fraction=("F", "m³/m³", "Methane fraction of landfill gas"),
)
_INTERVAL = ours("the 95% confidence interval of a mean")
_OF_VALUES = {"values": "sample_fraction", "samples": "measurements"}
_TERMS = {"mean": "mean_fraction", "deviation": "fraction_deviation", "samples": "measurements"}
MEAN = SYMBOLS.mean(
    "measured_methane_fraction", "methane_fraction", "sample_fraction", ours("the year's measurements")
)


@SYMBOLS.equation("sample_fraction", ours("one measurement"))
def methane_sample(ch4_pct: float, calibration: float) -> float:
    """A reading as a fraction, lowered by the analyser's greatest error if that is in doubt."""
    return ch4_pct / 100 * calibration


@SYMBOLS.part(("B", "", "1 if the year has a bound"), _INTERVAL)
def has_bound(measurements: int) -> float:
    """Whether the year has enough measurements for a confidence interval."""
    return 1 if measurements >= FEWEST_SAMPLES else 0


methane_fraction_mean = SYMBOLS.equation(
    "mean_fraction", _INTERVAL, key="methane_fraction_mean", **_OF_VALUES
)(sample_mean)
methane_fraction_deviation = SYMBOLS.equation(
    "fraction_deviation", _INTERVAL, key="methane_fraction_deviation", mean="mean_fraction", **_OF_VALUES
)(sample_deviation)
methane_fraction_upper_end = SYMBOLS.equation(
    "upper_fraction", _INTERVAL, key="methane_fraction_upper_end", **_TERMS
)(upper_bound)


@SYMBOLS.equation("lower_fraction", _INTERVAL, key=None, **_TERMS)
def methane_fraction_lower_end(mean: float, t: float, deviation: float, samples: int) -> float:
    """The end of the interval that earns less. Few or scattered measurements push it down."""
    return mean - t * deviation / sqrt(samples)


@SYMBOLS.equation("methane_fraction", ours("a fraction can't be negative"))
def methane_fraction_lower(lower_fraction: float) -> float:
    """The value to use for the year."""
    return max(0.0, lower_fraction)


def lower_bound(
    run: Run[Any], record: Recorder, values: Values, mean: float, cause: Cause | None = None
) -> float:
    """Of enough `values`, with this mean. `cause` names what the margin costs, for advice."""
    t, samples = t_and_samples(run, len(values), cause)
    interval = mean, t, record(methane_fraction_deviation, values, mean, len(values)), samples
    record(methane_fraction_upper_end, *interval)
    return record(methane_fraction_lower, record(methane_fraction_lower_end, *interval))


def measured_fractions(run: Run[Any], record: Recorder, readings: Iterable[MethaneReading]) -> list[float]:
    fractions = []
    for reading in readings:
        at = run.project.local_time(reading.taken_at)
        (calibration,) = run.calibration.lowered([Taken(at.date(), at, 0, reading)], "instrument")
        of_sample = record.at(first_day=at.date()).using([reading.id])
        fractions.append(of_sample(methane_sample, reading.ch4_pct, calibration))
    return fractions
