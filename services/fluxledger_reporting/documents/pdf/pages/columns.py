"""What went into a step and what came out of it, at each of its places."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import floor, isfinite, log10, prod

from markupsafe import Markup

from fluxledger_reporting.documents.pdf.pages import maths
from fluxledger_reporting.documents.pdf.pages.formats import NONE, column, quantity, units, whole, words
from fluxledger_reporting.documents.pdf.pages.marks import symbol
from fluxledger_reporting.documents.pdf.pages.steps import Row, Step, Steps
from fluxledger_schemas.trace import Figure, Variable

#: The longest list that a cell holds, and that a key holds.
_MOST_IN_CELL, MOST_IN_KEY = 4, 12

#: A row, and which of a step's figures at that place it is. There is hardly ever a second.
Line = tuple[Row, int]
Value = tuple[float, ...]


@dataclass(frozen=True)
class Column:
    variable: Variable
    head: Markup
    values: dict[Line, Value]
    is_result: bool = False
    #: What the key says in its place, where that is the same for each row.
    stated: str = ""
    between: str = "; "

    def holds_lists(self) -> bool:
        return any(len(each) > 1 for each in self.values.values())

    def largest(self) -> float:
        return max((abs(x) for each in self.values.values() for x in each), default=0)

    def printed(self, lines: Sequence[Line], largest: float) -> tuple[str, list[str]]:
        """Its unit, with a power of ten if the `largest` value in that unit is tiny, and its cells."""
        unit, values = units(self.variable.unit), [x for each in self.values.values() for x in each]
        if 1e-99 < largest < 1e-3:
            power = 3 * floor((log10(largest) + 1) / 3)
            values = [each / 10**power for each in values]
            unit = Markup("10<sup>{}</sup> {}").format(whole(power), unit)
        texts = iter(column(values, self.variable.unit))
        cells = {
            line: Markup(self.between).join([next(texts) for _ in each]) for line, each in self.values.items()
        }
        return unit, [cells.get(line) or NONE for line in lines]

    def merged(self, other: "Column") -> "Column | None":
        """One step's result is often the next one's input, and stands once."""
        is_same = (self.head, self.variable.unit) == (other.head, other.variable.unit)
        if not is_same or any(self.values.get(line, each) != each for line, each in other.values.items()):
            return None
        if self.stated != other.stated:
            return None
        return replace(self, values=self.values | other.values, is_result=self.is_result or other.is_result)


def listed(values: Iterable[float], unit: str) -> Markup:
    return Markup("; ").join(quantity(each, unit) for each in values)


def by_kind(values: dict[str, Value], unit: str) -> Markup:
    """Such as "3 (A); 4 (B)"."""
    return Markup("; ").join(listed(each, unit) + f" ({kind})" for kind, each in sorted(values.items()))


def columns_of(step: Step, every: Steps) -> tuple[list[Column], bool]:
    """Its inputs and then its result; and whether it takes a list that is too long for the pages."""
    equation, seen = step.equation, Counter[Row]()
    figures: dict[Line, Figure] = {}
    for figure in step.figures:
        seen[row := every.row_of(figure)] += 1
        figures[row, seen[row]] = figure
    inputs = {n: {at: _value(each.inputs[n]) for at, each in figures.items()} for n in equation.variables}
    lists = {name for name in inputs if any(isinstance(each.inputs[name], list) for each in step.figures)}
    tabulated = {name for name in lists if _is_in_a_table(step, name, every)}
    stated = {name: text for name in lists if (text := _of_each_kind(step, name, every))}
    sums = _sums_worth_a_column(equation.formula, lists, inputs) if lists - stated.keys() else {}
    summed = {name for each in sums for name in maths.terms_of(each)}

    columns, is_too_long = [], False
    for name, values in inputs.items():
        variable = equation.variables[name]
        # A list of one number, many times over, is that number.
        shown = {
            line: each[:1] if len(set(each)) == 1 and len(lists) > 1 else each
            for line, each in values.items()
        }
        most = MOST_IN_KEY if len(set(shown.values())) == 1 else _MOST_IN_CELL
        if name in stated:
            columns.append(Column(variable, symbol(variable.symbol), {}, stated=stated[name]))
        elif name in summed or name in tabulated:
            continue
        elif max(map(len, shown.values())) <= most:
            columns.append(Column(variable, symbol(variable.symbol), shown))
        else:
            is_too_long = True
    if is_too_long:
        columns = [
            each for each in columns if each.stated or each.variable not in map(equation.variables.get, lists)
        ]
    for formula, totals in sums.items():
        first, *others = (equation.variables[name] for name in maths.terms_of(formula))
        unnamed = Variable(symbol="", unit="" if others else first.unit, label="")
        name = maths.terms_of(formula)[0]
        # A few figures of other rows are easier to find again than their sum.
        is_spelt = not others and name in tabulated and max(map(len, inputs[name].values())) < _MOST_IN_CELL
        values = {line: each or (0,) for line, each in inputs[name].items()} if is_spelt else totals
        columns.append(Column(unnamed, maths.in_symbols(equation, formula), values, between=" + "))
    results: dict[Line, Value] = {line: (each.value,) for line, each in figures.items()}
    return [*columns, Column(equation.result, symbol(equation.result.symbol), results, True)], is_too_long


def _value(given: float | list[float]) -> Value:
    return tuple(given) if isinstance(given, list) else (given,)


def _is_in_a_table(step: Step, name: str, every: Steps) -> bool:
    """Whether each item of this list is a figure that has a row of its own, or a parameter."""
    for figure in step.figures:
        below = [every.step_of.get(each) for each in figure.parents.get(name, [])]
        if sum(not (each and each.is_fine) for each in below) != len(_value(figure.inputs[name])):
            return False
    return True


def _of_each_kind(step: Step, name: str, every: Steps) -> str:
    """For a list that has one value for each zone or type, the same in every row: those, with their names."""
    found: dict[str, Value] = {}
    for figure in step.figures:
        values, places = (
            _value(figure.inputs[name]),
            [every.places.get(p) for p in figure.parents.get(name, [])],
        )
        if len(places) != len(values):
            return ""
        for value, place in zip(values, places, strict=True):
            is_coarse = place and not (
                place.well or place.point or place.quarter or place.month or place.year
            )
            kind = place and is_coarse and (place.zone or words(place.item or ""))
            if not kind or found.setdefault(kind, (value,)) != (value,):
                return ""
    return by_kind(found, step.equation.variables[name].unit) if len(found) <= MOST_IN_KEY else ""


def _sums_worth_a_column(
    formula: str, lists: set[str], inputs: dict[str, dict[Line, Value]]
) -> dict[str, dict[Line, Value]]:
    """By their formula, the sums that hold all of a step's lists, where it does more than to average them."""
    sums, outside = maths.plain_sums(formula)
    counts = [{line: (len(each),) for line, each in inputs[name].items()} for name in lists]
    if lists & set(outside) or all(inputs.get(name) in counts for name in outside):
        return {}
    totals: dict[str, dict[Line, Value]] = {}
    for each in sums:
        names = maths.terms_of(each)
        if not lists.issuperset(names):
            return {}
        items = {line: zip(*(inputs[n][line] for n in names), strict=False) for line in inputs[names[0]]}
        totals[each] = {line: (sum(map(prod, factors)),) for line, factors in items.items()}
    return totals if all(isfinite(x) for total in totals.values() for (x,) in total.values()) else {}
