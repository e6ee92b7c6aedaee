"""A workbook in the making: its sheets, and the readings that go on them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from datetime import date, datetime, time
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import UUID

from fluxledger_reporting.documents.workbook.grid.sheets import Layout, Row, Sheet
from fluxledger_reporting.documents.workbook.parameters import Parameters
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import AnyReading, TimedReading
from fluxledger_schemas.report_content import ReportContent

R = TypeVar("R", bound=AnyReading, covariant=True)
_AnyOne = TypeVar("_AnyOne", bound=AnyReading)

_FIELD_OF_COLUMN = {"from": "first_day", "to": "last_day"}


class Taken(NamedTuple, Generic[R]):
    """A reading, with its time on the site's clocks."""

    at: datetime
    reading: R

    @property
    def day(self) -> date:
        return self.at.date()


class DatedRows:
    """A sheet's rows in the order of their days, so that any run of days is a range of cells."""

    def __init__(self, rows: Iterable[tuple[date, Row]]) -> None:
        listed = list(rows)
        self._days, self._rows = [day for day, _ in listed], [row for _, row in listed]

    def between(self, first_day: date, last_day: date) -> list[Row]:
        return self._rows[bisect_left(self._days, first_day) : bisect_right(self._days, last_day)]


class Book:
    def __init__(self, content: ReportContent) -> None:
        if content.result.trace is None:
            raise ValueError("a workbook takes its parameters from the result's trace, and this has none")
        if any(each.formula and not each.expression for each in content.result.trace.equations.values()):
            raise BadInputError(
                "the calculation service is of an earlier release, and gives no formulas for a workbook; "
                "tell the server's operator to upgrade it, and ask for the report again"
            )
        self.content = content
        self.project = content.dossier.project
        self.trace = content.result.trace
        self.parameters = Parameters(self.trace, self.project.gwp)
        #: In the order in which they were begun.
        self.sheets: dict[Layout, Sheet] = {}
        self._in_order: dict[type, list[Taken[Any]]] = {}
        self._first_rows: dict[tuple[UUID, int], Row] = {}

    def add(self, layout: Layout, /, **given: Any) -> Row:
        """A name that is neither a column nor given is the parameter of that name at the row's place."""
        if layout not in self.sheets:
            self.sheets[layout] = Sheet(layout, self.trace.equations, self.parameters.find)
        return self.sheets[layout].add(**given)

    def taken(self, model: type[R], first_day: date = date.min, last_day: date = date.max) -> list[Taken[R]]:
        """The readings of these days, in order of time."""
        if model not in self._in_order:
            readings = (each for each in self.content.dossier.readings if type(each) is model)
            self._in_order[model] = sorted(
                map(self.timed, readings), key=lambda one: (one.at, one.reading.id)
            )
        ordered, day = self._in_order[model], attrgetter("day")
        return ordered[bisect_left(ordered, first_day, key=day) : bisect_right(ordered, last_day, key=day)]

    def timed(self, reading: _AnyOne) -> Taken[_AnyOne]:
        if isinstance(reading, TimedReading):
            at = self.project.local_time(reading.taken_at)
        else:
            at = datetime.combine(reading.day(self.project), time.min)
        return Taken(at, reading)

    def add_reading(self, layout: Layout, taken: Taken[AnyReading], point: int = 0, /, **given: Any) -> Row:
        """A row with the reading's own values. `point` picks from the lists of a series.

        A reading that counts twice, as in a campaign that runs into the project, has its values only once.
        """
        reading = taken.reading
        fields = vars(reading) | {"id": str(reading.id), "taken_at": taken.at}
        first = self._first_rows.get((reading.id, point))
        recorded = {}
        for name, heading in layout.headings.items():
            value = None if heading.meaning else fields.get(_FIELD_OF_COLUMN.get(name, name))
            if type(value) is list:
                value = value[point]
            if value is not None:
                recorded[name] = first[name] if first and type(value) is float else value
        row = self.add(layout, **recorded | given)
        self._first_rows.setdefault((reading.id, point), row)
        return row
