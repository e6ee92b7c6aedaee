"""Which of a plan's reserves stand in for the stops that could not be measured."""

from collections import defaultdict, deque
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from fluxledger_schemas.readings import UnmeasuredReading
from fluxledger_schemas.rounds import Plan, Stop


class StandIn(NamedTuple):
    stop: Stop
    report: UnmeasuredReading
    #: None where the plan has no reserve left for it.
    reserve: Stop | None


def is_about(report: UnmeasuredReading, stop: Stop) -> bool:
    """Points in two zones may share a name. A well's is its own."""
    in_zone = report.well is not None or stop.zone is None or report.zone in (None, stop.zone)
    return (report.well or report.point, report.instead_of) == (stop.name, stop.reading_kinds[0]) and in_zone


def stand_ins(plan: Plan, reports: Iterable[UnmeasuredReading]) -> list[StandIn]:
    """Each stop with a report, and the reserve that it calls. A called reserve with a report calls another.

    Give the reports in the order in which they were made. That order says only which reserve is for which
    stop. More reports never uncall a reserve, so phones that have not heard of each other's still agree.
    """
    by_name = defaultdict(list)
    for order, report in enumerate(reports):
        by_name[report.well or report.point].append((order, report))
    stops = [*plan.stops, *(plan.reserves or ())]
    first = [next((one for one in by_name[stop.name] if is_about(one[1], stop)), None) for stop in stops]
    free: dict[tuple[str, str | None], deque[int]] = defaultdict(deque)
    for index in range(len(plan.stops), len(stops)):
        free[_pool(stops[index])].append(index)
    lost = [(one[0], index, one[1]) for index, one in enumerate(first[: len(plan.stops)]) if one]
    heapify(lost)
    found = []
    while lost:
        _, index, report = heappop(lost)
        pool = free[_pool(stops[index])]
        called = pool.popleft() if pool else None
        found.append(StandIn(stops[index], report, None if called is None else stops[called]))
        if called is not None and (its := first[called]):
            heappush(lost, (its[0], called, its[1]))
    return found


def called_reserves(plan: Plan, reports: Iterable[UnmeasuredReading]) -> list[Stop]:
    """A reading at one of these is within the plan, even if its stop is measured after all."""
    return [one.reserve for one in stand_ins(plan, reports) if one.reserve] if plan.reserves else []


def _pool(stop: Stop) -> tuple[str, str | None]:
    """Wells are sampled over the whole site, and points zone by zone."""
    kind = stop.reading_kinds[0]
    return kind, None if kind == "vent" else stop.zone
