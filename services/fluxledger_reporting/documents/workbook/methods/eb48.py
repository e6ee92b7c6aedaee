"""EB48-13: each project year's methane fraction."""

from datetime import time

from fluxledger_reporting.documents.workbook.book import Book, Taken
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.sheets import Row, workings
from fluxledger_reporting.documents.workbook.methods.landfill_gas import STATISTICS, add_measurement
from fluxledger_reporting.documents.workbook.spans import project_year
from fluxledger_reporting.documents.workbook.summary import Summary
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.readings import MethaneReading
from fluxledger_schemas.results import MethaneFraction

_YEARS = workings(
    "Project years",
    "Each year's measurements. A year with excluded ones is worked out again with them, and the lower bound "
    "of the two is taken.",
    project_year="",
    first_day="",
    last_day="",
    counting="",
    **STATISTICS,
)
_MEANINGS = {
    "samples": "measurements that count",
    "mean": "mean methane fraction",
    "lower_bound": "its lower 95% bound, which is the value to use",
}


def fill(book: Book, project: Eb48Project, result: MethaneFraction) -> None:
    calibration, summary = Calibration(book), Summary(book)
    for year in result.years:
        days = project_year(project.start, year.year)
        taken = book.taken(MethaneReading, days.first_day, days.last_day)
        kept = [add_measurement(book, calibration, each) for each in taken]
        excluded = [add_measurement(book, calibration, each, excluded=True) for each in _excluded(book, days)]
        rows = {"kept": _add_year(book, year.year, days, "those that stand", kept)}
        text = "kept.{0}"
        if excluded and len(kept) >= 4:
            rows["all"] = _add_year(book, year.year, days, "the excluded too", kept + excluded)
            text = "IF(all.lower_bound < kept.lower_bound, all.{0}, kept.{0})"
        for name, meaning in _MEANINGS.items():
            if getattr(year, name) is not None:
                label = f"Project year {year.year}: {meaning}"
                summary.add(f"years.{year.year}.{name}", label, text.format(name), **rows)


def _add_year(book: Book, number: int, days: Period, counting: str, measured: list[Row]) -> Row:
    return book.add(_YEARS, project_year=number, **dict(days), counting=counting, measured=measured)


def _excluded(book: Book, days: Period) -> list[Taken[MethaneReading]]:
    dossier = book.content.dossier
    standing = {reading.id for reading in dossier.readings}
    samples = (each for each in dossier.readings if isinstance(each, MethaneReading))
    gives_way = book.content.result.engine_version >= 5
    replaced = {book.project.local_time(each.taken_at) for each in samples if gives_way}
    replaced = {moment for moment in replaced if moment.time() != time.min}
    return [
        book.timed(reading)
        for amendment in dossier.amendments
        if amendment.action == "excluded"
        and isinstance(reading := amendment.before, MethaneReading)
        and reading.id not in standing
        and book.project.local_time(reading.taken_at) not in replaced
        and days.covers(reading.day(book.project))
    ]
