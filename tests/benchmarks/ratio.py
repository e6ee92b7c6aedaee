"""What a benchmark gives: two things measured side by side in one run."""

import statistics
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Ratio:
    """`measured / beside`, against a target. For a plain limit, such as a size, `beside` is that limit."""

    name: str
    measured: float
    beside: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def value(self):
        return self.measured / self.beside

    @property
    def holds(self):
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


def median_seconds(*works, rounds=5, clock=time.perf_counter):
    """Each work's median time. They take turns, so that a busy moment slows them alike."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            began = clock()
            work()
            taken.append(clock() - began)
    return [statistics.median(taken) for taken in times]
