"""Two-sided 95% confidence bounds of a mean."""

from collections.abc import Sequence
from functools import cache
from math import fsum, sqrt
from typing import Any, Literal

from scipy.special import stdtrit

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.notation import Symbols, mean
from fluxledger_calculation.equations.recorder import Recorder

Side = Literal["lower", "upper"]


@cache
def student_t(samples: int) -> float:
    """The 0.975 quantile of Student's t, at `samples` − 1 degrees of freedom."""
    return float(stdtrit(samples - 1, 0.975))


def sample_deviation(values: Sequence[float]) -> float:
    """The standard deviation of two or more values, with divisor n − 1."""
    centre = mean(values)
    return sqrt(fsum([(value - centre) ** 2 for value in values]) / (len(values) - 1))


def upper_bound(mean: float, t: float, deviation: float, samples: int) -> float:
    """In the unit of the mean."""
    return mean + t * deviation / sqrt(samples)


def lower_bound(mean: float, t: float, deviation: float, samples: int) -> float:
    """In the unit of the mean, and never below zero."""
    return max(0.0, mean - t * deviation / sqrt(samples))


class Bounds:
    """The equations of one quantity's bounds: `KEY_mean`, `KEY_deviation`, `KEY_lower` and `KEY_upper`."""

    def __init__(self, key: str, symbols: Symbols, term: str, reference: str) -> None:
        one = symbols[term]
        self.symbols = own = symbols.extended(
            values=(one.symbol, one.unit, one.label),
            mean=(f"m({one.symbol})", one.unit, f"{one.label}: mean"),
            deviation=(f"s({one.symbol})", one.unit, f"{one.label}: standard deviation"),
            lower=(f"lower({one.symbol})", one.unit, f"{one.label}: lower 95% bound"),
            upper=(f"upper({one.symbol})", one.unit, f"{one.label}: upper 95% bound"),
            t=("t", "", "Student's t, two-sided 95%, at n − 1 degrees of freedom"),
            samples=("n", "", "Number of values"),
        )
        margin = r"[t] · \frac{[deviation]}{\sqrt{[samples]}}"
        self._mean = own.mean(f"{key}_mean", "mean", "values", reference)
        self._deviation = own.equation("[deviation] = stdev([values])", reference, key=f"{key}_deviation")(
            sample_deviation
        )
        self._bound = {
            "lower": own.equation(f"[lower] = max(0, [mean] − {margin})", reference, key=f"{key}_lower")(
                lower_bound
            ),
            "upper": own.equation(f"[upper] = [mean] + {margin}", reference, key=f"{key}_upper")(upper_bound),
        }

    def of(
        self, run: Run[Any], record: Recorder, side: Side, values: Sequence[float], cause: Cause | None = None
    ) -> float:
        """The bound of two or more values. `cause` names what the margin costs, for advice."""
        samples = len(values) + (run.more_samples(cause) if cause else 0)
        t = student_t(samples) if cause is None or run.bears(cause) else 0.0
        centre, deviation = record(self._mean, values), record(self._deviation, values)
        return self.about(record.using(()), side, centre, t, deviation, samples)

    def about(
        self, record: Recorder, side: Side, mean: float, t: float, deviation: float, samples: int
    ) -> float:
        """The bound, where the mean and the deviation have equations of their own."""
        return record(self._bound[side], mean, t, deviation, samples)
