"""AM0025: the period's slices and, where the project takes the 1% option, the years that test it."""

from dataclasses import replace
from itertools import count, groupby

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, workings
from fluxledger_reporting.documents.workbook.methods.am0025.slices import SLICES, Plant
from fluxledger_reporting.documents.workbook.summary import summarise_reductions
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.results import Reductions, SliceBalance
from fluxledger_schemas.spans import DAY, Span, project_year_span, quarter_span

_TEST_SLICES = replace(SLICES, name="Test year slices", purpose="The slices of each year of a 1% test.")
_TESTED = ("baseline_tco2e", "project_tco2e", "leakage_tco2e")
_TESTS = workings(
    "One percent test",
    "If a crediting period's first whole project year emits under 1% of its baseline, later years take 1%.",
    project_year="",
    **{name: (Term(f"one_percent_is_met.{name}"), f"SUM(slices.{name})") for name in _TESTED},
    passes=Formula("one_percent_is_met()"),
)


def fill(book: Book, project: Am0025Project, result: Reductions) -> None:
    tested_in = [_test_year(project, part) for part in result.slices]
    tested = sorted(set(filter(None, tested_in)))
    years = sorted({*tested, *(part.project_year for part in result.slices)})
    first_day = min(
        [result.period.first_day, *(project_year_span(project.start, y).first_day for y in tested)]
    )
    plant = Plant(book, project, Span(first_day, result.period.last_day), years)
    tests = {year: _add_test(book, plant, year)["passes"] for year in tested}
    slices = [
        plant.add_slice(SLICES, part.period, part.project_year, tests[year] if year else None)
        for part, year in zip(result.slices, tested_in, strict=True)
    ]
    summarise_reductions(book, result, slices)


def _test_year(project: Am0025Project, part: SliceBalance) -> int | None:
    """The project year that decides whether this slice takes 1%, if any does."""
    crediting = next(each for each in project.crediting_periods if each.covers(part.period.first_day))
    year = next(y for y in count(1) if project_year_span(project.start, y).first_day >= crediting.first_day)
    return year if project.parameters.fixed_one_percent and year < part.project_year else None


def _add_test(book: Book, plant: Plant, year: int) -> Row:
    whole = project_year_span(book.project.start, year)
    every_day = (whole.first_day + DAY * number for number in range(whole.days))
    runs = groupby(every_day, lambda day: (quarter_span(day).first_day, bool(plant.oxygen.near(day))))
    slices = [plant.add_slice(_TEST_SLICES, Span(days[0], days[-1]), year) for _, (*days,) in runs]
    return book.add(_TESTS, project_year=year, slices=slices)
