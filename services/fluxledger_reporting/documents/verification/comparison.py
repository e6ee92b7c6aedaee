"""Compares what a report states with what is true, as JSON, and names each difference by its path."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

#: Two machines' libraries may differ in a float's last digits.
RELATIVE_TOLERANCE = 1e-9

#: Keys of prose, which a later release may word better. The numbers in it must still agree.
_PROSE = {"message", "title", "evidence"}
#: Names and references. Even their numbers may change, such as an equation's.
_WORDS = {"label", "symbol", "text", "source", "default_source", "reference", "frequency"}
#: The first of these that a list's items have tells them apart, whatever their order.
_NAMING_KEYS = ("id", "code", "name", "position")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


@dataclass
class Comparison:
    #: What the true side is called in a message, such as "recomputed".
    truth: str
    #: Whether the stated side may be an older release's, which lacks newer keys and words things its own way.
    lenient: bool = False
    differences: list[str] = field(default_factory=list)
    rewordings: list[str] = field(default_factory=list)
    omissions: list[str] = field(default_factory=list)

    def merge(self, stated: Any, true: Any, path: str = "") -> Any:
        """Gives what is stated, with the true value for each key that it lacks.

        The pages are made again from that, so leaving a key out can't make them print its default.
        """
        if stated == true:
            return stated
        if isinstance(stated, dict) and isinstance(true, dict):
            return self._merge_keys(stated, true, path)
        if isinstance(stated, list) and isinstance(true, list):
            return self._merge_items(stated, true, path)
        if not _are_close(stated, true, path):
            key = path.rpartition(".")[2]
            reworded = self.lenient and (key in _WORDS or (key in _PROSE and _same_numbers(stated, true)))
            (self.rewordings if reworded else self.differences).append(self._differs(path, stated, true))
        return stated

    def _differs(self, path: str, stated: Any, true: Any) -> str:
        return f"{path}: attached {_shown(stated)}, {self.truth} {_shown(true)}"

    def _merge_keys(self, stated: dict[str, Any], true: dict[str, Any], path: str) -> dict[str, Any]:
        merged = dict(true)
        for key, value in stated.items():
            merged[key] = self.merge(value, true.get(key), f"{path}.{key}".lstrip("."))
        if not self.lenient:
            self.omissions += [
                self._differs(f"{path}.{key}", None, true[key]) for key in true if key not in stated
            ]
        return merged

    def _merge_items(self, stated: list[Any], true: list[Any], path: str) -> list[Any]:
        key = next(
            (k for k in _NAMING_KEYS if all(isinstance(i, dict) and k in i for i in stated + true)), None
        )
        if key is None and len(stated) != len(true):
            self.differences.append(f"{path}: attached has {len(stated):,} items, {self.truth} {len(true):,}")
            return stated
        unmatched = _by_name(true, key)
        merged = [
            self.merge(item, unmatched.pop(name, None), f"{path}[{name}]")
            for name, item in _by_name(stated, key).items()
        ]
        self.omissions += [self._differs(f"{path}[{name}]", None, item) for name, item in unmatched.items()]
        return merged


def _by_name(items: list[Any], key: str | None) -> dict[str, Any]:
    seen: Counter[str] = Counter()
    named = {}
    for index, item in enumerate(items):
        name = str(item[key] if key else index)
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} #{seen[name]}"] = item
    return named


def _are_close(stated: Any, true: Any, path: str) -> bool:
    if not (isinstance(stated, float) and isinstance(true, float)):
        return False
    # Where large sums cancel, only noise is left: a gram of it in tonnes. Fluxes are as small as 1e-15.
    noise = 1e-6 if path.endswith("_tco2e") else 1e-21
    return math.isclose(stated, true, rel_tol=RELATIVE_TOLERANCE, abs_tol=noise)


def _same_numbers(stated: Any, true: Any) -> bool:
    return (
        isinstance(stated, str) and isinstance(true, str) and _NUMBER.findall(stated) == _NUMBER.findall(true)
    )


def _shown(value: Any) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:,.12g}"
    return f"{value!r:.250}"
