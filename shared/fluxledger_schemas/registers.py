"""The intervals between a meter's readings, and which of them the readings contradict each other about."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from fluxledger_schemas.readings import MeterReading


class Interval(NamedTuple):
    """From the day of one reading to the eve of the next."""

    before: MeterReading
    after: MeterReading
    kwh: float
    #: Why `kwh` can't be trusted, in words; empty where it can.
    doubt: str


def register_rise(before_kwh: float, after_kwh: float, rollover_kwh: float) -> float:
    """The electricity used between two readings of a meter. A register that fell has passed zero once."""
    return after_kwh - before_kwh + (rollover_kwh if after_kwh < before_kwh else 0)


def intervals_of(of_one_meter: Iterable[MeterReading]) -> list[Interval]:
    """In order of time. Both intervals beside a reading that may be wrong are in doubt, and no others."""
    readings = sorted(of_one_meter, key=lambda reading: (reading.date, reading.id))
    # It is a property of the meter, so one reading that gives it is enough.
    rollover_kwh = next(
        (one.rollover_kwh for one in readings if one.register_kwh < (one.rollover_kwh or 0)), None
    )
    doubts = dict(_doubtful_days(readings, rollover_kwh))
    intervals = []
    for before, after in pairwise(readings):
        if before.date < after.date:
            kwh = register_rise(before.register_kwh, after.register_kwh, rollover_kwh or 0)
            doubt = doubts.get(before.date) or doubts.get(after.date, "")
            if kwh < 0 and rollover_kwh is None:
                doubt = _fall(before, after)
            intervals.append(Interval(before, after, kwh, doubt))
    return intervals


def _doubtful_days(readings: list[MeterReading], rollover_kwh: float | None) -> Iterator[tuple[date, str]]:
    for one in readings:
        if (limit_kwh := one.rollover_kwh or rollover_kwh) and one.register_kwh >= limit_kwh:
            yield one.date, f"{_reads(one)}, but returns to zero at {limit_kwh:,.10g} kWh"
        elif limit_kwh != rollover_kwh:
            yield one.date, f"{_reads(one)}, with a rollover_kwh other than {rollover_kwh:,.10g}"
    for at, (before, after) in enumerate(pairwise(readings)):
        if before.date == after.date:
            if before.register_kwh != after.register_kwh:
                yield after.date, f"{_reads(after)}, but also {before.register_kwh:,.10g} kWh that day"
        elif after.register_kwh < before.register_kwh and rollover_kwh is None:
            # Either may be a slip, if the register would rise without it.
            if at and readings[at - 1].register_kwh <= after.register_kwh:
                yield before.date, _fall(before, after)
            if at + 2 < len(readings) and before.register_kwh <= readings[at + 2].register_kwh:
                yield after.date, _fall(before, after)


def _fall(before: MeterReading, after: MeterReading) -> str:
    return f"{_reads(after)}, which is less than the {before.register_kwh:,.10g} kWh of {before.date}"


def _reads(reading: MeterReading) -> str:
    return f"meter '{reading.meter}' reads {reading.register_kwh:,.10g} kWh on {reading.date}"
