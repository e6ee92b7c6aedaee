"""The statistics that an equation may call, beside Python's own arithmetic. A spreadsheet has each."""

from collections.abc import Sequence
from functools import cache
from math import fsum
from operator import mul

from scipy.special import stdtrit

#: One value for each of several readings, wells or years.
Values = Sequence[float]


def mean(values: Values) -> float:
    """Summed exactly, so that the order of the values can't change the last digit."""
    return fsum(values) / len(values)


@cache
def student_t(samples: int) -> float:
    """The 0.975 quantile of Student's t, at `samples` − 1 degrees of freedom."""
    return float(stdtrit(samples - 1, 0.975))


def slope(xs: Values, ys: Values) -> float:
    """Of the least-squares line."""
    dx, dy = _centred(xs), _centred(ys)
    return _dot(dx, dy) / _dot(dx, dx)


def r_squared(xs: Values, ys: Values) -> float:
    """Of the least-squares line. A flat series shows no line, and has 0."""
    dx, dy = _centred(xs), _centred(ys)
    spread = _dot(dx, dx) * _dot(dy, dy)
    return min(1.0, _dot(dx, dy) ** 2 / spread) if spread and min(ys) < max(ys) else 0.0


def _centred(values: Values) -> Values:
    centre = mean(values)
    return [value - centre for value in values]


def _dot(xs: Values, ys: Values) -> float:
    return fsum(map(mul, xs, ys))
