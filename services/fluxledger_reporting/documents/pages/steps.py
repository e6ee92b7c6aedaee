"""The trace as the steps of a calculation: each equation once, with all the figures that it gave."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fluxledger_reporting.documents.pages.formats import place_parts
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.trace import Equation, Figure, Trace, Variable

#: Where `by_root` puts the figures that none of its roots rests on.
OTHERS = "others"

_MOST_INPUT_COLUMNS = 5


@dataclass(frozen=True)
class Step:
    equation: Equation
    figures: list[Figure]
    most_rows: int

    @property
    def example(self) -> Figure:
        """The one that is written out: the first that shows something, as a zero would not."""
        return next((figure for figure in self.figures if figure.value), self.figures[0])

    @property
    def is_tabulated(self) -> bool:
        """Figures of single wells, points or readings would make the pages grow with the readings."""
        place = self.example.place
        return 1 < len(self.figures) <= self.most_rows and place.well is None and place.point is None

    def places(self) -> list[str]:
        """The parts of a place that tell the figures apart."""
        parts = [place_parts(figure.place) for figure in self.figures]
        heads = dict.fromkeys(head for each in parts for head in each)
        return [head for head in heads if len({each.get(head) for each in parts}) > 1]

    def varying_inputs(self) -> dict[str, Variable]:
        """The inputs that the written-out figure does not already give for all."""
        first = self.figures[0].inputs
        names = [
            name
            for name in self.equation.variables
            if not isinstance(first[name], list)
            and any(each.inputs[name] != first[name] for each in self.figures)
        ]
        return {name: self.equation.variables[name] for name in names[:_MOST_INPUT_COLUMNS]}


def by_root(content: ReportContent, roots: Sequence[str]) -> dict[str, list[Step]]:
    """For each of the result's keys, the steps that lead to it and to none before it, in reading order."""
    trace = content.result.trace
    assert trace is not None
    left = {figure.id: figure for figure in trace.figures if trace.equations[figure.equation].formula}
    claimed = {root: _claim(left, trace.roots.get(root)) for root in roots} | {OTHERS: set(left)}
    most_rows = _most_rows(content)
    return {
        root: list(_steps(trace, [figure for figure in trace.figures if figure.id in ids], most_rows))
        for root, ids in claimed.items()
    }


def _claim(left: dict[str, Figure], root: str | None) -> set[str]:
    claimed, waiting = set(), [root or ""]
    while waiting:
        if figure := left.pop(waiting.pop(), None):
            claimed.add(figure.id)
            waiting += (parent for parents in figure.parents.values() for parent in parents)
    return claimed


def _steps(trace: Trace, figures: list[Figure], most_rows: int) -> Iterator[Step]:
    """Each equation follows those that it rests on, and one line of reasoning ends before the next begins."""
    key_of = {figure.id: figure.equation for figure in figures}
    by_equation: defaultdict[str, list[Figure]] = defaultdict(list)
    rests_on: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for figure in figures:
        by_equation[figure.equation].append(figure)
        parents = (key_of[p] for ids in figure.parents.values() for p in ids if p in key_of)
        rests_on[figure.equation].update(dict.fromkeys(parents))

    def visit(key: str) -> Iterator[Step]:
        if own := by_equation.pop(key, None):
            for parent in rests_on[key]:
                yield from visit(parent)
            yield Step(trace.equations[key], own, most_rows)

    used = {parent for key, parents in rests_on.items() for parent in parents if parent != key}
    for key in sorted(by_equation, key=lambda key: key in used):
        yield from visit(key)


def _most_rows(content: ReportContent) -> int:
    """Room for a row for each zone in each quarter, or for each year of an estimate."""
    result = content.result
    spans = len(result.years) if result.type != "reductions" else result.period.days // 91 + 4
    return max(24, spans * max(len(content.dossier.project.zones), 1))
