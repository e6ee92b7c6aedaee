"""The trace as the steps of a calculation: each equation once, with all the figures that it gave."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from fluxledger_reporting.documents.pdf.pages.formats import column, place_parts
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.trace import Equation, Figure, Place, Trace, Variable

#: Where `by_root` puts the figures that none of its roots rests on.
OTHERS = "others"

_MOST_COLUMNS = 7
_SIMPLE_FORMULA_CHARACTERS = 24


class Column(NamedTuple):
    variable: Variable
    values: tuple[float, ...]

    def cells(self) -> list[str]:
        return column(self.values, self.variable.unit)


@dataclass(frozen=True)
class Step:
    equation: Equation
    figures: list[Figure]
    #: The figure that is written out.
    example: Figure

    @property
    def is_simple(self) -> bool:
        """A sum or a mean of one quantity, which needs neither two lines nor a key."""
        return len(self.equation.variables) == 1 and len(self.equation.formula) < _SIMPLE_FORMULA_CHARACTERS

    @property
    def passes_through(self) -> bool:
        """A sum, or the greatest, of one value in every case. Its table would only repeat another."""
        lists = (given for each in self.figures for given in each.inputs.values())
        return self.is_simple and all(isinstance(given, list) and len(given) == 1 for given in lists)

    def columns(self) -> list[Column]:
        """The inputs that differ from the example's in some case, and then the result."""
        inputs = filter(None, map(self._input_column, self.equation.variables))
        result = Column(self.equation.result, tuple(each.value for each in self.figures))
        return [*(each for each in inputs if len(set(each.values)) > 1), result]

    def _input_column(self, name: str) -> Column | None:
        """A list has a column only where the formula takes its plain sum."""
        variable, given = self.equation.variables[name], [each.inputs[name] for each in self.figures]
        if isinstance(given[0], list):
            if f"Σ [{name}]" not in self.equation.formula or self.is_simple:
                return None
            variable = variable.model_copy(update={"symbol": f"Σ {variable.symbol}"})
        return Column(variable, tuple(fsum(each) if isinstance(each, list) else each for each in given))


@dataclass(frozen=True)
class Passage:
    """Steps that were worked out for the same places, and so can share one table."""

    steps: list[Step]
    #: None for a single case, and where a table would grow with the readings.
    places: list[Place] | None

    def columns(self) -> list[Column]:
        """One step's result is often the next one's input, and stands once."""
        unique: dict[object, Column] = {}
        for each in (each for step in self.steps for each in step.columns()):
            unique.setdefault((each.values, each.variable.unit), each)
        return list(unique.values())

    def place_columns(self) -> dict[str, list[str | None]]:
        """By its head, each part of a place that tells the rows apart, and always the zone."""
        rows = [place_parts(place) for place in self.places or ()]
        parts = {head: [each.get(head) for each in rows] for row in rows for head in row}
        return {head: cells for head, cells in parts.items() if len(set(cells)) > 1 or head == "Zone"}


def by_root(content: ReportContent, roots: Sequence[str]) -> dict[str, list[Passage]]:
    """For each of the result's keys, the steps that lead to it and to none before it, in reading order."""
    trace = content.result.trace
    assert trace is not None
    left = {figure.id: figure for figure in trace.figures if trace.equations[figure.equation].formula}
    claimed = {root: _claim(left, trace.roots.get(root)) for root in roots} | {OTHERS: set(left)}
    most_rows = _most_rows(content)
    return {
        root: _passages(_steps(trace, [figure for figure in trace.figures if figure.id in ids]), most_rows)
        for root, ids in claimed.items()
    }


def _parents(figure: Figure) -> Iterator[str]:
    return (parent for parents in figure.parents.values() for parent in parents)


def _claim(left: dict[str, Figure], root: str | None) -> set[str]:
    claimed, waiting = set(), [root or ""]
    while waiting:
        if figure := left.pop(waiting.pop(), None):
            claimed.add(figure.id)
            waiting += _parents(figure)
    return claimed


def _steps(trace: Trace, figures: list[Figure]) -> list[Step]:
    """The examples are chosen from the last step back, so that each one's answer is used further down."""
    steps, used = [], set[str]()
    for own in reversed(list(_in_reading_order(figures))):
        example = min(own, key=lambda figure: (figure.value == 0, figure.id not in used))
        used.update(_parents(example))
        steps.append(Step(trace.equations[example.equation], own, example))
    return steps[::-1]


def _in_reading_order(figures: list[Figure]) -> Iterator[list[Figure]]:
    """Each equation follows those that it rests on, and one line of reasoning ends before the next begins."""
    key_of = {figure.id: figure.equation for figure in figures}
    by_equation: defaultdict[str, list[Figure]] = defaultdict(list)
    rests_on: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for figure in figures:
        by_equation[figure.equation].append(figure)
        rests_on[figure.equation].update((key_of[p], None) for p in _parents(figure) if p in key_of)
    first_worked = list(by_equation)

    def visit(key: str) -> Iterator[list[Figure]]:
        if own := by_equation.pop(key, None):
            for parent in sorted(rests_on[key], key=first_worked.index):
                yield from visit(parent)
            yield own

    used = {parent for key, parents in rests_on.items() for parent in parents if parent != key}
    for key in sorted(by_equation, key=lambda key: key in used):
        yield from visit(key)


def _passages(steps: list[Step], most_rows: int) -> list[Passage]:
    passages: list[Passage] = []
    for step in steps:
        places = [figure.place for figure in step.figures]
        is_coarse = all(place.well is None and place.point is None for place in places)
        own = Passage([step], places if is_coarse and 1 < len(places) <= most_rows else None)
        if own.places and passages and passages[-1].places == places:
            joined = Passage([*passages[-1].steps, step], places)
            if len(joined.columns()) <= _MOST_COLUMNS:
                passages[-1] = joined
                continue
        passages.append(Passage([step], None) if step.passes_through else own)
    return passages


def _most_rows(content: ReportContent) -> int:
    """Room for a row for each zone in each quarter, or for each year of an estimate."""
    result = content.result
    spans = len(result.years) if result.type != "reductions" else result.period.days // 91 + 4
    return max(24, spans * max(len(content.dossier.project.zones), 1))
