"""Electricity use over runs of days, from records of kWh and from meters' registers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple
from uuid import UUID

from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import ElectricityReading, MeterReading


class Use(NamedTuple):
    first_day: date
    last_day: date
    kwh: float
    readings: tuple[UUID, ...]
    meter: str | None = None

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def __str__(self) -> str:
        what = f"meter '{self.meter}'" if self.meter else f"the record of {self.kwh:,.10g} kWh"
        return f"{what} from {self.first_day} to {self.last_day}"


def electricity_uses(records: Iterable[ElectricityReading], registers: Iterable[MeterReading]) -> list[Use]:
    """In order of time. A day that is covered twice is refused: nobody can say which figure is right."""
    uses = [Use(record.first_day, record.last_day, record.kwh, (record.id,)) for record in records]
    by_meter: dict[str, list[MeterReading]] = defaultdict(list)
    for reading in registers:
        by_meter[reading.meter].append(reading)
    for readings in by_meter.values():
        uses.extend(_between_readings(readings))
    uses.sort(key=lambda use: use[:4])
    for earlier, later in pairwise(uses):
        if later.first_day <= earlier.last_day:
            raise BadInputError(
                f"electricity: {earlier} overlaps {later}; a day may be counted only once, so correct "
                "or exclude one of them"
            )
    return uses


def _between_readings(readings: list[MeterReading]) -> Iterator[Use]:
    """A register is read as its day begins, so a use ends on the eve of the next reading."""
    readings = sorted(readings, key=lambda reading: (reading.date, reading.id))
    rollover_kwh = _rollover_kwh(readings)
    for before, after in pairwise(readings):
        kwh = after.register_kwh - before.register_kwh
        if after.date == before.date:
            if kwh:
                raise _refusal(
                    after, f"it also read {before.register_kwh:,.10g} kWh that day; keep one of them"
                )
            continue
        if kwh < 0:
            if rollover_kwh is None:
                raise _refusal(
                    after,
                    f"it read {before.register_kwh:,.10g} kWh on {before.date}; give rollover_kwh if the "
                    "register passed zero, or another name if this is a new meter",
                )
            kwh += rollover_kwh
        yield Use(before.date, after.date - timedelta(days=1), kwh, (before.id, after.id), after.meter)


def _rollover_kwh(readings: list[MeterReading]) -> float | None:
    """It is a property of the meter, so one reading that gives it is enough."""
    rollover_kwh = next((reading.rollover_kwh for reading in readings if reading.rollover_kwh), None)
    if rollover_kwh is None:
        return None
    for reading in readings:
        if reading.rollover_kwh not in (None, rollover_kwh):
            raise _refusal(reading, f"its rollover_kwh differs from the {rollover_kwh:,.10g} given before")
        if reading.register_kwh >= rollover_kwh:
            raise _refusal(reading, f"it returns to zero at {rollover_kwh:,.10g} kWh")
    return rollover_kwh


def _refusal(reading: MeterReading, cause: str) -> BadInputError:
    return BadInputError(
        f"meters: '{reading.meter}' reads {reading.register_kwh:,.10g} kWh on {reading.date}, but {cause}"
    )
