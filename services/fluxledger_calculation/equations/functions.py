"""The statistics that an equation may call, beside Python's own arithmetic. A spreadsheet has each."""

from collections.abc import Sequence
from functools import cache
from math import fsum, sqrt

from scipy.special import stdtrit

#: One value for each of several readings, wells or years.
Values = Sequence[float]


def mean(values: Values) -> float:
    """Summed exactly, so that the order of the values can't change the last digit."""
    return fsum(values) / len(values)


def stdev(values: Values) -> float:
    """The standard deviation of two or more values, with divisor n − 1."""
    centre = mean(values)
    return sqrt(fsum([(value - centre) ** 2 for value in values]) / (len(values) - 1))


@cache
def student_t(samples: int) -> float:
    """The 0.975 quantile of Student's t, at `samples` − 1 degrees of freedom."""
    return float(stdtrit(samples - 1, 0.975))


def slope(xs: Values, ys: Values) -> float:
    """Of the least-squares line."""
    return _co_moment(xs, ys) / _co_moment(xs, xs)


def r_squared(xs: Values, ys: Values) -> float:
    """Of the least-squares line. A flat series shows no line, and has 0."""
    spread = _co_moment(xs, xs) * _co_moment(ys, ys)
    return min(1.0, _co_moment(xs, ys) ** 2 / spread) if spread and min(ys) < max(ys) else 0.0


def _co_moment(xs: Values, ys: Values) -> float:
    x_mean, y_mean = mean(xs), mean(ys)
    return fsum([(x - x_mean) * (y - y_mean) for x, y in zip(xs, ys, strict=True)])
