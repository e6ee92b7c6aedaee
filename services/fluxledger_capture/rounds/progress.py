"""How far a round has come. The plan says what is needed; this only counts."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from fluxledger_capture.ledger.columns import PLACE_FIELDS
from fluxledger_capture.rounds.planned import PLACED_KINDS, is_at
from fluxledger_schemas.progress import Progress, Shortfall
from fluxledger_schemas.review import StoredReading
from fluxledger_schemas.rounds import Need, Plan, Stop


def progress_of(plan: Plan, readings: Sequence[StoredReading]) -> Progress:
    """`readings` are those that count, in the round's days."""
    by_place: dict[str, list[StoredReading]] = defaultdict(list)
    for reading in readings:
        by_place[_value(reading, PLACE_FIELDS[reading.kind])].append(reading)
    missing: list[Shortfall] = []
    stops_done = 0
    used: list[StoredReading] = []
    for stop in plan.stops:
        at_stop = [reading for reading in by_place[stop.name] + by_place[""] if _counts_for(stop, reading)]
        short = [
            Shortfall(stop=stop.name, zone=stop.zone, need=need.code, have=have, count=need.count)
            for need in stop.needs
            if (have := sum(_meets(need, reading) for reading in at_stop)) < need.count
        ]
        missing += short
        stops_done += not short
        used += at_stop
    needed = sum(need.count for stop in plan.stops for need in stop.needs)
    return Progress(
        complete=not missing,
        stops=len(plan.stops),
        stops_done=stops_done,
        readings_needed=needed,
        readings_done=needed - sum(short.count - short.have for short in missing),
        days=sorted({reading.day for reading in used}),
        missing=missing,
    )


def _counts_for(stop: Stop, reading: StoredReading) -> bool:
    if reading.kind not in stop.reading_kinds:
        return False
    place = _value(reading, PLACE_FIELDS[reading.kind])
    if reading.kind in PLACED_KINDS and not is_at(stop, _value(reading, "zone"), place):
        return False
    if stop.needs_n2o and not any(name.startswith("n2o") for name in reading.model_extra or {}):
        return False
    if stop.due_at is None or stop.due_within_hours is None:
        return True
    taken_at = reading.local_time or datetime.combine(reading.day, time(12))
    return abs(taken_at - stop.due_at) <= timedelta(hours=stop.due_within_hours)


def _meets(need: Need, reading: StoredReading) -> bool:
    return reading.local_time is None or need.from_hour <= reading.local_time.hour < need.before_hour


def _value(reading: StoredReading, field: str) -> str:
    return str((reading.model_extra or {}).get(field, ""))
