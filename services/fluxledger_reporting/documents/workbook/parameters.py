"""The values that the calculation took as given, each with its source. They all come from its trace."""

from collections import defaultdict
from datetime import date
from typing import Any

from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Sheet, workings
from fluxledger_schemas.project import GwpSet
from fluxledger_schemas.trace import Figure, Place, Trace, Variable

_PARAMETERS = workings(
    "Parameters",
    "Defaults of the methodology and values of the project's own, each with its source.",
    name="",
    applies_to="",
    symbol="",
    value="",
    unit="",
    meaning="",
    source="",
)


class Parameters:
    """A value gets its row when a formula first asks for it, so every row bears on the result."""

    def __init__(self, trace: Trace) -> None:
        self.sheet = Sheet(_PARAMETERS)
        self._equations = trace.equations
        self._given = {each.id: each for each in trace.figures if not trace.equations[each.equation].formula}
        self._by_name: dict[str, list[Figure]] = defaultdict(list)
        for figure in self._given.values():
            self._by_name[_name_of(figure)].append(figure)
        self._cells: dict[str, Cell] = {}

    def named(self, name: str, **place: Any) -> Cell:
        """The one of this name, at a place such as `item="diesel"`."""
        wanted = Place(**place)
        return self._cell(next(figure for figure in self._by_name[name] if figure.place == wanted))

    def on(self, name: str, day: date) -> Cell | None:
        """That of the day's crediting period, or else the project's. None if there is neither."""
        found = [
            figure
            for figure in self._by_name[name]
            if (figure.place.first_day or date.min) <= day <= (figure.place.last_day or date.max)
        ]
        return self._cell(min(found, key=lambda figure: figure.place.first_day is None)) if found else None

    def behind(self, figure: Figure) -> dict[str, Cell]:
        """By the name of its input, each given value that a figure of the trace was worked out from."""
        return {
            name: self._cell(self._given[parents[0]])
            for name, parents in figure.parents.items()
            if parents[0] in self._given and not isinstance(figure.inputs[name], list)
        }

    def listed(self, figure: Figure, name: str) -> list[Cell]:
        """The given values in one of a figure's lists."""
        return [self._cell(self._given[parent]) for parent in figure.parents[name]]

    def warming_potential(self, gas: str, year: int, pinned: GwpSet | None) -> Cell:
        report = pinned or ("SAR" if year <= 2012 else "AR4" if year <= 2020 else "AR5")
        figures = self._by_name[f"gwp_{gas}"]
        return self._cell(
            next(each for each in figures if report in self._equations[each.equation].reference)
        )

    def add(self, name: str, variable: Variable, value: float, source: str, place: str = "") -> Cell:
        return self.sheet.add(
            name=name,
            applies_to=place or None,
            symbol=variable.symbol.replace("{", "").replace("}", ""),
            value=value,
            unit=variable.unit or None,
            meaning=variable.label,
            source=source,
        )["value"]

    def _cell(self, figure: Figure) -> Cell:
        if figure.id not in self._cells:
            equation, place = self._equations[figure.equation], figure.place
            days = place.first_day and f"{place.first_day} to {place.last_day}"
            where = place.item or (place.zone and f"zone {place.zone}") or days or ""
            self._cells[figure.id] = self.add(
                _name_of(figure), equation.result, figure.value, equation.reference, where
            )
        return self._cells[figure.id]


def _name_of(figure: Figure) -> str:
    """Values of one name from different sources have the keys `name`, `name.2`, and so on."""
    return figure.equation.partition(".")[0]
