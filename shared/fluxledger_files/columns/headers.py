"""What a header says: which field, and in which unit."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from fluxledger_files.columns.vocabulary import (
    DOUBTFUL_UNITS,
    FOREIGN_UNITS,
    IMPLIED_UNITS,
    USUAL_NAMES,
    WEAK_NAMES,
)
from fluxledger_files.tables import Field, Table
from fluxledger_files.values.dates import read_zone
from fluxledger_files.values.units import UNIT_SPELLINGS, converted, find_unit
from fluxledger_files.values.words import squashed, words_of

_LONGEST_HEADER = 200
_BRACKETED = re.compile(r"(.+?)\s*[(\[（](.*)[)\]）]\W*")
_ZONE_AT_END = re.compile(r"(.+?)[\s,_(\[]+((?:UTC|GMT).{0,7}?|[A-Z]\w+/[\w/]+)[)\]]?", re.IGNORECASE)
#: HOBO loggers add serial numbers to each header.
_SERIAL_NUMBERS = re.compile(r"\(LGR S/N:.*\)")
_TIME_PATTERN = re.compile(r"local( time)?|24 ?h|[dmyhst\W]+")
_WRITTEN_ORDERS = {"dmy": "day-first", "mdy": "month-first", "ymd": "year-first"}


class Rank(IntEnum):
    """Where two headers name one field, the lower rank is read."""

    BY_HAND = 0
    OWN_NAME = 1
    USUAL_NAME = 2
    WEAK = 3


class Meaning(NamedTuple):
    field: Field
    rank: Rank
    #: For a time, the zone of its clock.
    unit: str | None = None


@lru_cache(maxsize=20_000)
def meaning_of(header: str, table: Table) -> Meaning | None:
    if not any(character.isalpha() for character in header) or len(header) > _LONGEST_HEADER:
        return None
    return min(_meanings(_SERIAL_NUMBERS.sub("", header).strip(), table), key=_preference, default=None)


def unit_in(header: str, field: Field) -> str | None:
    """The unit of a header that was mapped by hand: the one it names, or else the field's own."""
    header = _SERIAL_NUMBERS.sub("", header).strip()
    if field.is_time:
        return _without_zone(header)[1]
    if field.unit is None:
        return None
    endings = {unit for _, unit in _splits(words_of(header))}
    if endings & FOREIGN_UNITS:
        return None
    bracketed = _BRACKETED.fullmatch(header)
    for text in (bracketed[2], header) if bracketed else (header,):
        for _, unit in _splits(words_of(text)):
            if found := find_unit(unit, field.unit.quantity):
                return found.symbol
    # A single letter is as likely a label as a unit of something else: `Probe A`, `Probe C`.
    names_another = any(len(ending) > 1 for ending in endings & UNIT_SPELLINGS)
    is_doubtful = bracketed or names_another or set(words_of(header)) & set(DOUBTFUL_UNITS)
    return None if is_doubtful else field.unit.symbol


def written_order(header: str) -> str | None:
    """The order that a header like `Date (dd/mm/yyyy)` states."""
    pattern = re.search(r"\b([dmy])\1+[-/.]([dm])\2+[-/.]([dy])\3+\b", header.lower())
    return _WRITTEN_ORDERS.get("".join(pattern.groups())) if pattern else None


def _preference(meaning: Meaning) -> tuple[Rank, bool]:
    # "Time" is a time of day before it is seconds with no unit.
    return meaning.rank, meaning.field.type == "number"


def _meanings(header: str, table: Table) -> Iterator[Meaning]:
    names = _names(table)
    whole = squashed(header)
    bracketed = _BRACKETED.fullmatch(header)
    for field in table.open_fields:
        if whole == squashed(field.name):
            yield Meaning(field, Rank.OWN_NAME, field.symbol)
        elif field.unit and bracketed and squashed(bracketed[1]) == squashed(field.name):
            # Our name with a unit under it. If the two differ, neither can be trusted.
            stated = find_unit(bracketed[2], field.unit.quantity)
            agrees = stated is not None and converted(1.0, stated, field.unit) == 1
            yield Meaning(field, Rank.OWN_NAME, field.unit.symbol if agrees else None)
    for field, rank in names.get(whole, ()):
        unit = IMPLIED_UNITS.get(whole)
        yield Meaning(field, rank if unit or not field.unit else Rank.WEAK, unit)
    yield from _with_units(header, names)
    name, zone = _without_zone(header)
    yield from (Meaning(field, rank, zone) for field, rank in names.get(squashed(name), ()) if field.is_time)
    for field, rank in names.get(squashed(bracketed[1]), ()) if bracketed else ():
        if field.unit:
            yield Meaning(field, Rank.WEAK)
        elif bracketed and not field.is_time and squashed(bracketed[2]) in ("", "text", "id", "deg", "count"):
            yield Meaning(field, rank)


def _with_units(header: str, names: dict[str, list[tuple[Field, Rank]]]) -> Iterator[Meaning]:
    for name, unit in _splits(words_of(header)):
        for field, rank in names.get(name, ()):
            if field.unit and (found := find_unit(unit, field.unit.quantity)):
                yield Meaning(field, max(rank, Rank.USUAL_NAME), found.symbol)
            elif field.unit and unit in DOUBTFUL_UNITS:
                yield Meaning(field, Rank.WEAK)


def _splits(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each way to see a name and a unit in the words: `ch4 pct`, `weight in kg`, `pct ch4`."""
    for cut in range(len(words)):
        yield "".join(words[:cut]), "".join(words[cut:])
        if words[cut] == "in":
            yield "".join(words[:cut]), "".join(words[cut + 1 :])
    if len(words) > 1 and len(words[0]) > 2:
        yield "".join(words[1:]), words[0]


def _without_zone(header: str) -> tuple[str, str | None]:
    if (found := _ZONE_AT_END.fullmatch(header)) and read_zone(found[2]):
        return found[1], found[2]
    bracketed = _BRACKETED.fullmatch(header)
    return (bracketed[1] if bracketed and _TIME_PATTERN.fullmatch(bracketed[2].lower()) else header), None


@cache
def _names(table: Table) -> dict[str, list[tuple[Field, Rank]]]:
    names: dict[str, list[tuple[Field, Rank]]] = {}
    for field in table.open_fields:
        own = Rank.USUAL_NAME if field.unit else Rank.OWN_NAME
        names.setdefault(squashed(field.stem), []).append((field, own))
        for vocabulary, rank in ((USUAL_NAMES, Rank.USUAL_NAME), (WEAK_NAMES, Rank.WEAK)):
            for name in vocabulary.get(field.name, "").split():
                names.setdefault(name, []).append((field, rank))
    return names
