"""Robust statistics: which levels of a series stand apart from those around them. Levels are logarithms."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

#: A normal distribution's standard deviation, over the median of its absolute deviations.
_SIGMAS_A_MAD = 1.4826
#: The usual level is the median of so many accepted ones, so it follows a trend and not a slip.
_REMEMBERED = 7
_FEWEST_STEPS = 10


def starts_of(labels: Indices) -> Indices:
    """Where each run of equal labels begins."""
    return np.flatnonzero(np.diff(labels, prepend=labels[0] - 1))


def medians(values: Floats, groups: Indices) -> Floats:
    """Of groups 0, 1, 2, ... Of two middle values the lower, so that it is never halfway to a slip."""
    sizes = np.bincount(groups)
    if len(sizes) == len(values):
        order = np.argsort(groups)
    else:
        # Twice as fast as `lexsort`, and as exact.
        ranks = np.empty(len(values), np.intp)
        ranks[np.argsort(values)] = np.arange(len(values))
        order = np.argsort(groups * len(values) + ranks)
    return values[order[np.cumsum(sizes) - sizes + (sizes - 1) // 2]]


def spread(deviations: Floats) -> float:
    """A standard deviation that a minority of wild values does not move."""
    return _SIGMAS_A_MAD * float(np.median(np.abs(deviations))) if len(deviations) else 0.0


def scatter(steps: Floats) -> float:
    """Of a series' levels, from the steps between neighbours: a trend or a run hardly adds to those."""
    return spread(steps) / np.sqrt(2) if len(steps) >= _FEWEST_STEPS else 0.0


def apart(
    levels: Sequence[float],
    least: Sequence[float],
    sound: Sequence[bool],
    trust_higher: Callable[[float, float], bool],
) -> Iterator[tuple[int, float]]:
    """The place of each level that is not `sound`, or is over its `least` from the usual; and the usual.

    It sets out from a level of the majority, to both ends. Where no two thirds agree, `trust_higher` chooses
    between a low level and a high one.
    """
    ranked = sorted((at for at, holds in enumerate(sound) if holds), key=levels.__getitem__)
    third = len(ranked) // 3
    low, anchor, high = ranked[third], ranked[len(ranked) // 2], ranked[-1 - third]
    if levels[high] - levels[low] > least[anchor]:
        anchor = high if trust_higher(levels[low], levels[high]) else low
    for way in (range(anchor + 1, len(levels)), range(anchor - 1, -1, -1)):
        accepted = deque([levels[anchor]] * 2, maxlen=_REMEMBERED)
        last_off = 0.0
        for at in way:
            usual = median(accepted)
            off = levels[at] - usual
            # Within a run, a level that is nearer to the run than to the usual belongs to it.
            if not sound[at] or abs(off) > least[at] or abs(off - last_off) < min(abs(off), least[at] / 2):
                last_off = off if abs(off) > least[at] else last_off
                yield at, usual
            else:
                last_off = 0.0
                accepted.append(levels[at])
