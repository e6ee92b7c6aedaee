"""One kind's readings as arrays, and one of their values with what has been found odd about it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import repeat
from math import copysign, log
from operator import attrgetter, sub
from typing import Any, NamedTuple

import numpy as np

from fluxledger_calculation.accounting.periods import SECONDS_A_DAY
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.tools.plausibility.levels import Floats, Indices
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip, amount, cause_of, runs_of, times
from fluxledger_schemas.plausible import COUNTED_RANGES, Range, Unit, likely_unit, unit_within
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import PLACE_NAMES, WEIGHINGS, AnyReading
from fluxledger_schemas.settling import Mend

USUAL, EXPECTED = "the usual", "an expected"
_CHUNK_READINGS = 250
_SMALLEST = 1e-30
_EPOCH = date(1970, 1, 1).toordinal()
#: Marks that are off by factors as alike as this are one slip.
_ALIKE = log(4)


def _within_reach(values: Floats) -> Floats:
    """So that no ratio of two of them overflows."""
    return np.asarray(np.sign(values) * np.maximum(np.abs(values), _SMALLEST))


class Table:
    """In order of time."""

    def __init__(self, project: ProjectBase, taken: list[Taken[Any]], as_listed: list[Any]) -> None:
        self.project, self.taken, self._as_listed = project, taken, as_listed
        self.readings = [each.reading for each in taken]
        self.kind: str = self.readings[0].kind
        self.fields = type(self.readings[0]).model_fields
        self.place_field = next((name for name in PLACE_NAMES if name in self.fields), None)
        self._net = "tonnes" if self.kind in WEIGHINGS else None
        since = map(sub, map(attrgetter("at"), taken), repeat(datetime.min))
        #: On the site's clocks. A day's number is its ordinal.
        self.seconds: Indices = (
            np.fromiter(map(timedelta.total_seconds, since), float).astype(np.intp) + SECONDS_A_DAY
        )
        self.days = self.seconds // SECONDS_A_DAY
        self._values: dict[str, Floats] = {}
        self._joint: dict[str, Indices] = {}

    def values(self, field: str) -> Floats:
        """NaN where it is absent; a series' highest."""
        if field not in self._values:
            self._read({field, *(each.field for each in COUNTED_RANGES[self.kind])} - self._values.keys())
        return self._values[field]

    def _read(self, fields: set[str]) -> None:
        """A few readings at a time, for all the fields, while they are in the processor's cache."""
        arrays = {field: np.full(len(self.readings), np.nan) for field in fields}
        for start in range(0, len(self.readings), _CHUNK_READINGS):
            chunk = self.readings[start : start + _CHUNK_READINGS]
            for field, array in arrays.items():
                own = list(map(attrgetter("net_t" if field == self._net else field), chunk))
                if self.kind == "chamber":
                    own = [
                        max(filter(None, each), default=0) if isinstance(each, list) else each for each in own
                    ]
                if own[0] is not None or own.count(None) < len(own):
                    array[start : start + len(own)] = own
        self._values |= {field: _within_reach(array) for field, array in arrays.items()}

    @cached_property
    def arrivals(self) -> Indices:
        """Each row's place in the dossier."""
        listed, own = (np.fromiter(map(id, each), np.intp) for each in (self._as_listed, self.readings))
        places = np.empty(len(own), np.intp)
        places[np.argsort(own)] = np.argsort(listed)
        return places

    @cached_property
    def months(self) -> Indices:
        return (self.days - _EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(np.intp)

    @cached_property
    def _labels(self) -> dict[str, Indices]:
        started = (self.days >= self.project.start.toordinal()).astype(np.intp)
        # A baseline campaign has a round each month, and the project one each quarter.
        rounds = np.where(started, self.months // 3 * 3 + 2, self.months) * 2 + started
        each = np.arange(len(self.days))
        labels = {"each": each, "day": self.days, "round": rounds, "phase": started}
        named = {"place": self.place_field, "zone": "zone" if "zone" in self.fields else None}
        for label, field in named.items():
            names = list(map(attrgetter(field), self.readings)) if field else [""] * len(each)
            numbers = {name: number for number, name in enumerate(sorted(set(names), key=str))}
            labels[label] = np.fromiter(map(numbers.__getitem__, names), np.intp, len(names))
        return {name: own - own.min() for name, own in labels.items()}

    def labels(self, names: str) -> Indices:
        """Equal for the readings that share all of these, such as "place round", and ordered by them."""
        if names not in self._joint:
            joint = np.zeros(len(self.days), np.intp)
            for own in map(self._labels.__getitem__, names.split()):
                joint = joint * (own.max() + 1) + own
            self._joint[names] = joint
        return self._joint[names]


class _Mark(NamedTuple):
    #: What was judged, such as its round's median, and what that should be near.
    value: float
    usual: float
    against: str


class Column:
    def __init__(self, table: Table, field: str, label: str, unit: str, values: Floats | None = None) -> None:
        """`values` stand in for the field's where they are in proportion to it, as kWh a day are to kWh."""
        self.table, self.field, self.label, self.unit = table, field, label, unit
        self.values = table.values(field) if values is None else _within_reach(values)
        self.range: Range | None = next(
            (each for each in COUNTED_RANGES[table.kind] if (each.field, each.label) == (field, label)), None
        )
        #: Those that no check has marked. A later check judges only these, and only against these.
        self.open = ~np.isnan(self.values)
        self._marks: dict[int, _Mark] = {}

    def mark(self, rows: Indices, value: float, usual: float, against: str = USUAL) -> None:
        """`against` names `usual`. Where that is only a guess, it says why, or is empty for a range."""
        self._marks |= dict.fromkeys(rows.tolist(), _Mark(value, usual, against))
        self.open[rows] = False

    def holds(self, values: Floats) -> Any:
        limits = self.range
        if limits is None:
            return np.ones(len(values), bool)
        return (values >= limits.low) & (values <= limits.high) | (values == 0) & limits.or_zero

    def mark_out_of_range(self) -> None:
        if self.range and len(odd := np.flatnonzero(self.open & ~self.holds(self.values))):
            self.open[odd] = False
            rest = self.values[self.open & (self.values != 0)]
            known = len(rest) > len(odd) / 4
            usual = float(np.median(rest)) if known else self.range.typical
            for row in odd:
                self.mark(np.array([row]), self.values[row], usual, USUAL if known else "")

    def slips(self) -> Iterator[ReadingSlip]:
        alike: dict[tuple[str, float], list[int]] = defaultdict(list)
        for row, mark in sorted(self._marks.items()):
            off = log(mark.value / mark.usual) if mark.value * mark.usual > 0 else -1e3
            # A meter's wrong reading makes the use on both sides of it odd, each by a factor of its own.
            off = copysign(1, off) if self.table.kind == "meter" else off
            near = (key for key in alike if key[0] == mark.against and key[1] * off > 0)
            alike[next((key for key in near if abs(key[1] - off) < _ALIKE), (mark.against, off))].append(row)
        for rows in alike.values():
            marks = {self.table.readings[row].id: self._marks[row] for row in rows}
            for run in runs_of(self.table.taken[row] for row in rows):
                yield self._slip(run, {each.reading.id: marks[each.reading.id] for each in run})

    def _slip(self, taken: list[Taken[Any]], marks: dict[Any, _Mark]) -> ReadingSlip:
        value, usual = (float(np.median([mark[at] for mark in marks.values()])) for at in (0, 1))
        against = next(iter(marks.values())).against
        is_level = len({each.value for each in marks.values()}) > 1 or len(taken) > 1
        sign = f"{self.label} is {'typically ' if is_level else ''}{amount(value, self.unit)}"
        if against not in (USUAL, EXPECTED):
            unit = unit_within(self.field, value, usual, None if against else self.range)
            sign += ", " + (against or f"which is too {'high' if value > usual else 'low'} to be likely")
        else:
            unit = likely_unit(self.field, value, usual)
            is_ratio = value * usual > 0 and self.unit != "°C"
            sign += (
                f", {times(value / usual) if is_ratio else 'against'} {against} {amount(usual, self.unit)}"
            )
        return ReadingSlip(
            taken=taken,
            field=self.field,
            sign=sign + cause_of(unit),
            mend=self._mend(unit),
            guess=lambda reading: self._at_usual(reading, marks[reading.id]),
        )

    def _mend(self, unit: Unit | None) -> Mend | None:
        if unit is None or self.table.kind == "meter":
            return None
        how: dict[str, Any] = {"unit": unit.symbol} if unit.symbol else {"factor": unit.factor}
        return Mend(readings=[], action="convert", field=self.field, **how)

    def _at_usual(self, reading: AnyReading, mark: _Mark) -> AnyReading | None:
        if reading.kind == "meter":
            return None
        if mark.value * mark.usual <= 0 or self.unit == "°C":
            return None if reading.kind == "chamber" else reading.model_copy(update={self.field: mark.usual})
        mend = Mend.model_construct(
            readings=[], action="convert", field=self.field, factor=mark.usual / mark.value
        )
        return reading.model_copy(update=mend.changes_to(reading))
