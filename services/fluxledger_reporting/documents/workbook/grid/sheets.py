"""A sheet is a table: a head in row 1, then rows in which each column is a given value or a formula."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from fluxledger_reporting.documents.workbook.grid.formulas import Formula, Formulary, plain_symbol
from fluxledger_reporting.documents.workbook.grid.spelling import Spelled, parsed
from fluxledger_schemas.trace import Equation

_DAY_ZERO = datetime(1899, 12, 30)
LINK = Spelled(parsed("cell"))


class Term(str):
    """A meaning that the trace gives: `Term("well_flux")` is that equation's result, and
    `Term("well_flux.content_t_m3")` one of its inputs.
    """

    __slots__ = ()


class Heading(NamedTuple):
    """`meaning` is empty for a column that is named and filled as in the project's own files.

    Where it is a formula, the column means what that formula's equation does.
    """

    meaning: str = ""
    formula: Formula | None = None
    #: Where a cell has any other value than this, it is highlighted.
    usual: float | str | None = None


@dataclass(frozen=True, eq=False)
class Layout:
    name: str
    purpose: str
    headings: Mapping[str, Heading]
    #: Whether it holds what the project recorded, as opposed to workings.
    is_raw: bool = False


#: A column's meaning; or a `Formula`, which it has unless a row gives another; or both; or a whole heading.
Described = str | tuple[str, str] | Heading


def workings(name: str, purpose: str, /, **columns: Described) -> Layout:
    return Layout(name, purpose, {name: _heading(column) for name, column in columns.items()})


def listing(name: str, purpose: str, given: str, /, **columns: Described) -> Layout:
    """`given` lists the first columns, which need no explaining."""
    return workings(name, purpose, **dict.fromkeys(given.split(), "") | columns)


def records(name: str, purpose: str, recorded: str, /, **columns: Described) -> Layout:
    """`recorded` lists the columns that stand as they were recorded."""
    return replace(listing(name, purpose, recorded, **columns, id=""), is_raw=True)


def flag(meaning: str, text: str | None = None, *, usual: float | str = 0) -> Heading:
    """A column that calls for a look wherever it has another value than its usual one."""
    return _heading((meaning, text) if text else meaning)._replace(usual=usual)


def _heading(column: Described) -> Heading:
    if isinstance(column, str):
        return Heading(column, column if isinstance(column, Formula) else None)
    return column if isinstance(column, Heading) else Heading(column[0], Formula(column[1]))


@dataclass(eq=False)
class Column:
    sheet: "Sheet"
    name: str
    heading: Heading
    #: Given or worked out. A date is its serial number, as a formula sees it.
    values: list[Any] = field(default_factory=list)
    #: By row, for the cells that have one.
    formulas: dict[int, tuple[Spelled, list["Cell | Cells"]]] = field(default_factory=dict)
    #: Those formulas, as the layout wrote them.
    written: dict[Formula, None] = field(default_factory=dict)
    #: `date` or `datetime`, where it holds those.
    calendar: type[date] | None = None
    is_referred_to: bool = False

    @property
    def meaning(self) -> str:
        meaning = self.heading.meaning
        if isinstance(meaning, Term):
            key, _, name = meaning.partition(".")
            if name:
                variable = self.sheet.equations[key].variables[name]
                return f"{plain_symbol(variable)}: {variable.label}"
            meaning = Formula(f"{key}()")
        return self.sheet.formulary.meaning(meaning) if isinstance(meaning, Formula) else meaning

    @property
    def references(self) -> list[str]:
        """Where the equations that its formulas call come from."""
        return list(
            dict.fromkeys(it.reference for each in self.written for it in self.sheet.formulary.called(each))
        )


class Cell(NamedTuple):
    column: Column
    row: int

    @property
    def value(self) -> Any:
        return self.column.values[self.row]


class Cells(NamedTuple):
    """A run of a column's cells. With no column, a run of none."""

    column: Column | None
    first: int = 0
    last: int = 0

    @property
    def value(self) -> list[Any]:
        return self.column.values[self.first : self.last + 1] if self.column else []


@dataclass(frozen=True, slots=True)
class Row:
    sheet: "Sheet"
    number: int

    def __getitem__(self, name: str) -> Cell:
        return Cell(self.sheet.columns[name], self.number)


class Sheet:
    def __init__(
        self,
        layout: Layout,
        equations: Mapping[str, Equation] | None = None,
        parameter: Callable[[str, Mapping[str, Any]], Cell | None] = lambda name, row: None,
    ) -> None:
        """`parameter` finds the value of a name for a row that was not given it."""
        self.layout, self.equations, self._parameter = layout, equations or {}, parameter
        self.formulary = Formulary(self.equations)
        self.columns = {name: Column(self, name, heading) for name, heading in layout.headings.items()}
        self.rows: list[Row] = []

    def add(self, **given: Any) -> Row:
        """Adds a row, and works out its formulas from left to right.

        For a column, give a value, a `Formula`, a `Cell` to show, or None to leave it empty. Any other name
        is for the formulas: a `Cell`, or a `Row` or a list of adjoining ones, as in `SUM(readings.kwh)`.
        """
        number = len(self.rows)
        for name, column in self.columns.items():
            entry = given.get(name, column.heading.formula)
            if type(entry) is Formula:
                column.written[entry] = None
                entry = self.formulary.spelled(entry)
                operands = [self._operand(each, given, number) for each in entry.names]
                column.formulas[number] = entry, operands
                entry = entry.value([operand.value for operand in operands])
            elif type(entry) is Cell:
                column.formulas[number] = LINK, [entry]
                column.calendar = entry.column.calendar
                entry.column.is_referred_to = True
                entry = entry.value
            elif isinstance(entry, date):
                column.calendar = type(entry)
                entry = _serial(entry)
            column.values.append(entry)
        self.rows.append(Row(self, number))
        return self.rows[-1]

    def _operand(self, name: str, given: Mapping[str, Any], number: int) -> Cell | Cells:
        operand: Cell | Cells | None
        owner, _, part = name.partition(".")
        if part:
            rows = given[owner]
            operand = rows[part] if type(rows) is Row else _cells(rows, part)
        elif name in self.columns:
            operand = Cell(self.columns[name], number)
        elif (operand := given.get(name) or self._parameter(name, given)) is None:
            raise KeyError(f"{self.layout.name} has no column, cell or parameter called {name}")
        if operand.column:
            operand.column.is_referred_to = True
        return operand


def _cells(rows: list[Row], name: str) -> Cells:
    if not rows:
        return Cells(None)
    first, last = rows[0], rows[-1]
    if last.number - first.number + 1 != len(rows):
        raise ValueError(f"the rows for {name} do not adjoin in {first.sheet.layout.name}")
    return Cells(first.sheet.columns[name], first.number, last.number)


def _serial(moment: date) -> float:
    if isinstance(moment, datetime):
        return (moment - _DAY_ZERO) / timedelta(days=1)
    return (moment - _DAY_ZERO.date()).days
