"""The recorder. It calls each equation itself, so a figure's explanation can't drift from its number."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import chain
from math import isfinite
from typing import Any, ParamSpec, TypedDict, Unpack
from uuid import UUID

from fluxledger_calculation.equations.notation import Cited, Equation, Symbols, stated
from fluxledger_schemas import trace
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.trace import Figure, Parameter, Place, Ruling, Trace, Variable

P = ParamSpec("P")

_NUMBER = (float, int)
_PLAIN = {float}
#: What `Place(**where)` ends in, which is quicker.
_place_of = Place.__pydantic_validator__.validate_python


class Where(TypedDict, total=False):
    """The parts of a `Place`."""

    zone: str | None
    well: str | None
    point: str | None
    instrument: str | None
    gas: str | None
    item: str | None
    quarter: str | None
    month: str | None
    year: int | None
    project_year: int | None
    first_day: date | None
    last_day: date | None


class _Traced(float):
    """A number that knows its figure. Arithmetic on it gives a plain float: use an equation instead."""

    __slots__ = ("figure_id",)
    figure_id: str


class _Pages:
    """What all the views of one recorder write to."""

    def __init__(self) -> None:
        self.equations: dict[str, Equation[...]] = {}
        self.sources: dict[str, trace.Equation] = {}
        self.figures: dict[str, Figure] = {}
        self.given: dict[tuple[str, str, float, str], float] = {}
        self.parameters: list[Parameter] = []
        self.rulings: dict[str, Ruling] = {}

    def note(self, equation: Equation[...]) -> None:
        if self.equations.setdefault(equation.key, equation) is not equation:
            raise TypeError(f"two equations have the key '{equation.key}'")


class Recorder:
    """`record(equation, *inputs)` gives the value. An input that came from a recorder becomes a parent.

    `record.at(...)` is a view of the same trace for a narrower place, and `record.using(ids)` one whose
    figures name those readings.
    """

    __slots__ = ("_name", "_pages", "_place", "_readings", "_where")

    def __init__(self, *, enabled: bool = True) -> None:
        self._pages = _Pages() if enabled else None
        self._where: Where = {}
        self._place = Place()
        self._name = ""
        self._readings: Sequence[UUID] = ()

    @property
    def enabled(self) -> bool:
        return self._pages is not None

    @property
    def figures(self) -> Iterable[Figure]:
        """Those recorded so far, at any place."""
        return self._pages.figures.values() if self._pages else ()

    @property
    def parameters(self) -> list[Parameter]:
        """The trace's own list, for a methodology to put in its document's order."""
        return self._pages.parameters if self._pages else []

    def at(self, **where: Unpack[Where]) -> "Recorder":
        if self._pages is None:
            return self
        view = Recorder.__new__(Recorder)
        view._pages, view._where, view._readings = self._pages, self._where | where, ()
        view._place = _place_of(view._where)
        view._name = "".join([f"/{part}" for part in view._where.values() if part is not None])
        return view

    def using(self, readings: Sequence[UUID]) -> "Recorder":
        if self._pages is None:
            return self
        view = Recorder.__new__(Recorder)
        view._pages, view._where, view._place, view._name = self._pages, self._where, self._place, self._name
        view._readings = readings
        return view

    def __call__(self, equation: Equation[P], /, *args: P.args, **kwargs: P.kwargs) -> float:
        value = equation.function(*args, **kwargs)
        if self._pages is None:
            return float(value)
        if self._pages.equations.get(equation.key) is not equation:
            self._pages.note(equation)
        terms = zip(equation.terms, args)  # noqa: B905  (a keyword makes it slower)
        return self._add(self._pages, equation.key, value, chain(terms, kwargs.items()) if kwargs else terms)

    def given(self, cited: Cited) -> float:
        """A given value, which becomes a figure and a parameter the first time it is used at this place."""
        pages = self._pages
        if pages is None:
            return cited.value
        identity = (cited.name, self._name, cited.value, cited.source)
        if identity not in pages.given:
            described = trace.Equation(result=cited.variable, formula="", reference=cited.source)
            key, number = cited.name, 1
            while pages.sources.setdefault(key, described) != described:
                number += 1
                key = f"{cited.name}.{number}"
            pages.given[identity] = self._add(pages, key, cited.value, ())
            self.parameter(cited.name, cited.variable, cited.value, cited.source, is_default=cited.is_default)
        return pages.given[identity]

    def parameter(
        self,
        name: str,
        variable: Variable,
        value: float | str,
        source: str,
        *,
        is_default: bool = False,
        frequency: str | None = None,
        equipment: Sequence[str] = (),
    ) -> None:
        """A row of the report's data and parameters. One with a `frequency` is a monitored one."""
        if self._pages is not None:
            self._pages.parameters.append(
                Parameter(
                    name=name,
                    variable=variable,
                    value=value,
                    source=source,
                    monitored=frequency is not None,
                    is_default=is_default,
                    frequency=frequency,
                    equipment=list(equipment),
                    place=self._place,
                )
            )

    def rule(self, *rulings: Ruling) -> None:
        """Notes that these rulings bear on the result."""
        if self._pages is not None:
            self._pages.rulings.update((ruling.code, ruling) for ruling in rulings)

    def finish(self, roots: dict[str, float], symbols: Symbols, *, unused: bool = True) -> Trace | None:
        """The trace in a methodology's `symbols`. `roots` gives, by result key, a value that was recorded.

        The `unused` equations come along for the workbook, where a changed cell may take another branch.
        """
        pages = self._pages
        if pages is None:
            return None
        for equation in symbols.equations() if unused else ():
            pages.note(equation)
        given = {
            key: each.model_copy(update={"result": symbols.restated(key.partition(".")[0], each.result)})
            for key, each in pages.sources.items()
        }
        return Trace.model_construct(
            equations={key: stated(each, symbols) for key, each in pages.equations.items()} | given,
            figures=list(pages.figures.values()),
            roots={key: value.figure_id for key, value in roots.items() if isinstance(value, _Traced)},
            parameters=[
                each
                if each.is_listed
                else each.model_copy(update={"variable": symbols.restated(each.name, each.variable)})
                for each in pages.parameters
            ],
            rulings=list(pages.rulings.values()),
        )

    def _add(self, pages: _Pages, key: str, value: float, terms: Iterable[tuple[str, Any]]) -> float:
        figure_id = stem = key + self._name
        number = 1
        while figure_id in pages.figures:
            number += 1
            figure_id = f"{stem}/{number}"
        if not isfinite(value):
            raise BadInputError(f"{figure_id} works out as {value}; check the values that it comes from")
        inputs: dict[str, float | list[float]] = {}
        parents = {}
        for name, given in terms:
            if type(given) is _Traced:
                inputs[name], parents[name] = float(given), [given.figure_id]
            elif isinstance(given, _NUMBER):
                inputs[name] = float(given)
            elif _PLAIN.issuperset(map(type, given)):
                inputs[name] = [*given]
            else:
                inputs[name] = list(map(float, given))
                if traced_ids := [each.figure_id for each in given if type(each) is _Traced]:
                    parents[name] = traced_ids
        pages.figures[figure_id] = Figure(
            figure_id, key, float(value), inputs, parents, [*self._readings], self._place
        )
        traced = _Traced(value)
        traced.figure_id = figure_id
        return traced
