"""Two shares of each project year: the methane in landfill gas, and the waste that lacks oxygen."""

from datetime import date, timedelta
from typing import Any

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula, Formulary
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, flag, records, workings
from fluxledger_reporting.documents.workbook.methods.landfill_gas import STATISTICS, add_measurement
from fluxledger_schemas.readings import MethaneReading, OxygenReading
from fluxledger_schemas.spans import project_year_span

_FRACTIONS = workings(
    "Methane fraction",
    "F: the year's mean or, if the project asks, its lower bound. Too few measurements bring in a fall-back.",
    project_year="",
    **STATISTICS,
    fraction=Term("own_methane.methane_fraction"),
)
_OXYGEN = records(
    "oxygen",
    "Oxygen samples from the windrows.",
    "windrow taken_at o2_pct instrument",
    factor=flag("Calibration factor", usual=1),
    low=flag(Formula("lacks_oxygen(calibration=factor)")),
)
_ANAEROBIC = workings(
    "Anaerobic share",
    "The share of a year's samples that lack oxygen if that is precise, and else Wilson's upper bound.",
    project_year="",
    n=(Term("low_oxygen_share.samples"), "COUNT(taken.o2_pct)"),
    low=Formula("low_oxygen_samples(lacks_oxygen=taken.low)"),
    p=Formula("low_oxygen_share(low_samples=low, samples=n) if n else ''"),
    precise=flag(Formula("oxygen_is_precise(low_share=p, samples=n) if n else 0"), usual=1),
    wilson=Formula("wilson_upper(low_share=p, samples=n, z=normal_deviate()) if n else ''"),
    counted=Formula("counted_anaerobic_share(low_share=p, upper_share=wilson)"),
    share=Formula("share_if_sampled(samples=n, anaerobic_share=counted)"),
)


def add_methane_fraction(book: Book, calibration: Calibration, year: int, *, bounded: bool) -> Row:
    days = project_year_span(book.project.start, year)
    taken = book.taken(MethaneReading, days.first_day, days.last_day)
    measured = [add_measurement(book, calibration, one) for one in taken]
    given: dict[str, Any] = {} if bounded else dict.fromkeys(STATISTICS.keys() - {"samples", "mean"})
    if bounded and _value(book, f"has_bound(measurements={len(taken)})"):
        text = "lower_bound"
    elif bounded and taken:
        text = "lowest_methane_fraction(methane_fraction=(measured.fraction, methane_fraction))"
    else:
        text = "mean" if taken else "methane_fraction"
    return book.add(_FRACTIONS, project_year=year, measured=measured, fraction=Formula(text), **given)


class Oxygen:
    """The samples that bear on these project years, and by year their share."""

    def __init__(self, book: Book, calibration: Calibration, years: list[int]) -> None:
        self._reach = reach = timedelta(days=_value(book, "oxygen_reach()"))
        days = [project_year_span(book.project.start, year) for year in years]
        self._rows = DatedRows(
            (one.day, book.add_reading(_OXYGEN, one, factor=calibration.factor(one, "instrument", "lowered")))
            for one in book.taken(OxygenReading, days[0].first_day - reach, days[-1].last_day + reach)
        )
        taken = zip(years, (self._rows.between(each.first_day, each.last_day) for each in days), strict=True)
        self.shares = {year: book.add(_ANAEROBIC, project_year=year, taken=rows) for year, rows in taken}

    def near(self, day: date) -> list[Row]:
        return self._rows.between(day - self._reach, day + self._reach)


def _value(book: Book, text: str) -> Any:
    """Of a rule of the calculation that decides which rows there are."""
    return Formulary(book.trace.equations).spelled(Formula(text)).value([])
