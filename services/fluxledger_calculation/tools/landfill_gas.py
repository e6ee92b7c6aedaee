"""The methane fraction of landfill gas, from periodic measurements: for EB48-13, and for AM0025."""

from collections.abc import Iterable
from typing import Any

from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.notation import COMMON, Symbols
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_schemas.readings import MethaneReading

#: A year with fewer measurements has no lower bound.
FEWEST_SAMPLES = 4

SYMBOLS = Symbols(
    COMMON,
    ch4_pct=("x_{CH₄}", "%", "Methane in the landfill gas, as read"),
    methane_fraction=("F", "m³/m³", "Methane fraction of landfill gas"),
)
BOUNDS = Bounds("methane_fraction", SYMBOLS, "methane_fraction", "EB48-13 eq. 1-4")
MEAN = SYMBOLS.mean(
    "measured_methane_fraction", "methane_fraction", "methane_fraction", "Over the year's measurements"
)


@SYMBOLS.equation("methane_fraction", "One measurement")
def methane_sample(ch4_pct: float, calibration: float) -> float:
    """From 0 to 1."""
    return ch4_pct / 100 * calibration


def measured_fractions(run: Run[Any], record: Recorder, readings: Iterable[MethaneReading]) -> list[float]:
    fractions = []
    for reading in readings:
        at = run.project.local_time(reading.taken_at)
        (calibration,) = run.calibration.lowered([Taken(at.date(), at, 0, reading)], "instrument")
        of_sample = record.at(first_day=at.date()).using([reading.id])
        fractions.append(of_sample(methane_sample, reading.ch4_pct, calibration))
    return fractions
