"""Measurements of the methane in landfill gas: for EB48-13, and for AM0025."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.sheets import Row, flag, records
from fluxledger_schemas.readings import MethaneReading

_METHANE = records(
    "methane",
    "Measurements of the methane in the landfill gas.",
    "taken_at ch4_pct instrument excluded",
    factor=flag("Calibration factor", usual=1),
    fraction=("F: methane fraction", "ch4_pct / 100 * factor"),
)
#: For a row that is given `measured`.
STATISTICS: dict[str, Any] = {
    "samples": ("n: measurements", "COUNT(measured.fraction)"),
    "mean": ("Their mean", 'IF(samples == 0, "", AVERAGE(measured.fraction))'),
    "deviation": ("s: their standard deviation", 'IF(samples < 4, "", STDEV(measured.fraction))'),
    "t": ("Student's t, two-sided 95%", 'IF(samples < 4, "", TINV(0.05, samples - 1))'),
    "lower_bound": (
        "Lower 95% bound, of four or more (EB48-13 eq. 1-4)",
        'IF(samples < 4, "", MAX(0, mean - t * deviation / SQRT(samples)))',
    ),
}


def add_measurement(
    book: Book, calibration: Calibration, taken: Taken[MethaneReading], *, excluded: bool = False
) -> Row:
    factor = calibration.factor(taken, "instrument", "lowered")
    return book.add_reading(_METHANE, taken, factor=factor, excluded="yes" if excluded else None)
