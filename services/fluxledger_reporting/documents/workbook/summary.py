"""The sheet `Summary`: each figure's name in column A and its formula in B, beside what the report states."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, flag, workings
from fluxledger_reporting.documents.workbook.stated import TOLERANCE, stated_figures
from fluxledger_schemas.results import Reductions
from fluxledger_schemas.trace import Variable

SUMMARY = workings(
    "Summary",
    "The result. Its values follow the readings and parameters; the reported ones stay as they are.",
    name="",
    value="",
    reported="",
    agrees=flag(
        "", f'IF(ABS(value - reported) <= {TOLERANCE:.0E} * MAX(1, ABS(reported)), "YES", "NO")', usual="YES"
    ),
    meaning="",
)
_PARTS = {
    "baseline_tco2e": "BE: baseline emissions, tCO₂e",
    "project_tco2e": "PE: project emissions, tCO₂e",
    "leakage_tco2e": "L: leakage, tCO₂e",
    "withheld_tco2e": "Reductions that are withheld, tCO₂e",
}
_SOURCES = {
    "ch4": "of methane",
    "n2o": "of nitrous oxide",
    "electricity": "from electricity",
    "fuel": "from fuel",
    "fixed": "fixed at 1% of the baseline",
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

    def add_balance(self, rows: list[Row]) -> Cell:
        """The five rows that registries look for, summed over slices or years. Gives the reductions."""
        parts = {
            name: self.add(name, meaning, f"SUM(rows.{name})", rows=rows) for name, meaning in _PARTS.items()
        }
        return self.add("reductions_tco2e", "ER: emission reductions, tCO₂e", " - ".join(parts), **parts)


def summarise_reductions(book: Book, result: Reductions, slices: list[Row]) -> None:
    """`slices` has a row for each of the result's."""
    summary = Summary(book)
    reductions = summary.add_balance(slices)
    deficit = _add_deficit(book, summary)
    blocking = book.parameters.add(
        "blocking_findings",
        Variable(symbol="b", unit="", label="Number of blocking findings"),
        sum(finding.severity == "blocking" for finding in result.findings),
        "The sheet Findings",
    )
    summary.add(
        "creditable_tco2e",
        "Whole credits; none while a blocking finding stands",
        "IF(blocking > 0, 0, INT(MAX(0, reductions - deficit)))",
        blocking=blocking,
        reductions=reductions,
        deficit=deficit,
    )
    for source, words in _SOURCES.items():
        column = slices[0].sheet.columns.get(f"{source}_tco2e")
        if column and column.formulas:
            meaning = f"Project emissions {words}, tCO₂e"
            summary.add(f"project_by_source.{source}", meaning, f"SUM(rows.{column.name})", rows=slices)
    for vintage in result.vintages:
        paired = zip(slices, result.slices, strict=True)
        rows = [row for row, part in paired if part.period.first_day.year == vintage.year]
        meaning = f"Emission reductions in {vintage.year}, tCO₂e"
        summary.add(f"vintages.{vintage.year}", meaning, "SUM(rows.reductions_tco2e)", rows=rows)


def _add_deficit(book: Book, summary: Summary) -> Cell:
    meaning = "Deficit carried in from earlier reports"
    figure = next((each for each in book.trace.figures if each.equation == "deficit"), None)
    if figure is None:
        return summary.add("deficit_tco2e", meaning, "0")
    sources = {
        "credited_tco2e": "The earlier reports",
        "earlier_tco2e": "A report from the start to the eve of this period, made from the same dossier",
    }
    variables = book.trace.equations["deficit"].variables
    given = {
        name: book.parameters.add(name, variables[name], value, source)
        for name, source in sources.items()
        if not isinstance(value := figure.inputs[name], list)
    }
    return summary.add("deficit_tco2e", meaning, "MAX(0, credited_tco2e - earlier_tco2e)", **given)
