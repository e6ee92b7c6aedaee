"""Values that are outside their range, or far from the last few at the same place."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any

from pydantic_core import from_json, to_json

from fluxledger_capture.readings.thresholds import THRESHOLDS
from fluxledger_schemas.field import Fall, Jump
from fluxledger_schemas.plausible import RANGES_BY_KIND

#: With more than one, the reading after a spike is not taken for an outlier too.
_REMEMBERED = 3

#: A value for each of a kind's jumps, in their order.
_Values = Sequence[float | None]
#: A value's place among them, its jump's `by`, its fall's `factor` (0 for none), the jump and the fall.
_Limit = tuple[int, float, float, Jump, Fall | None]

# Plain tuples, since every reading passes here and a model's attributes are slow to read.
_ENDS = {
    kind: [(each.field, each.low, each.high, each.per, each) for each in ranges]
    for kind, ranges in RANGES_BY_KIND.items()
}


def is_out_of_range(kind: str, reading: dict[str, Any]) -> bool:
    for field, low, high, per, plausible in _ENDS[kind]:
        value = reading[field]
        if value is None or (type(value) is float and low <= value <= high and not per):
            continue
        if (judged := plausible.value_in(reading)) is not None and not plausible.holds(judged):
            return True
    return False


def _watch(kind: str) -> tuple[Callable[[dict[str, Any]], _Values], list[_Limit]]:
    """How to get a reading's values, and each one's limits."""
    jumps = [jump for jump in THRESHOLDS.jumps if jump.kind == kind]
    get = itemgetter(*[jump.field for jump in jumps])
    falls = {fall.field: fall for fall in THRESHOLDS.falls if fall.kind == kind}
    limits = [
        (at, jump.by, fall.factor if (fall := falls.get(jump.field)) else 0, jump, fall)
        for at, jump in enumerate(jumps)
    ]
    return get if len(jumps) > 1 else lambda reading: [get(reading)], limits


_WATCHED = {jump.kind: _watch(jump.kind) for jump in THRESHOLDS.jumps}


class RecentValues:
    """The last readings of each kind and place (a well, a zone, a fuel, or the site), newest first."""

    def __init__(self, stored_json: str) -> None:
        self._places: dict[str, list[_Values]] = from_json(stored_json)

    def to_json(self) -> str:
        return to_json(self._places).decode()

    def knows(self, kind: str, place: str) -> bool:
        return f"{kind}/{place}" in self._places

    def add(self, kind: str, place: str, reading: dict[str, Any]) -> bool:
        """Remember a reading's values, and give whether any is far from all those before it."""
        if kind not in _WATCHED:
            return False
        values_of, limits = _WATCHED[kind]
        values, known = values_of(reading), self._places.setdefault(f"{kind}/{place}", [])
        is_outlier = False
        # A release with other jumps finds values of another length here, and starts afresh.
        if known and len(lasts := known[0]) == len(values):
            for at, by, fall_factor, jump, fall in limits:
                value, last = values[at], lasts[at]
                if value is None or last is None:
                    continue
                # Most values are near the last one, and that is quick to see.
                if abs(value - last) > by or (fall_factor and value * fall_factor < last):
                    others = [each[at] for each in known if len(each) == len(values)]
                    is_outlier |= all(other is None or _is_far(value, other, jump, fall) for other in others)
        known.insert(0, values)
        del known[_REMEMBERED:]
        return is_outlier


def _is_far(value: float, other: float, jump: Jump, fall: Fall | None) -> bool:
    if fall and fall.holds(value, other):
        return True
    return abs(value - other) > jump.by and max(value, other) > jump.factor * min(value, other)
