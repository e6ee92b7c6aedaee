"""What slips are worth, from calculating again with them put right; and so which of them block."""

from collections.abc import Callable, Sequence
from functools import cache
from math import inf
from typing import Any, NamedTuple

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.plausibility.slips import Slip, mended
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Materiality

#: Each takes a run of its own, so a large dossier has fewer. The rest are priced together.
_FEWEST_SINGLY, _MOST_SINGLY, _BUDGET_READINGS = 4, 20, 400_000


class Worth(NamedTuple):
    """What slips are weighed in: reductions less any deficit, or the lower bound of a methane fraction."""

    of: Callable[[Dossier], float]
    in_tonnes: bool = True


class Priced(NamedTuple):
    slip: Slip
    #: What it adds to the result, with the others that were priced `together`. None where that is not known.
    gain: float | None
    together: int = 1
    blocks: bool = False


def priced(run: Run[Any], worth: Worth, slips: Sequence[Slip]) -> list[Priced]:
    """Each against the result with all open ones put right, so one that takes can't hide one that adds."""

    if not slips:
        return []

    @cache
    def without(*gone: Slip) -> float | None:
        try:
            return worth.of(mended(run.dossier, gone))
        except (BadInputError, ValueError, ArithmeticError):
            return None

    doubted = [slip for slip in slips if not slip.confirmed]
    likely = without(*doubted)

    def gain_of(group: Sequence[Slip]) -> float | None:
        if likely is None:
            sides = without(), without(*group)
        elif group[0].confirmed:
            sides = likely, without(*doubted, *group)
        else:
            own = set(group)
            sides = without(*(slip for slip in doubted if slip not in own)), likely
        return None if sides[0] is None or sides[1] is None else sides[0] - sides[1]

    singly = max(_FEWEST_SINGLY, min(_MOST_SINGLY, _BUDGET_READINGS // (len(run.dossier.readings) + 1)))
    rest = [[slip for slip in slips[singly:] if bool(slip.confirmed) == side] for side in (False, True)]
    groups = [*([slip] for slip in slips[:singly]), *filter(None, rest)]
    gains = list(map(gain_of, groups))
    threshold = Materiality.over(run.period, without() or 0 if likely is None else likely).threshold_tco2e
    blocking = _blocking([_at_stake(*pair) for pair in zip(groups, gains, strict=True)], threshold)
    return [
        Priced(slip, gain, len(group), number in blocking)
        for number, (group, gain) in enumerate(zip(groups, gains, strict=True))
        for slip in group
    ]


def _at_stake(group: Sequence[Slip], gain: float | None) -> float:
    """How much it may add. Among many that take much together, one may add as much."""
    if group[0].confirmed:
        return 0
    return inf if gain is None else abs(gain) if len(group) > 1 else max(gain, 0)


def _blocking(stakes: Sequence[float], threshold: float) -> set[int]:
    """The largest, until the rest together are within the threshold."""
    blocking, total = set(), 0.0
    for number in sorted(range(len(stakes)), key=stakes.__getitem__):
        total += stakes[number]
        if total > threshold:
            blocking.add(number)
    return blocking
