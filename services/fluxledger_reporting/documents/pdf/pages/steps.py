"""The trace as the steps of a calculation, from the result down: each equation with the figures that it gave.

A report is made again from the trace that is attached to it, so nothing here may trust a trace to be whole.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter

from fluxledger_reporting.documents.pdf.pages.formats import place_parts
from fluxledger_schemas.trace import OWN_STEP, Equation, Figure, Place, Trace, Variable

#: The section of whatever the result rests on that no named root does.
RESULT = "result"
#: The section of the numbered equations that lie on no way to a root.
OTHERS = "others"

_SUBSCRIPT = re.compile(r"(?<=_\{)[^}]*")
#: By what is replaced, the letters in a subscript or a unit and then the words in a label.
_REPLACEMENTS = {
    "q": ("m", {"quarter": "month", "Quarter": "Month"}),
    "CH₄": ("N₂O", {"methane": "nitrous oxide", "Methane": "Nitrous oxide"}),
}

#: The parts of a place that are printed, each under its head.
Row = tuple[tuple[str, str], ...]


@dataclass(eq=False)
class Step:
    """One equation, at places of one kind."""

    key: str
    section: str
    #: In the symbols of those places.
    equation: Equation
    #: Which letters the places replace, and with what.
    replaced: dict[str, str]
    #: The heads of its places' parts.
    grain: tuple[str, ...]
    #: Whether each figure is of one well, point or sample, so that a table would grow with the readings.
    is_fine: bool
    figures: list[Figure] = field(default_factory=list)
    rests_on: dict["Step", None] = field(default_factory=dict)

    @property
    def own_words(self) -> str | None:
        """What it does, if it is no equation of a published document."""
        before, _, words = self.equation.reference.partition(": ")
        return words if before == OWN_STEP else None


class Steps:
    """A figure belongs to the first of the `roots` that rests on it."""

    def __init__(self, trace: Trace, roots: Sequence[str]) -> None:
        self.figures = {each.id: each for each in _worked_out(trace)}
        self.places = {each.id: each.place for each in trace.figures}
        slices = {(each.place.quarter, each.place.first_day, each.place.last_day) for each in trace.figures}
        quarters = [quarter for quarter, _, last_day in slices if quarter and last_day]
        self._slices_are_quarters = len(quarters) == len(set(quarters))

        sections: dict[str, str] = {}
        for root in roots:
            self._claim(sections, root, [trace.roots.get(root, "")])
        self._claim(sections, RESULT, list(trace.roots.values()))
        on_the_way = {self.figures[each].equation for each in sections}
        steps: dict[object, Step] = {}
        self.step_of: dict[str, Step] = {}
        for figure in sorted(self.figures.values(), key=lambda each: each.id not in sections):
            equation, place = trace.equations[figure.equation], figure.place
            is_wanted = equation.is_numbered and not (_is_fine(place) and figure.equation in on_the_way)
            if figure.id in sections or is_wanted:
                grain = tuple(head for head, _ in self.row_of(figure))
                kind = (figure.equation, grain, place.gas == "n2o", _is_fine(place))
                if kind not in steps:
                    section = sections.get(figure.id, OTHERS)
                    steps[kind] = Step(figure.equation, section, *_as_at(equation, place), grain, kind[-1])
                self.step_of[figure.id] = steps[kind]
        for figure in self.figures.values():
            if step := self.step_of.get(figure.id):
                step.figures.append(figure)
                below = (self.step_of.get(parent) for parent in _parents(figure))
                step.rests_on.update((each, None) for each in below if each and each is not step)
        self.all = list(steps.values())

    def row_of(self, figure: Figure) -> Row:
        """Where no quarter is cut in two, a slice is called by its quarter, and shares that quarter's row."""
        parts = place_parts(figure.place)
        if self._slices_are_quarters and figure.place.quarter and figure.place.last_day:
            parts = {"Quarter": figure.place.quarter} | parts | {"Days": ""}
        unsaid = ("Gas", "Project year") if "Quarter" in parts else ("Gas",)
        return tuple((head, part) for head, part in parts.items() if part and head not in unsaid)

    def from_the_top(self, section: str) -> list[Step]:
        """Each step comes before those that it rests on, and one line of reasoning ends before the next."""
        own = [step for step in self.all if step.section == section]
        users = {step: {user for user in own if step in user.rests_on} for step in own}
        try:
            TopologicalSorter(users).prepare()
        except CycleError:
            # As when a year's figure rests on that of the year before, by way of another equation.
            return own[::-1]
        ordered: list[Step] = []
        waiting = [step for step in own if not users[step]]
        waiting.sort(key=lambda step: not step.grain)
        while waiting:
            ordered.append(step := waiting.pop())
            # One that rests on no other, such as a quarter's length, joins the first table that has its rows.
            ready = [
                each
                for each in step.rests_on
                if each in users
                and each not in (*ordered, *waiting)
                and (users[each].issubset(ordered) or (each.grain == step.grain and not each.rests_on))
            ]
            waiting += sorted(ready, key=lambda each: (not each.is_fine, each.grain != step.grain))[::-1]
        return ordered

    def _claim(self, sections: dict[str, str], section: str, waiting: list[str]) -> None:
        while waiting:
            figure = self.figures.get(waiting.pop())
            if figure and figure.id not in sections:
                sections[figure.id] = section
                waiting += _parents(figure)


def _worked_out(trace: Trace) -> Iterator[Figure]:
    """Those with a formula, each with the inputs that its equation describes."""
    for figure in trace.figures:
        if (equation := trace.equations.get(figure.equation)) and equation.formula:
            if figure.inputs.keys() != equation.variables.keys():
                figure = replace(figure, inputs={n: figure.inputs.get(n, []) for n in equation.variables})
            yield figure


def _parents(figure: Figure) -> Iterable[str]:
    return (parent for parents in figure.parents.values() for parent in parents)


def _is_fine(place: Place) -> bool:
    return bool(place.well or place.point or (place.first_day and not place.last_day))


def _as_at(equation: Equation, place: Place) -> tuple[Equation, dict[str, str]]:
    """An equation that is stated for a quarter's methane serves for a month, and for nitrous oxide."""
    applies = {"q": place.month, "CH₄": place.gas == "n2o"}
    replaced = {old: new for old, (new, _) in _REPLACEMENTS.items() if applies[old]}
    for old in replaced:
        variables = {name: _restated(each, old) for name, each in equation.variables.items()}
        equation = equation.model_copy(
            update={"result": _restated(equation.result, old), "variables": variables}
        )
    return equation, replaced


def _restated(variable: Variable, old: str) -> Variable:
    new, words = _REPLACEMENTS[old]
    symbol = _SUBSCRIPT.sub(
        lambda found: ",".join(new if each == old else each for each in found[0].split(",")), variable.symbol
    )
    label = re.sub("|".join(words), lambda found: words[found[0]], variable.label)
    return Variable(
        symbol=symbol, unit=variable.unit if old == "q" else variable.unit.replace(old, new), label=label
    )
