"""Which columns give each field, and how several become one value."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from statistics import fmean
from typing import Any

from fluxledger_files.columns.column import Column, Context, NameColumn
from fluxledger_files.columns.headers import Meaning, Rank
from fluxledger_files.columns.numbers import Bound, NumberColumn
from fluxledger_files.columns.times import TimeColumn
from fluxledger_files.columns.vocabulary import TELLING_WORDS
from fluxledger_files.faults import UnreadableError
from fluxledger_files.tables import Field, Table
from fluxledger_files.values.units import find_unit
from fluxledger_files.values.words import squashed, words_of

_COLUMNS = {"number": NumberColumn, "day": TimeColumn, "moment": TimeColumn, "name": NameColumn}
#: Columns of these quantities are parts of a whole. Of any other, they are repeats of one measurement.
_ADDED = ("mass", "energy", "volume", "area")
#: By table, the quantity of which an unread column may be one more part, and what would follow.
_PARTS = {
    "composition": ("mass", "a fraction of the sample, the others' shares are too high"),
    "fuel": ("volume", "more fuel, the project's emissions are too low"),
    "electricity": ("energy", "more electricity, the project's emissions are too low"),
}


def make_column(index: int, header: str, meaning: Meaning, context: Context) -> Column:
    return _COLUMNS.get(meaning.field.type, Column)(index, header, meaning, context)


def choose(candidates: Sequence[Column]) -> list[Column]:
    """Of the columns that name one field, those to read."""
    times = [column for column in candidates if isinstance(column, TimeColumn)]
    clocks = [column for column in times if column.has_clocks and not column.has_days]
    if not clocks or len(clocks) == len(times):
        return _best(candidates)
    (dated,) = _best([column for column in times if column not in clocks])
    if not isinstance(dated, TimeColumn) or dated.has_clocks or dated.field.type == "day":
        return [dated]
    (clock,) = _best(clocks)
    dated.clock_column = next(column for column in clocks if column is clock)
    return [dated, clock]


def _best(candidates: Sequence[Column]) -> list[Column]:
    rank = min(column.rank for column in candidates)
    best = [column for column in candidates if column.rank == rank]
    field = best[0].field
    if len(best) > 1 and (rank != Rank.BY_HAND or field.type not in ("number", "name", "text")):
        headers = " and ".join(f"'{column.header}'" for column in best)
        together = f", or map them all to it to {_joining(field)}" if field.type == "number" else ""
        raise UnreadableError(f"{headers} could each be {field.name}; choose one{together}", "columns")
    return best


def _joining(field: Field) -> str:
    return (
        "add them up"
        if field.name == "trips" or (field.unit and field.unit.quantity in _ADDED)
        else "take their mean"
    )


class FieldReader:
    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self.field = columns[0].field
        self.header = " + ".join(column.header for column in columns)
        self._first = columns[0]
        self._is_alone = len(columns) == 1
        self.alters = self.field.type == "number" and (self._first.alters or not self._is_alone)

    def read(self, cells: list[str]) -> Any:
        first = self._first
        if self._is_alone:
            return first.read(cells[first.index])
        if isinstance(first, TimeColumn):
            return first.read_with(cells[first.index], cells[self.columns[1].index])
        values = [value for column in self.columns if (value := column.read(cells[column.index])) is not None]
        if len(values) < 2:
            return next(iter(values), None)
        if self.field.type != "number":
            return " ".join(values)
        if any(isinstance(value, Bound) for value in values):
            raise UnreadableError("a value like <0.1 can't be joined with others; give one figure")
        joined = sum(values) if _joining(self.field) == "add them up" else fmean(values)
        return float(f"{joined:.15g}")

    def entered(self, cells: list[str]) -> str | None:
        if self._is_alone:
            return self._first.entered(cells[self._first.index])
        parts = [c.entered(cells[c.index]) or cells[c.index] for c in self.columns if cells[c.index]]
        return " + ".join(parts) if _joining(self.field) == "add them up" else f"mean of {'; '.join(parts)}"

    def how(self, column: Column) -> str:
        joined = not self._is_alone and self.field.type == "number"
        together = "added up" if _joining(self.field) == "add them up" else "averaged"
        return ", ".join(
            filter(None, [column.how(), f"{len(self.columns)} columns {together}" if joined else ""])
        )


def missing_fields(table: Table, found: set[str]) -> list[str]:
    missing = [field.name for field in table.fields.values() if field.required and field.name not in found]
    if table.one_of and found.isdisjoint(table.one_of):
        missing.append(" or ".join(table.one_of))
    return missing


def doubts_about_unread(headers: Sequence[str], table: Table, found: set[str]) -> Iterator[UnreadableError]:
    """An optional column with a typo in its header would otherwise be lost without a word."""
    absent = {squashed(field.name): field.name for field in table.open_fields if field.name not in found}
    quantity, consequence = _PARTS.get(table.name, ("", ""))
    for header in headers:
        words = words_of(header)
        likely = [absent[name] for name in get_close_matches("".join(words), absent, n=1, cutoff=0.8)]
        likely += [name for name in absent.values() if {*TELLING_WORDS.get(name, "").split()} & {*words}]
        if likely:
            yield UnreadableError(f"not read; is it {likely[0]}?", "columns", column=header)
        elif quantity and words and find_unit(words[-1], quantity) and {"total", "per"}.isdisjoint(words):
            yield UnreadableError(f"not read; if it is {consequence}", "columns", column=header)
        elif "".join(words) in ("timezone", "tz", "utcoffset"):
            yield UnreadableError("not read: times with no offset were taken to be the site's", column=header)
