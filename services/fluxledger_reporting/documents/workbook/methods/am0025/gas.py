"""Two shares of each project year: the methane in landfill gas, and the waste that lacks oxygen."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, flag, records, workings
from fluxledger_reporting.documents.workbook.methods.landfill_gas import STATISTICS, add_measurement
from fluxledger_reporting.documents.workbook.spans import project_year
from fluxledger_schemas.base import Period
from fluxledger_schemas.readings import MethaneReading, OxygenReading

_FRACTIONS = workings(
    "Methane fraction",
    "F: the mean of the year's measurements, or the fall-back value without any. If the project asks for a "
    "bound: the lower bound of four or more, and else the lowest of the measurements and the fall-back.",
    project_year="",
    **STATISTICS,
    fraction="F: the value that counts",
)
_OXYGEN = records(
    "oxygen",
    "Oxygen samples from the windrows.",
    "windrow taken_at o2_pct instrument",
    factor=flag("Calibration factor", usual=1),
    low=flag("1 if below 10%", "IF(o2_pct * factor < 10, 1, 0)"),
)
_ANAEROBIC = workings(
    "Anaerobic share",
    "S_a: the share of a year's oxygen samples below 10%, where that is known to a fifth of itself, and else "
    "Wilson's upper bound. With no samples it is 1.",
    project_year="",
    n=("Oxygen samples", "COUNT(samples.o2_pct)"),
    low=("Those below 10%", "SUM(samples.low)"),
    p=("Their share", 'IF(n == 0, "", low / n)'),
    margin=("95% half-width", 'IF(n == 0, "", 1.96 * SQRT(p * (1 - p) / n))'),
    precise=flag("1 if the share may be used", "IF(low == 0, 0, IF(margin <= 0.2 * p, 1, 0))", usual=1),
    wilson=(
        "Wilson's upper 95% bound",
        'IF(n == 0, "", (p + 1.96**2 / (2 * n) + 1.96 * SQRT(p * (1 - p) / n + 1.96**2 / (4 * n**2))) / '
        "(1 + 1.96**2 / n))",
    ),
    share=("S_a: the share that counts", "IF(n == 0, 1, IF(precise == 1, p, wilson))"),
)


def add_methane_fraction(book: Book, calibration: Calibration, year: int, *, bounded: bool) -> Cell:
    days = project_year(book.project.start, year)
    taken = book.taken(MethaneReading, days.first_day, days.last_day)
    given: dict[str, Any] = {} if bounded else dict.fromkeys(("deviation", "t", "lower_bound"))
    if not taken:
        text = "fall_back"
    elif bounded:
        text = "lower_bound" if len(taken) >= 4 else "MIN(measured.fraction, fall_back)"
    else:
        text = "mean"
    if "fall_back" in text:
        given["fall_back"] = book.parameters.named("methane_fraction")
    measured = [add_measurement(book, calibration, one) for one in taken]
    return book.add(_FRACTIONS, project_year=year, measured=measured, fraction=Formula(text), **given)[
        "fraction"
    ]


def add_oxygen(book: Book, calibration: Calibration, days: Period) -> DatedRows:
    rows = []
    for taken in book.taken(OxygenReading, days.first_day, days.last_day):
        factor = calibration.factor(taken, "instrument", "lowered")
        rows.append((taken.day, book.add_reading(_OXYGEN, taken, factor=factor)))
    return DatedRows(rows)


def add_anaerobic_share(book: Book, oxygen: DatedRows, year: int) -> Cell:
    days = project_year(book.project.start, year)
    return book.add(_ANAEROBIC, project_year=year, samples=oxygen.between(days.first_day, days.last_day))[
        "share"
    ]
