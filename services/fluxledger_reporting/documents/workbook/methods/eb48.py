"""EB48-13: each project year's methane fraction."""

from datetime import time
from functools import partial

from fluxledger_reporting.documents.workbook.book import Book, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.sheets import listing
from fluxledger_reporting.documents.workbook.methods.landfill_gas import STATISTICS, add_measurement
from fluxledger_reporting.documents.workbook.summary import Summary
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.readings import MethaneReading
from fluxledger_schemas.results import MethaneFraction
from fluxledger_schemas.spans import Span, project_year_span

_PURPOSE = "Each year's measurements, and again with any excluded ones. The lower of the two bounds counts."
_YEARS = listing("Project years", _PURPOSE, "project_year first_day last_day counting", **STATISTICS)
_MEANINGS = {
    "samples": "measurements that count",
    "mean": "mean methane fraction",
    "lower_bound": "its lower 95% bound, which is the value to use",
}
_EITHER = "all.{0} if excluded_still_count(with_them=all.lower_bound, without=kept.lower_bound) else kept.{0}"


def fill(book: Book, project: Eb48Project, result: MethaneFraction) -> None:
    calibration, summary = Calibration(book), Summary(book)
    for year in result.years:
        days = project_year_span(project.start, year.year)
        taken = book.taken(MethaneReading, days.first_day, days.last_day)
        kept = [add_measurement(book, calibration, each) for each in taken]
        excluded = [add_measurement(book, calibration, each, excluded=True) for each in _excluded(book, days)]
        add = partial(book.add, _YEARS, project_year=year.year, **vars(days))
        text, rows = "kept.{0}", {"kept": add(counting="those that stand", measured=kept)}
        if excluded and year.lower_bound is not None:
            text, rows["all"] = _EITHER, add(counting="the excluded too", measured=kept + excluded)
        for name, meaning in _MEANINGS.items():
            if getattr(year, name) is not None:
                label = f"Project year {year.year}: {meaning}"
                summary.add(f"years.{year.year}.{name}", label, text.format(name), **rows)


def _excluded(book: Book, days: Span) -> list[Taken[MethaneReading]]:
    dossier, local_time = book.content.dossier, book.project.local_time
    standing = {reading.id for reading in dossier.readings}
    successors = book.taken(MethaneReading) if book.content.result.engine_version >= 5 else []
    replaced = {taken.at for taken in successors if taken.at.time() != time.min}
    return [
        book.timed(reading)
        for amendment in dossier.amendments
        if amendment.action == "excluded"
        and isinstance(reading := amendment.before, MethaneReading)
        and reading.id not in standing
        and local_time(reading.taken_at) not in replaced
        and days.covers(reading.day(book.project))
    ]
