"""Values that are far from the last few at the same place."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any

from pydantic_core import from_json, to_json

from fluxledger_capture.readings.thresholds import THRESHOLDS

#: With more than one, the reading after a spike is not taken for an outlier too.
_REMEMBERED = 3

#: A value for each of a kind's jumps, in their order.
_Values = Sequence[float | None]


def _watch(kind: str) -> tuple[Callable[[dict[str, Any]], _Values], list[tuple[int, float, float]]]:
    """How to get a reading's values, and each one's place among them, `by` and `factor`."""
    jumps = [jump for jump in THRESHOLDS.jumps if jump.kind == kind]
    get = itemgetter(*[jump.field for jump in jumps])
    limits = [(at, jump.by, jump.factor) for at, jump in enumerate(jumps)]
    return get if len(jumps) > 1 else lambda reading: [get(reading)], limits


_WATCHED = {jump.kind: _watch(jump.kind) for jump in THRESHOLDS.jumps}


class RecentValues:
    """The last readings of each kind and place (a well, a zone, a fuel, or the site), newest first."""

    def __init__(self, stored_json: str) -> None:
        self._places: dict[str, list[_Values]] = from_json(stored_json)

    def to_json(self) -> str:
        return to_json(self._places).decode()

    def add(self, kind: str, place: str, reading: dict[str, Any]) -> bool:
        """Remember a reading's values, and give whether any is far from all those before it."""
        if kind not in _WATCHED:
            return False
        values_of, limits = _WATCHED[kind]
        values, known = values_of(reading), self._places.setdefault(f"{kind}/{place}", [])
        is_outlier = False
        # A release with other jumps finds values of another length here, and starts afresh.
        if known and len(lasts := known[0]) == len(values):
            for at, by, factor in limits:
                value, last = values[at], lasts[at]
                # Most values are near the last one, and that is quick to see.
                if value is not None and last is not None and abs(value - last) > by:
                    is_outlier |= _is_far_from_all(value, known, at, by, factor)
        known.insert(0, values)
        del known[_REMEMBERED:]
        return is_outlier


def _is_far_from_all(value: float, known: list[_Values], at: int, by: float, factor: float) -> bool:
    others = [values[at] for values in known if len(values) == len(known[0])]
    return all(
        other is None or (abs(value - other) > by and max(value, other) > factor * min(value, other))
        for other in others
    )
