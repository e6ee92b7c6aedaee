"""An ex ante estimate. Each figure of its trace gives a formula, and its parents give the cells."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, listing, records
from fluxledger_reporting.documents.workbook.parameters import name_of
from fluxledger_reporting.documents.workbook.summary import Summary
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.trace import Figure

_WASTE = records("waste", "The waste of each calendar year, as tipped or planned.", "year tonnes")
_ZONES = records("zones", "The waste in each zone, from the site survey.", "zone waste_t")
_PLANNED = listing(
    "Planned use",
    "A year's emissions from the electricity, fuel and transport that the project plans.",
    "source item",
    tco2e="Emissions a year",
)
_DECAY = listing(
    "Decay",
    "First-order decay of each type of waste, from the year of its disposal.",
    "year type",
    carbon_tc=Term("carbon_of_type"),
)
#: A figure stands in the column that has the name by which a later equation takes it.
_YEARS = listing(
    "Years",
    "Each calendar year's baseline, project emissions and reductions.",
    "year project_year",
    carbon_tc=Term("carbon_of_year"),
    baseline_tch4=Term("baseline_methane"),
    project_tch4=Term("estimated_ch4.project_tch4"),
    baseline_tco2e=Term("total_baseline.values"),
    ch4_tco2e=Term("estimated_ch4"),
    n2o_tco2e="Project emissions of nitrous oxide",
    electricity_tco2e="From electricity",
    fuel_tco2e="From fuel",
    project_tco2e=Term("estimated_project"),
    leakage_tco2e=(Term("total_leakage.values"), "0"),
    withheld_tco2e=("An estimate withholds nothing", "0"),
    reductions_tco2e=Term("estimated_reductions"),
)


def fill(book: Book, result: Estimate) -> None:
    sheets, summary = _Sheets(book), Summary(book)
    years = {each.year: sheets.add_year(each.year, number) for number, each in enumerate(result.years, 1)}
    rows = list(years.values())
    for term in ("baseline_tco2e", "project_tco2e", "leakage_tco2e"):
        summary.add_total(term, rows)
    summary.add("withheld_tco2e", "An estimate withholds nothing", "SUM(rows.withheld_tco2e)", rows=rows)
    summary.add_total("reductions_tco2e", rows)
    yearly = "values=rows.reductions_tco2e"
    quoted = summary.add_equation("average_reductions_tco2e", "average_reductions", yearly, rows=rows)
    if picked := result.representative_year:
        quoted = years[picked]["reductions_tco2e"]
    meaning = f"The yearly figure to quote: that of {picked or 'the average year'}"
    summary.add("reported_reductions_tco2e", meaning, "quoted", quoted=quoted)


class _Sheets:
    def __init__(self, book: Book) -> None:
        self._book, self._figures = book, {each.id: each for each in book.trace.figures}
        #: By figure, the row that it has to itself, and its column there.
        self._rows: dict[str, tuple[Row, str]] = {}
        self._years: dict[int | None, list[Figure]] = defaultdict(list)
        # The waste comes first and by year, so that the waste up to any year is a range.
        for figure in sorted(
            book.trace.figures, key=lambda it: (it.equation != "waste_t", it.place.year or 0)
        ):
            self._years[figure.place.year].append(figure)
            if placed := self._add_row(figure):
                self._rows[figure.id] = placed

    def add_year(self, year: int, number: int) -> Row:
        given: dict[str, Any] = {"year": year, "project_year": number}
        columns = {name: ids[0] for each in self._years[year] for name, ids in each.parents.items()}
        for name, figure in (columns | {"reductions_tco2e": f"estimated_reductions/{year}"}).items():
            if name in _YEARS.headings:
                given[name] = Formula(self._operand(figure, given))
        return self._book.add(_YEARS, **given)

    def _add_row(self, figure: Figure) -> tuple[Row, str] | None:
        add, place, result = self._book.add, figure.place, self._book.trace.equations[figure.equation].result
        given: dict[str, Any] = {"waste_t": []}
        if figure.equation == "waste_t":
            return add(_WASTE, year=place.year, tonnes=figure.value), "tonnes"
        if figure.equation == "surveyed_t":
            return add(_ZONES, zone=place.zone, waste_t=figure.value), "waste_t"
        if figure.equation == "carbon_of_type":
            formula = self._formula(figure, given, age_years="year - waste_t.year")
            return add(_DECAY, year=place.year, type=place.item, carbon_tc=formula, **given), "carbon_tc"
        if place.year is None and result.unit == "tCO₂e" and figure.inputs.keys() - {"values"}:
            formula = self._formula(figure, given)
            return add(_PLANNED, source=result.label, item=place.item, tco2e=formula, **given), "tco2e"
        return None

    def _formula(self, figure: Figure, given: dict[str, Any], **own: str) -> Formula:
        """The call of the figure's equation. The cells that it names are added to `given`."""
        terms = {name: own.get(name) or self._term(figure, name, given) for name in figure.inputs}
        return Formula(f"{figure.equation}({', '.join(f'{name}={term}' for name, term in terms.items())})")

    def _term(self, figure: Figure, name: str, given: dict[str, Any]) -> str:
        value, parents = figure.inputs[name], figure.parents.get(name, [])
        if name in _YEARS.headings and (parents or name in given):
            return name
        if not parents:
            # A plain number, or a list of one or none.
            return f"{sum(value) if isinstance(value, list) else value:.17g}"
        return self._operand(parents[0], given, parents if isinstance(value, list) else [])

    def _operand(self, figure_id: str, given: dict[str, Any], listed: Sequence[str] = ()) -> str:
        """A cell, the range of those `listed` with it, a parameter, or else its formula in full."""
        figure = self._figures[figure_id]
        if figure_id in self._rows:
            row, column = self._rows[figure_id]
            given[figure.equation] = [self._rows[each][0] for each in listed] or row
            return f"{figure.equation}.{column}"
        if figure.inputs:
            return self._formula(figure, given)
        given[name_of(figure)] = self._book.parameters.cell(figure)
        return name_of(figure)
