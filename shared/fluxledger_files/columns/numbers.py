"""Columns of numbers."""

from collections.abc import Sequence
from typing import NamedTuple

from fluxledger_files.columns.column import Column, Context
from fluxledger_files.columns.headers import Meaning
from fluxledger_files.faults import UnreadableError, quoted
from fluxledger_files.sheets.sheet import Typed
from fluxledger_files.values.numbers import HEMISPHERES, PLAIN, Marks, degrees_of, take_apart, value_of
from fluxledger_files.values.units import Unit, converted, find_unit, units_of
from fluxledger_files.values.words import is_missing


class Bound(NamedTuple):
    """A value known only to lie below or above a limit: <0.1."""

    is_below: bool
    limit: float


class NumberColumn(Column):
    def __init__(self, index: int, header: str, meaning: Meaning, context: Context) -> None:
        super().__init__(index, header, meaning, context)
        self.marks = Marks()
        self._source: Unit | None = None
        self._decimal_mark = ""
        self._reads_plain = False
        self._has_bare_cells = self._has_units_in_cells = self._has_bounds = False

    def see(self, row: int, cell: str) -> None:
        if cell[-4:-3] != "." and PLAIN.fullmatch(cell):
            self._has_bare_cells = True
            if "." in cell and not isinstance(cell, Typed):
                self.marks.decimal.add(".")
            return
        try:
            written = take_apart(cell)
        except UnreadableError:
            return
        self.marks.see(row, cell, written)
        self._has_bare_cells |= not written.unit
        self._has_units_in_cells |= bool(written.unit)
        self._has_bounds |= bool(written.bound)
        self.alters |= bool(written.bound or written.unit)

    def settle(self, neighbours: Sequence[Column]) -> None:
        self._settle_unit()
        if chosen := self.context.choices.decimal:
            self._decimal_mark = "." if chosen == "point" else ","
        else:
            marks = [column.marks for column in neighbours if isinstance(column, NumberColumn)]
            self._decimal_mark = self.marks.settle(marks, point_is_usual=self.context.point_is_usual)
        self._reads_plain = self._decimal_mark != ","

    def _settle_unit(self) -> None:
        if self.field.unit is None:
            return
        symbols = ", ".join(unit.symbol for unit in units_of(self.field.unit.quantity))
        if self.unit is None:
            if self._has_bare_cells:
                raise UnreadableError(
                    f"this looks like {self.field.name}, but the header gives none of its units: {symbols}",
                    "unit",
                )
            return
        self._source = find_unit(self.unit, self.field.unit.quantity)
        if self._source is None:
            raise UnreadableError(
                f"{self.field.name} can be read from {symbols}; not from {self.unit}", "unit"
            )
        self.alters |= self._source is not self.field.unit

    def read(self, cell: str) -> float | Bound | None:
        if self._reads_plain and PLAIN.fullmatch(cell):
            return self._in_own_unit(float(cell), self._source)
        if is_missing(cell):
            return None
        if self.field.name in HEMISPHERES and (degrees := degrees_of(cell, self.field.name)) is not None:
            return degrees
        written = take_apart(cell)
        value = value_of(cell, written, self._decimal_mark)
        if written.unit:
            unit = self._unit_beside(cell, written.unit)
            value = converted(value, unit, self.field.unit) if unit and self.field.unit else value
        else:
            value = self._in_own_unit(value, self._source)
        return Bound(written.bound == "<", value) if written.bound else value

    def _unit_beside(self, cell: str, text: str) -> Unit | None:
        if self.field.name in HEMISPHERES and text == "°":
            return None
        unit = self.field.unit and find_unit(text, self.field.unit.quantity)
        if unit is None:
            raise UnreadableError(f"{quoted(cell)} is not a number in a unit of {self.field.name}")
        if self._source not in (None, unit):
            raise UnreadableError(f"{quoted(cell)} is not in {self.unit}, as the header says")
        return unit

    def _in_own_unit(self, value: float, source: Unit | None) -> float:
        if source and self.field.unit and source is not self.field.unit:
            return converted(value, source, self.field.unit)
        return value

    def entered(self, cell: str) -> str | None:
        if is_missing(cell) or self.field.name in HEMISPHERES:
            return None
        written = None if PLAIN.fullmatch(cell) else take_apart(cell)
        if written and written.unit:
            is_own = self.field.unit and find_unit(written.unit, self.field.unit.quantity) is self.field.unit
            return None if is_own and not written.bound else cell
        if self._source is self.field.unit:
            return cell if written and written.bound else None
        return f"{cell} {self._source.symbol}" if self._source else cell

    def how(self) -> str:
        steps = ["decimal comma"] if self._decimal_mark == "," else []
        if self._source and self.field.unit and self._source is not self.field.unit:
            steps.append(f"{self._source.symbol} to {self.field.unit.symbol}")
        elif self.field.unit and self._has_units_in_cells and not self._source:
            steps.append("units in the cells")
        if self._has_bounds:
            sides = (
                "< is 0, and > is its limit"
                if self.field.is_detail
                else "< and > take the side that earns less"
            )
            steps.append(sides)
        return ", ".join(steps)
