"""How far a round has come. The plan says what is needed; this only counts, as the phone does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from fluxledger_capture.plans.planned import is_at
from fluxledger_schemas.progress import DueTime, Progress, Shortfall, UnmeasuredStop
from fluxledger_schemas.readings import UnmeasuredReading
from fluxledger_schemas.reserves import called_reserves, is_about, stand_ins
from fluxledger_schemas.review import StoredReading
from fluxledger_schemas.rounds import Need, Plan, Stop


class _Report(NamedTuple):
    at: datetime
    reading: UnmeasuredReading


class _Visit(NamedTuple):
    stop: Stop
    readings: list[StoredReading]
    short: list[Shortfall]
    #: The report that takes it off the route.
    report: _Report | None


def progress_of(plan: Plan, readings: Sequence[StoredReading]) -> Progress:
    """`readings` are those that count, in the round's days."""
    readings = sorted(readings, key=moment_of)
    reports = [
        _Report(moment_of(one), report)
        for one in readings
        if one.kind == "unmeasured" and isinstance(report := one.reading, UnmeasuredReading)
    ]
    visits = list(_visits(plan, readings, reports))
    standing = sorted((one.report for one in visits if one.report), key=lambda report: report.at)
    pairs = stand_ins(plan, [report.reading for report in standing])
    wanted = {id(pair.reserve) for pair in pairs}
    # A reserve that is no longer wanted, as its stop was measured after all, stays if work there has begun.
    allowed = set(map(id, called_reserves(plan, [report.reading for report in reports])))
    called = [
        one
        for one in visits[len(plan.stops) :]
        if id(one.stop) in wanted or (id(one.stop) in allowed and (one.readings or one.report))
    ]
    listed = visits[: len(plan.stops)] + called
    on_route = [one for one in listed if not one.report]
    missing = [short for one in on_route for short in one.short]
    unreplaced = sum(pair.reserve is None for pair in pairs)
    needed = sum(need.count for one in on_route for need in one.stop.needs)
    reserve_for = {id(pair.stop): pair.reserve.name for pair in pairs if pair.reserve}
    return Progress(
        complete=not missing and not unreplaced,
        stops=len(on_route) + unreplaced,
        stops_done=sum(not one.short for one in on_route),
        readings_needed=needed,
        readings_done=needed - sum(short.count - short.have for short in missing),
        days=sorted({reading.day for one in listed for reading in one.readings}),
        missing=missing,
        unmeasured=[
            UnmeasuredStop(
                stop=stop.name,
                zone=stop.zone,
                cause=report.reading.cause,
                reading_id=report.reading.id,
                reserve=reserve_for.get(id(stop)),
            )
            for stop, _, _, report in listed
            if report
        ],
        called_reserves=[one.stop for one in called],
    )


def kept_by(
    schedule: Iterable[Stop | DueTime], samples: Iterable[StoredReading]
) -> Iterator[StoredReading | None]:
    """Each time, in order, takes the earliest sample within its hours that no other has taken."""
    waiting = sorted(samples, key=moment_of, reverse=True)
    for due in schedule:
        due_at, leeway = due.due_at or datetime.min, timedelta(hours=due.due_within_hours or 0)
        while waiting and due_at - moment_of(waiting[-1]) > leeway:
            waiting.pop()
        yield waiting.pop() if waiting and moment_of(waiting[-1]) - due_at <= leeway else None


def moment_of(reading: StoredReading) -> datetime:
    """A reading that has only a day is at its noon."""
    return reading.local_time or datetime.combine(reading.day, time(12))


def name_of(reading: StoredReading) -> str:
    return next(filter(None, (text_of(reading, name) for name in ("well", "point", "sample", "windrow"))), "")


def text_of(reading: StoredReading, field: str) -> str:
    return str((reading.model_extra or {}).get(field, ""))


def has_n2o(reading: StoredReading) -> bool:
    return any(name.startswith("n2o") for name in reading.model_extra or {})


def _visits(plan: Plan, readings: list[StoredReading], reports: list[_Report]) -> Iterator[_Visit]:
    by_name: dict[str, list[StoredReading]] = defaultdict(list)
    for reading in readings:
        by_name[name_of(reading)].append(reading)
    kept = kept_by(plan.stops, (one for one in readings if one.kind != "unmeasured"))
    for stop in (*plan.stops, *(plan.reserves or ())):
        if stop.due_at:
            here = [sample] if (sample := next(kept)) else []
        else:
            here = [reading for reading in by_name[stop.name] if _counts_for(stop, reading)]
        short = [
            Shortfall(stop=stop.name, zone=stop.zone, need=need.code, have=have, count=need.count)
            for need in stop.needs
            if (have := sum(_meets(need, reading) for reading in here)) < need.count
        ]
        # A windrow is sampled again and again, so one bad day does not take it off the route.
        can_be_off = short and stop.reading_kinds != ["oxygen"]
        last = next((one for one in reversed(reports) if can_be_off and is_about(one.reading, stop)), None)
        is_off = last and all(moment_of(reading) < last.at for reading in here)
        yield _Visit(stop, here, short, last if is_off else None)


def _counts_for(stop: Stop, reading: StoredReading) -> bool:
    is_here = reading.kind in stop.reading_kinds and is_at(stop, text_of(reading, "zone"), stop.name)
    return is_here and (not stop.needs_n2o or has_n2o(reading))


def _meets(need: Need, reading: StoredReading) -> bool:
    return reading.local_time is None or need.from_hour <= reading.local_time.hour < need.before_hour
