"""Two-sided 95% confidence bounds of a mean."""

from math import fsum, sqrt
from typing import Any, Literal

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values, student_t
from fluxledger_calculation.equations.notation import Symbols
from fluxledger_calculation.equations.recorder import Recorder

Side = Literal["lower", "upper"]

STUDENT_T = ("t", "", "Student's t, two-sided 95%, at n − 1 degrees of freedom")


def sample_mean(values: Values, samples: int) -> float:
    """The plain mean of a sample."""
    return fsum(values) / samples


def sample_deviation(values: Values, mean: float, samples: int) -> float:
    """How widely the values lie about their mean, with divisor n − 1."""
    return sqrt(fsum([(value - mean) ** 2 for value in values]) / (samples - 1))


def upper_bound(mean: float, t: float, deviation: float, samples: int) -> float:
    """The upper end of the 95% confidence interval of a mean."""
    return mean + t * deviation / sqrt(samples)


def lower_bound(mean: float, t: float, deviation: float, samples: int) -> float:
    """The lower end of the 95% confidence interval of a mean, for a quantity that can't be negative."""
    return max(0.0, mean - t * deviation / sqrt(samples))


def t_and_samples(run: Run[Any], taken: int, cause: Cause | None) -> tuple[float, int]:
    """A run for advice may suppose more samples than were taken, or none of the margin that `cause` names."""
    samples = taken + (run.more_samples(cause) if cause else 0)
    return student_t(samples) if cause is None or run.bears(cause) else 0.0, samples


class Bounds:
    """The equations of one quantity's bounds: `KEY_mean`, `KEY_deviation`, `KEY_lower` and `KEY_upper`."""

    def __init__(
        self,
        key: str,
        symbols: Symbols,
        term: str,
        references: str | tuple[str, str, str],
        *,
        of: str | None = None,
        samples: str = "n",
        t: str = "t",
        bound: str | None = None,
    ) -> None:
        """`references` are of the mean, the deviation and the bound. Their symbols are built on `of`.

        `bound` is the term of either bound, where a document has one symbol for both.
        """
        one = symbols[term]
        of = of or one.symbol
        of_mean, of_deviation, of_bound = [references] * 3 if isinstance(references, str) else references
        mean = (f"μ{of}", one.unit, f"{one.label}: mean")
        deviation = (f"σ{of}", one.unit, f"{one.label}: standard deviation")
        count = (samples, "", "Number of values")
        self._mean = symbols.equation(mean, of_mean, key=f"{key}_mean", values=term, samples=count)(
            sample_mean
        )
        self._deviation = symbols.equation(
            deviation, of_deviation, key=f"{key}_deviation", values=term, mean=mean, samples=count
        )(sample_deviation)
        self._bound = {
            side: symbols.equation(
                bound or (f"{of}^{{{side}}}", one.unit, f"{one.label}: {side} 95% bound"),
                of_bound,
                key=f"{key}_{side}",
                mean=mean,
                t=(t, *STUDENT_T[1:]),
                deviation=deviation,
                samples=count,
            )(function)
            for side, function in (("lower", lower_bound), ("upper", upper_bound))
        }

    def of(
        self, run: Run[Any], record: Recorder, side: Side, values: Values, cause: Cause | None = None
    ) -> float:
        """The bound of two or more values. `cause` names what the margin costs, for advice."""
        t, samples = t_and_samples(run, len(values), cause)
        centre = record(self._mean, values, len(values))
        deviation = record(self._deviation, values, centre, len(values))
        return record.using(())(self._bound[side], centre, t, deviation, samples)
