"""The values that the calculation took as given, each with its source. They all come from its trace."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any

from fluxledger_reporting.documents.workbook.grid.formulas import plain_symbol
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Sheet, listing
from fluxledger_schemas.gwp import set_of_year
from fluxledger_schemas.project import GwpSet
from fluxledger_schemas.trace import Figure, Trace, Variable

_PARAMETERS = listing(
    "Parameters",
    "Defaults of the methodology and values of the project's own, each with its source.",
    "name applies_to symbol value unit meaning source",
)


class Parameters:
    """A value gets its row when a formula first asks for it, so every row bears on the result."""

    def __init__(self, trace: Trace, pinned: GwpSet | None) -> None:
        self.sheet, self._equations, self._pinned = Sheet(_PARAMETERS), trace.equations, pinned
        self._by_name: dict[str, list[Figure]] = defaultdict(list)
        for figure in trace.figures:
            if not trace.equations[figure.equation].formula:
                self._by_name[name_of(figure)].append(figure)
        self._cells: dict[str, Cell] = {}

    def find(self, name: str, row: Mapping[str, Any]) -> Cell | None:
        """The one that holds for the row's `zone`, `item` and `first_day`.

        That of a crediting period comes before the project's.
        """
        found = [figure for figure in self._by_name[name] if self._holds(figure, row)]
        return self.cell(min(found, key=lambda figure: figure.place.first_day is None)) if found else None

    def named(self, name: str, **place: Any) -> Cell:
        """For a column that shows a parameter, or a row that needs that of another place."""
        if (cell := self.find(name, place)) is None:
            raise KeyError(f"the trace gives no {name} for {place}")
        return cell

    def add(self, name: str, variable: Variable, value: float, source: str, place: str = "") -> Cell:
        return self.sheet.add(
            name=name,
            applies_to=place or None,
            symbol=plain_symbol(variable),
            value=value,
            unit=variable.unit or None,
            meaning=variable.label,
            source=source,
        )["value"]

    def _holds(self, figure: Figure, row: Mapping[str, Any]) -> bool:
        place = figure.place
        if figure.equation.startswith("gwp_"):
            report = self._pinned or set_of_year(row["first_day"].year)
            return report in self._equations[figure.equation].reference
        if place.first_day and place.last_day:
            return bool(place.first_day <= row.get("first_day", date.min) <= place.last_day)
        return place.zone in (None, row.get("zone")) and place.item in (None, row.get("item"))

    def cell(self, figure: Figure) -> Cell:
        """That of a given value in the trace."""
        if figure.id not in self._cells:
            equation, place = self._equations[figure.equation], figure.place
            days = place.first_day and f"{place.first_day} to {place.last_day}"
            where = place.item or (place.zone and f"zone {place.zone}") or days or ""
            self._cells[figure.id] = self.add(
                name_of(figure), equation.result, figure.value, equation.reference, where
            )
        return self._cells[figure.id]


def name_of(figure: Figure) -> str:
    """Values of one name from different sources have the keys `name`, `name.2`, and so on."""
    return figure.equation.partition(".")[0]
