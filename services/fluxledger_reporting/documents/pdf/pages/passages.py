"""Steps that were worked out for the same places, and their one table of what went in and came out."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup, escape

from fluxledger_reporting.documents.pdf.pages import maths
from fluxledger_reporting.documents.pdf.pages.columns import (
    MOST_IN_KEY,
    Column,
    Line,
    Value,
    by_kind,
    columns_of,
    listed,
)
from fluxledger_reporting.documents.pdf.pages.formats import NONE
from fluxledger_reporting.documents.pdf.pages.steps import Step, Steps
from fluxledger_schemas.trace import Variable

#: How many digits would fill a table's line.
_WIDTH = 124
_WIDTH_OF_A_NAME = 8
#: The parts of a place that may have a column for each, in place of a row.
_KINDS = ("Zone", "Item")
_MOST_COLUMNS_OF_A_KIND = 3


class Entry(NamedTuple):
    """Of a key."""

    variable: Variable
    #: Where it is the same in every row, or in every row of a zone or a type.
    value: str = ""


class Table(NamedTuple):
    #: The parts of the places.
    heads: list[str]
    #: Each column's symbol and unit.
    columns: list[tuple[Markup, str]]
    rows: list[list[str]]

    def fits(self) -> bool:
        heads = [*map(len, self.heads), *(max(map(_width_of, each)) for each in self.columns)]
        lines = zip(heads, *(map(len, row) for row in self.rows), strict=True)
        return sum(max(widths) + 2 for widths in lines) <= _WIDTH


class Passage:
    def __init__(self, steps: list[Step], columns: dict[Step, tuple[list[Column], bool]]) -> None:
        self.steps = steps
        #: Those that take more readings, wells or points than a table can hold.
        self.from_readings = [step for step in steps if not step.is_fine and columns[step][1]]
        placed = [step for step in steps if step.grain and not step.is_fine]
        self.grain = max((step.grain for step in placed), key=len, default=())
        #: Those whose numbers are filled in, since one case needs no table.
        self.filled = [step for step in steps if not step.is_fine and not step.grain]
        own = _merged(each for step in reversed(placed) for each in columns[step][0])
        if len({line for each in own for line in each.values}) == 1:
            self.filled, own = [*self.filled, *placed], []
        self.tabulated = [step for step in placed if step not in self.filled]

        has_kinds = len(self.grain) > 1 and self.grain[-1] in _KINDS
        # The key could not tell two columns of one symbol apart.
        heads = Counter(each.head for each in own)
        by = self.grain if has_kinds else None
        self._columns = [_stated(each, by) if heads[each.head] == 1 else each for each in own]
        cut_short = (step for step in self.filled if maths.is_cut_short(step.equation, step.figures[0]))
        lists = (each for step in cut_short for each in columns[step][0] if each.stated or each.holds_lists())
        self._columns += [_stated(each, None) for each in lists]
        varying = [each for each in self._columns[: len(own)] if not each.stated]
        turned = _turned(varying, len(self.grain) - 1) if has_kinds else None
        across = _table(self.grain[:-1], turned) if turned else None
        is_mixed = any(step.grain != self.grain for step in placed)
        self.table = (
            across
            if across and (is_mixed or across.fits())
            else _table(self.grain, [] if is_mixed else varying)
        )
        self.fits = self.table.fits() and (across is not None or not is_mixed)

    def key(self) -> list[Entry]:
        variables = (
            v for each in self.steps for v in (each.equation.result, *each.equation.variables.values())
        )
        entries = []
        for variable in {(each.symbol, each.unit): each for each in variables}.values():
            stated = (each.stated for each in self._columns if each.variable.symbol == variable.symbol)
            entries += [Entry(variable, value) for value in dict.fromkeys(filter(None, stated)) or [""]]
        return entries

    def may_take(self, other: "Passage") -> bool:
        """Whether the other's places are the same but for a zone or a type, or this is only a total."""
        if not self.grain:
            return len(self.steps) == 1 and len(self.steps[0].equation.variables) == 1
        short, long = sorted((self.grain, other.grain), key=len)
        return short == long or (bool(short) and short == long[:-1] and long[-1] in _KINDS)


def passages(every: Steps, section: str) -> list[Passage]:
    """A step of single wells or points stands with the one that uses it, and only if it is numbered."""
    steps = [step for step in every.from_the_top(section) if step.equation.is_numbered or not step.is_fine]
    columns = {step: columns_of(step, every) for step in steps if not step.is_fine}

    def joined(parts: list[Passage], belong: Callable[[Passage, Passage], bool]) -> list[Passage]:
        found = parts[:1]
        for part in parts[1:]:
            both = Passage(found[-1].steps + part.steps, columns) if belong(found[-1], part) else None
            if both and (both.fits or not (part.grain and found[-1].grain)):
                found[-1] = both
            else:
                found.append(part)
        return found

    alone = [Passage([step], columns) for step in steps]
    alike = joined(alone, lambda one, other: one.grain == other.grain or other.steps[0].is_fine)
    return joined(alike, Passage.may_take)


def _merged(columns: Iterable[Column]) -> list[Column]:
    unique: list[Column] = []
    for new in columns:
        at, both = next(
            ((at, both) for at, each in enumerate(unique) if (both := each.merged(new))), (None, new)
        )
        if at is None:
            unique.append(new)
        else:
            unique[at] = both
    return unique


def _stated(column: Column, grain: tuple[str, ...] | None) -> Column:
    """An input needs no column if it is the same in each row, or depends only on the last part of `grain`."""
    unit, distinct = column.variable.unit, set(column.values.values())
    if column.is_result or column.stated or not column.variable.symbol:
        return column
    has_kinds = grain is not None and all(len(row) >= len(grain) for row, _ in column.values)
    pairs = [(row[-1][1], each) for (row, _), each in column.values.items() if has_kinds]
    # A value that only one zone or type has must say whose it is.
    if len(distinct) == 1 and len(dict(pairs)) != 1:
        return replace(column, stated=listed(distinct.pop(), unit) or NONE)
    is_by_kind = 0 < len(set(pairs)) == len(dict(pairs)) <= MOST_IN_KEY
    return replace(column, stated=by_kind(dict(pairs), unit)) if is_by_kind else column


def _turned(columns: list[Column], depth: int) -> list[Column] | None:
    """With a column for each zone or type, where a quantity differs between them. None if too many do."""
    turned, split = [], 0
    for column in columns:
        kinds: dict[str, dict[Line, Value]] = {}
        for (row, nth), value in column.values.items():
            kinds.setdefault(row[-1][1] if len(row) > depth else "", {})[row[:depth], nth] = value
        shared = {line: value for each in kinds.values() for line, value in each.items()}
        is_shared = len(kinds) > 1 and all(each.items() <= shared.items() for each in kinds.values())
        if (
            is_shared
            and ("" in kinds or not column.is_result)
            and sum(map(len, kinds.values())) > len(shared)
        ):
            kinds = {"": shared}
        split += any(kinds)
        turned += [
            replace(column, head=_over(column.head, kind), values=each)
            for kind, each in sorted(kinds.items())
        ]
    return _merged(turned) if split <= _MOST_COLUMNS_OF_A_KIND else None


def _over(head: Markup, kind: str) -> Markup:
    return Markup('{}<br><span class="kind">{}</span>').format(head, kind) if kind else head


def _table(grain: tuple[str, ...], columns: list[Column]) -> Table:
    lines = sorted(
        {line for each in columns for line in each.values},
        # So that year 10 comes after year 9.
        key=lambda line: ([(0 if head == "Item" else len(part), part) for head, part in line[0]], line[1]),
    )
    # A mean and its deviation share their power of ten.
    alike = [
        [each for each in columns if each.variable.unit == one.variable.unit != ""] or [one]
        for one in columns
    ]
    printed = [
        one.printed(lines, max(map(Column.largest, own))) for one, own in zip(columns, alike, strict=True)
    ]
    rows = [
        [part for _, part in row] + [cells[at] for _, cells in printed] for at, (row, _) in enumerate(lines)
    ]
    return Table(
        list(grain), [(each.head, unit) for each, (unit, _) in zip(columns, printed, strict=True)], rows
    )


def _width_of(head: str) -> int:
    """In digits. A subscript is small, and the name of a zone or a type below it wraps."""
    text, *below = escape(head).split("<br>")
    return max(len(text.striptags()) * (4 if "<sub>" in text else 5) // 5, _WIDTH_OF_A_NAME * len(below))
