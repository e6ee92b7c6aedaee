"""The annex's worked cases: the fewest places that show each step which the tables can't hold."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from fluxledger_reporting.documents.pdf.pages import maths
from fluxledger_reporting.documents.pdf.pages.columns import listed
from fluxledger_reporting.documents.pdf.pages.passages import Entry
from fluxledger_reporting.documents.pdf.pages.steps import Row, Step, Steps
from fluxledger_schemas.trace import Figure

#: Of one equation in a case.
_MOST_FIGURES = 6
#: Of a list in a case's key.
_MOST_ITEMS = 30


@dataclass
class Case:
    """One well, point or sample, or the readings of one place."""

    place: Row
    #: How many readings it takes, which tells one kind from another. 0 for a well, a point or a sample.
    readings: int
    #: In the order of working.
    figures: dict[Step, list[Figure]] = field(default_factory=dict)

    def key(self) -> list[Entry]:
        """With the lists that a formula is too short to hold."""
        entries = []
        for step, (figure, *_) in self.figures.items():
            entries.append(Entry(step.equation.result))
            is_cut_short = maths.is_cut_short(step.equation, figure)
            for name, variable in step.equation.variables.items():
                given = figure.inputs[name]
                values = given if is_cut_short and isinstance(given, list) else []
                values = values[:1] if len(set(values)) == 1 else values
                entries.append(
                    Entry(variable, listed(values, variable.unit) if len(values) <= _MOST_ITEMS else "")
                )
        valued = [each.variable for each in entries if each.value]
        entries = [each for each in entries if each.value or each.variable not in valued]
        return [each for at, each in enumerate(entries) if each not in entries[:at]]


def cases(every: Steps, too_long: Collection[Step]) -> list[Case]:
    places: defaultdict[tuple[Row, int], dict[Step, list[Figure]]] = defaultdict(dict)
    for figure in every.figures.values():
        step = every.step_of.get(figure.id)
        if step and (step.is_fine or (step in too_long and _is_worth_working(step, figure))):
            places[_subject(every, step, figure)].setdefault(step, []).append(figure)
    chosen: list[Case] = []
    left = {_lesson(step) for each in places.values() for step in each}
    while left:
        offers = (
            Case(*subject, {step: own[:_MOST_FIGURES] for step, own in each.items() if _lesson(step) in left})
            for subject, each in places.items()
        )
        best = max((each for each in offers if each.figures), key=lambda each: _merit(each, chosen))
        left -= set(map(_lesson, best.figures))
        if wider := _wider(best, chosen):
            wider.figures = best.figures | wider.figures
        else:
            chosen.append(best)
    return sorted(chosen, key=lambda case: (bool(case.readings), "Well" not in dict(case.place)))


def _subject(every: Steps, step: Step, figure: Figure) -> tuple[Row, int]:
    """One sample's figures for each type of waste stay together."""
    place = tuple(part for part in every.row_of(figure) if not (step.is_fine and part[0] == "Item"))
    counts = (len(each) for each in figure.inputs.values() if isinstance(each, list) and not step.is_fine)
    return place + (("Gas", "N₂O"),) * (figure.place.gas == "n2o"), max(counts, default=0)


def _lesson(step: Step) -> str:
    """One standard deviation, say, shows how they all are worked."""
    return step.key if step.is_fine else step.equation.formula


def _figures_taken(figure: Figure) -> int:
    """In its longest list."""
    lists = (parents for name, parents in figure.parents.items() if isinstance(figure.inputs.get(name), list))
    return max(map(len, lists), default=0)


def _is_worth_working(step: Step, figure: Figure) -> bool:
    """Not if it only adds up, or takes more of other figures than could be followed."""
    formula = step.equation.formula
    return _figures_taken(figure) <= _MOST_ITEMS and maths.plain_sums(formula)[0] != [formula]


def _wider(case: Case, chosen: list[Case]) -> Case | None:
    """What a well has once, such as its pipe, goes with that well's readings."""
    return next((each for each in chosen if not case.readings and set(case.place) < set(each.place)), None)


def _merit(case: Case, chosen: list[Case]) -> tuple[int, ...]:
    figures = [each for own in case.figures.values() for each in own]
    is_in_the_documents_letters = not any(step.replaced for step in case.figures)
    is_from_readings = not case.readings or not any(map(_figures_taken, figures))
    return (
        is_in_the_documents_letters,
        is_from_readings,
        len(case.figures),
        _wider(case, chosen) is not None,
        all(each.value for each in figures),
        min(case.readings, _MOST_FIGURES),
    )
