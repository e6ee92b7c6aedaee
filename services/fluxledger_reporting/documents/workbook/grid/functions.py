"""The spreadsheet functions that formulas may call. Each is older than 2007, so every program has it."""

import math
import statistics
from collections.abc import Callable
from typing import Any

from scipy.special import stdtrit


def elementwise(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """An operator as a spreadsheet applies it: an empty cell is 0, and a range gives a range."""

    def applied(left: Any, right: Any) -> Any:
        if type(left) is list:
            rights = right if type(right) is list else [right] * len(left)
            return [function(a or 0, b or 0) for a, b in zip(left, rights, strict=True)]
        if type(right) is list:
            return [function(left or 0, b or 0) for b in right]
        return function(left or 0, right or 0)

    return applied


def _is_number(value: object) -> bool:
    return isinstance(value, float | int)


def _numbers(*operands: Any) -> list[float]:
    """Empty cells and text are passed over."""
    values = (value for each in operands for value in (each if type(each) is list else (each,)))
    return list(filter(_is_number, values))


def _pairs(ys: list[Any], xs: list[Any]) -> tuple[list[float], list[float]]:
    pairs = [(x, y) for x, y in zip(xs, ys, strict=True) if _is_number(x) and _is_number(y)]
    return [x for x, _ in pairs], [y for _, y in pairs]


def _co_moment(xs: list[float], ys: list[float]) -> float:
    x_mean, y_mean = statistics.fmean(xs), statistics.fmean(ys)
    return math.fsum((x - x_mean) * (y - y_mean) for x, y in zip(xs, ys, strict=True))


def _r_squared(xs: list[float], ys: list[float]) -> float:
    """With no square root, whose rounding could carry an exact 0.8 over the limit of a weak fit."""
    spread = _co_moment(xs, xs) * _co_moment(ys, ys)
    return _co_moment(xs, ys) ** 2 / spread if spread else 0.0


def _rounded(value: float, digits: int) -> float:
    """Halves go up, where Python's go to the even number."""
    whole = math.floor(value * 10.0**digits + 0.5)
    return whole / 10.0**digits if digits else whole


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "ABS": abs,
    "AND": lambda *tests: all(tests),
    "AVERAGE": lambda *operands: statistics.fmean(_numbers(*operands)),
    "COUNT": lambda *operands: len(_numbers(*operands)),
    "EXP": lambda power: list(map(math.exp, power)) if type(power) is list else math.exp(power),
    "INT": math.floor,
    "ISNUMBER": _is_number,
    "MAX": lambda *operands: max(_numbers(*operands), default=0),
    "MIN": lambda *operands: min(_numbers(*operands), default=0),
    "OR": lambda *tests: any(tests),
    "PI": lambda: math.pi,
    "ROUND": _rounded,
    "RSQ": lambda ys, xs: _r_squared(*_pairs(ys, xs)),
    "SLOPE": lambda ys, xs: statistics.linear_regression(*_pairs(ys, xs)).slope,
    "SQRT": math.sqrt,
    "SUM": lambda *operands: sum(_numbers(*operands)),
    "SUMPRODUCT": lambda products: math.fsum(_numbers(products)),
    "TINV": lambda two_sided, freedom: float(stdtrit(freedom, 1 - two_sided / 2)),
}
