"""Values that are far from the last few at the same place."""

from collections import defaultdict
from typing import Any

from pydantic_core import from_json, to_json

from fluxledger_capture.readings.thresholds import THRESHOLDS

#: With more than one, the reading after a spike is not taken for an outlier too.
_REMEMBERED = 3

_JUMPS: dict[str, list[tuple[str, float, float]]] = defaultdict(list)
for _jump in THRESHOLDS.jumps:
    _JUMPS[_jump.kind].append((_jump.field, _jump.by, _jump.factor))


class RecentValues:
    """By kind and place (a well, a zone, a fuel, or the whole site), then by field, newest first."""

    def __init__(self, stored_json: str) -> None:
        self._places: dict[str, dict[str, list[float]]] = from_json(stored_json)

    def to_json(self) -> str:
        return to_json(self._places).decode()

    def add(self, kind: str, place: str, values: dict[str, Any]) -> bool:
        """Remember a reading's values, and give whether any is far from all those before it."""
        if kind not in _JUMPS:
            return False
        fields = self._places.setdefault(f"{kind}/{place}", {})
        is_outlier = False
        for field, by, factor in _JUMPS[kind]:
            value = values[field]
            if value is None:
                continue
            earlier = fields.get(field)
            if earlier is None:
                fields[field] = [value]
                continue
            # Most values are near the last one, and that is quick to see.
            if abs(value - earlier[0]) > by and all(_is_far(value, other, by, factor) for other in earlier):
                is_outlier = True
            earlier.insert(0, value)
            del earlier[_REMEMBERED:]
        return is_outlier


def _is_far(value: float, other: float, by: float, factor: float) -> bool:
    return abs(value - other) > by and max(value, other) > factor * min(value, other)
