"""Measurements of the methane in landfill gas."""

from fluxledger_reporting.documents.workbook.book import Book, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Described, Row, Term, flag, records
from fluxledger_schemas.readings import MethaneReading

_METHANE = records(
    "methane",
    "Measurements of the methane in the landfill gas.",
    "taken_at ch4_pct instrument excluded",
    factor=flag("Calibration factor", usual=1),
    fraction=Formula("methane_sample(calibration=factor)"),
)
_DEVIATION, _FLOORED = "methane_fraction_deviation", "methane_fraction_lower"
_IF_ENOUGH = "if has_bound(measurements=samples) else ''"
#: For a row that is given `measured`.
STATISTICS: dict[str, Described] = {
    "samples": (Term("has_bound.measurements"), "COUNT(measured.fraction)"),
    "mean": Formula("methane_fraction_mean(values=measured.fraction) if samples else ''"),
    "deviation": (Term(_DEVIATION), f"{_DEVIATION}(values=measured.fraction) {_IF_ENOUGH}"),
    "t": (Term("methane_fraction_lower_end.t"), f"student_t(samples) {_IF_ENOUGH}"),
    "lower_end": (Term("methane_fraction_lower_end"), f"methane_fraction_lower_end() {_IF_ENOUGH}"),
    "lower_bound": (Term(_FLOORED), f"{_FLOORED}(lower_fraction=lower_end) {_IF_ENOUGH}"),
}


def add_measurement(
    book: Book, calibration: Calibration, taken: Taken[MethaneReading], *, excluded: bool = False
) -> Row:
    factor = calibration.factor(taken, "instrument", "lowered")
    return book.add_reading(_METHANE, taken, factor=factor, excluded="yes" if excluded else None)
