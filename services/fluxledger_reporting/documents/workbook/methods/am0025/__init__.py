"""AM0025: the period's slices and, where the project takes the 1% option, the years that test it."""

from dataclasses import replace
from itertools import count, groupby

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.sheets import Row, workings
from fluxledger_reporting.documents.workbook.methods.am0025.slices import SLICES, Plant
from fluxledger_reporting.documents.workbook.spans import DAY, project_year, quarter_of, span
from fluxledger_reporting.documents.workbook.summary import summarise_reductions
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.results import Reductions, SliceBalance

_TEST_SLICES = replace(
    SLICES, name="Test year slices", purpose="The slices of each year that tests the 1% option."
)
_TESTS = workings(
    "One percent test",
    "If a crediting period's first whole project year emits under 1% of its baseline, later years take 1%.",
    project_year="",
    baseline_tco2e=("BE: baseline emissions", "SUM(slices.baseline_tco2e)"),
    emitted_tco2e=("PE + L", "SUM(slices.project_tco2e, slices.leakage_tco2e)"),
    passes=("1 if under 1%", "IF(emitted_tco2e < 0.01 * baseline_tco2e, 1, 0)"),
)


def fill(book: Book, project: Am0025Project, result: Reductions) -> None:
    tested_in = [_test_year(project, part) for part in result.slices]
    test_years = sorted(set(filter(None, tested_in)))
    first_day = min(
        [result.period.first_day, *(project_year(project.start, y).first_day for y in test_years)]
    )
    years = sorted({*test_years, *(part.project_year for part in result.slices)})
    plant = Plant(book, project, span(first_day, result.period.last_day), years)
    tests = {year: _add_test(book, plant, year)["passes"] for year in test_years}
    slices = [
        plant.add_slice(SLICES, part.period, part.project_year, tests[year] if year else None)
        for part, year in zip(result.slices, tested_in, strict=True)
    ]
    summarise_reductions(book, result, slices)


def _test_year(project: Am0025Project, part: SliceBalance) -> int | None:
    """The project year that decides whether this slice takes 1%, if any does."""
    if not project.parameters.fixed_one_percent:
        return None
    crediting = next(each for each in project.crediting_periods if each.covers(part.period.first_day))
    year = next(
        each for each in count(1) if project_year(project.start, each).first_day >= crediting.first_day
    )
    return year if year < part.project_year else None


def _add_test(book: Book, plant: Plant, year: int) -> Row:
    whole = project_year(book.project.start, year)
    every_day = (whole.first_day + DAY * number for number in range(whole.days))
    runs = groupby(every_day, lambda day: (quarter_of(day).first_day, bool(plant.oxygen_near(day))))
    slices = [plant.add_slice(_TEST_SLICES, span(days[0], days[-1]), year) for _, (*days,) in runs]
    return book.add(_TESTS, project_year=year, slices=slices)
