"""Each effect takes a run of its own. This says which to work out, where there are too many.

Work is counted and never timed, so that a verifier's machine works out the same effects as the server.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import TypeVar

from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.readings import ChamberReading

T = TypeVar("T")

#: What a run spends on these, beside one reading.
_CHAMBER_VALUE_COST = 1 / 16
_QUARTER_COST = 50
_MOST_RUNS = 1_000


def affordable_runs(dossier: Dossier, period: Period, budget_readings: int) -> int:
    chamber_values = sum(
        len(each.ch4_ppm) + len(each.n2o_ppm or ())
        for each in dossier.readings
        if isinstance(each, ChamberReading)
    )
    quarters = (period.last_day - dossier.project.start).days // 91 + 1
    cost = len(dossier.readings) + chamber_values * _CHAMBER_VALUE_COST
    cost += quarters * (_QUARTER_COST + len(dossier.project.wells))
    return min(_MOST_RUNS, int(budget_readings / cost))


def worth_pricing(
    changes: Sequence[T], runs: int, effect_of: Callable[[Sequence[T]], float | None]
) -> list[T]:
    """All of them, if the runs allow. Otherwise the largest, so that many small ones can't hide one.

    They are undone in groups, and the group that moves the most is halved, until single ones are left.
    """
    if len(changes) <= runs:
        return list(changes)
    found: list[T] = []
    groups = [(-math.inf, 0, len(changes))]
    while groups:
        _, first, end = heappop(groups)
        if end - first == 1:
            found.append(changes[first])
        elif runs >= 2:
            runs -= 2
            middle = (first + end) // 2
            for half in ((first, middle), (middle, end)):
                effect_tco2e = effect_of(changes[slice(*half)])
                # To the kilogram: two machines differ in a float's last digits, and must choose alike.
                size = math.inf if effect_tco2e is None else round(abs(effect_tco2e), 3)
                heappush(groups, (-size, *half))
    return found
