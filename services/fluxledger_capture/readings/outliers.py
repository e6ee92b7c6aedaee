"""Values that are far from the last few at the same place."""

from collections.abc import Sequence
from typing import Any

from pydantic_core import from_json, to_json

from fluxledger_capture.readings.thresholds import THRESHOLDS

#: With more than one, the reading after a spike is not taken for an outlier too.
_REMEMBERED = 3

_JUMPS = {
    kind: [(jump.field, jump.by, jump.factor) for jump in THRESHOLDS.jumps if jump.kind == kind]
    for kind in {jump.kind for jump in THRESHOLDS.jumps}
}

#: A value for each of a kind's jumps, in their order.
_Values = Sequence[float | None]


class RecentValues:
    """The last readings of each kind and place (a well, a zone, a fuel, or the site), newest first."""

    def __init__(self, stored_json: str) -> None:
        self._places: dict[str, list[_Values]] = from_json(stored_json)

    def to_json(self) -> str:
        return to_json(self._places).decode()

    def add(self, kind: str, place: str, reading: dict[str, Any]) -> bool:
        """Remember a reading's values, and give whether any is far from all those before it."""
        jumps = _JUMPS.get(kind)
        if jumps is None:
            return False
        key = f"{kind}/{place}"
        earlier = self._places.get(key, [])
        values = [reading[field] for field, _, _ in jumps]
        self._places[key] = [values, *earlier[: _REMEMBERED - 1]]
        # A release with other jumps finds values of another length here, and starts afresh.
        if not earlier or len(earlier[0]) != len(values):
            return False
        for at, (_, by, factor) in enumerate(jumps):
            value, last = values[at], earlier[0][at]
            # Most values are near the last one, and that is quick to see.
            if value is None or last is None or -by <= value - last <= by:
                continue
            if all(
                _is_far(value, others[at], by, factor) for others in earlier if len(others) == len(values)
            ):
                return True
        return False


def _is_far(value: float, other: float | None, by: float, factor: float) -> bool:
    return other is None or (abs(value - other) > by and max(value, other) > factor * min(value, other))
