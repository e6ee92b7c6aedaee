"""The sheet `Summary`: each figure's name in column A and its formula in B, beside what the report states."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.formulas import Formula, plain_symbol
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, flag, listing
from fluxledger_reporting.documents.workbook.stated import TOLERANCE, stated_figures
from fluxledger_schemas.results import Reductions

SUMMARY = listing(
    "Summary",
    "The result. Its values follow the readings and parameters; the reported ones stay as they are.",
    "name value reported",
    agrees=flag(
        "", f'IF(ABS(value - reported) <= {TOLERANCE:.0E} * MAX(1, ABS(reported)), "YES", "NO")', usual="YES"
    ),
    meaning="",
)
_SOURCES = {
    "credited_tco2e": "The earlier reports",
    "earlier_tco2e": "A report from the start to the eve of this period, made from the same dossier",
    "blocking": "The sheet Findings",
}


class Summary:
    def __init__(self, book: Book) -> None:
        self._book, self._stated = book, stated_figures(book.content.result)

    def add(self, name: str, meaning: str, text: str, /, **operands: Any) -> Cell:
        """Raises if the sheets do not give what the engine gave, so that no such workbook is ever written."""
        stated = self._stated.get(name, 0.0)
        row = self._book.add(
            SUMMARY, name=name, value=Formula(text), reported=stated, meaning=meaning, **operands
        )
        if row["agrees"].value != "YES":
            raise ArithmeticError(
                f"the workbook gives {row['value'].value} for {name}, and the calculation "
                f"{stated}; this is a fault in Fluxledger"
            )
        return row["value"]

    def add_equation(self, name: str, key: str, terms: str = "", /, **operands: Any) -> Cell:
        """A figure that is this equation of the trace."""
        result = self._book.trace.equations[key].result
        meaning = f"{plain_symbol(result)}: {result.label}, {result.unit}"
        return self.add(name, meaning, f"{key}({terms})", **operands)

    def add_total(self, term: str, rows: list[Row], name: str | None = None) -> Cell:
        """The sum of a column such as `baseline_tco2e`, over slices or years."""
        key = f"total_{term.removesuffix('_tco2e')}"
        return self.add_equation(name or term, key, f"values=rows.{term}", rows=rows)


def summarise_reductions(book: Book, result: Reductions, slices: list[Row]) -> None:
    """`slices` has a row for each of the result's. Registries look for the first five figures."""
    summary = Summary(book)
    terms = ("baseline_tco2e", "project_tco2e", "leakage_tco2e", "withheld_tco2e")
    cells = {term: summary.add_total(term, slices) for term in terms}
    balance = "balance_tco2e=emission_reductions()"
    cells["reductions_tco2e"] = summary.add_equation("reductions_tco2e", "reductions", balance, **cells)
    earlier = _stated_inputs(book, "deficit")
    none = "" if earlier else "credited_tco2e=0, earlier_tco2e=0"
    cells["deficit_tco2e"] = summary.add_equation("deficit_tco2e", "deficit", none, **earlier)
    summary.add_equation("creditable_tco2e", "creditable", **cells, **_stated_inputs(book, "creditable"))
    for source in ("ch4", "n2o", "electricity", "fuel", "fixed"):
        column = slices[0].sheet.columns.get(f"{source}_tco2e")
        if column and column.formulas:
            summary.add_total(column.name, slices, f"project_by_source.{source}")
    for vintage in result.vintages:
        paired = zip(slices, result.slices, strict=True)
        rows = [row for row, part in paired if part.period.first_day.year == vintage.year]
        meaning = f"Emission reductions in {vintage.year}, tCO₂e"
        summary.add(f"vintages.{vintage.year}", meaning, "SUM(rows.reductions_tco2e)", rows=rows)


def _stated_inputs(book: Book, key: str) -> dict[str, Cell]:
    """As parameters, the inputs of this equation's figure that no sheet works out."""
    inputs = next((each.inputs for each in book.trace.figures if each.equation == key), {})
    variables, names = book.trace.equations[key].variables, {"blocking": "blocking_findings"}
    return {
        name: book.parameters.add(names.get(name, name), variables[name], value, _SOURCES[name])
        for name, value in inputs.items()
        if name in _SOURCES and not isinstance(value, list)
    }
