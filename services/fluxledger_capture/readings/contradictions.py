"""Electricity that can't be squared with what the project holds already."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter, defaultdict
from datetime import date, timedelta
from operator import attrgetter
from uuid import UUID

from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_positions
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import READING, ElectricityReading, MeterReading

_Power = ElectricityReading | MeterReading
_DAY = timedelta(days=1)
_DATE, _FIRST_DAY = attrgetter("date"), attrgetter("first_day")


class PowerRecords:
    """Those that count, in order of time. `Claims` keeps records apart, and a meter to one value a day."""

    def __init__(self, ledger: Ledger, project: ProjectBase) -> None:
        self._expects_none = project.electricity.source == "none"
        self._by_id: dict[UUID | None, _Power] = {}
        self._records: list[ElectricityReading] = []
        self._meters: dict[str, list[MeterReading]] = defaultdict(list)
        self._rollovers_kwh: dict[str, Counter[float | None]] = defaultdict(Counter)
        query = entries_of(project.id, entry.body).where(
            entry.kind.in_(("electricity", "meter")), entry.position.not_in(withdrawn_positions(project.id))
        )
        for reading in map(READING.validate_json, ledger.session.scalars(query)):
            assert isinstance(reading, _Power)
            self._insert(reading)

    def add(self, reading: _Power) -> bool:
        """Take it in place of the one that it corrects, and give whether it contradicts anything."""
        if corrected := self._by_id.pop(reading.corrects, None):
            self._remove(corrected)
        if isinstance(reading, ElectricityReading):
            contradicts = self._is_metered(reading.first_day, reading.last_day)
        else:
            contradicts = self._is_out_of_step(reading) or self._covers_days_twice(reading)
        self._insert(reading)
        return contradicts or self._expects_none

    def _insert(self, reading: _Power) -> None:
        self._by_id[reading.id] = reading
        if isinstance(reading, ElectricityReading):
            insort(self._records, reading, key=_FIRST_DAY)
        else:
            insort(self._meters[reading.meter], reading, key=_DATE)
            self._rollovers_kwh[reading.meter][reading.rollover_kwh] += 1

    def _remove(self, reading: _Power) -> None:
        if isinstance(reading, ElectricityReading):
            del self._records[bisect_left(self._records, reading.first_day, key=_FIRST_DAY)]
        else:
            others = self._meters[reading.meter]
            del others[bisect_left(others, reading.date, key=_DATE)]
            self._rollovers_kwh[reading.meter][reading.rollover_kwh] -= 1

    def _is_out_of_step(self, reading: MeterReading) -> bool:
        others = self._meters[reading.meter]
        at = bisect_left(others, reading.date, key=_DATE)
        registers_kwh = [
            one.register_kwh for one in (*others[max(at - 1, 0) : at], reading, *others[at : at + 1])
        ]
        given_kwh = {kwh for kwh in (*+self._rollovers_kwh[reading.meter], reading.rollover_kwh) if kwh}
        if not given_kwh:
            return registers_kwh != sorted(registers_kwh)
        differs = reading.rollover_kwh is not None and len(given_kwh) > 1
        return differs or max(registers_kwh) >= min(given_kwh)

    def _covers_days_twice(self, reading: MeterReading) -> bool:
        """Only a reading before the meter's first, or after its last, covers days that it did not."""
        others = self._meters[reading.meter]
        if not others or others[0].date < reading.date < others[-1].date:
            return False
        nearest = others[0] if reading.date < others[0].date else others[-1]
        first_day, last_day = min(nearest.date, reading.date), max(nearest.date, reading.date) - _DAY
        at = bisect_right(self._records, last_day, key=_FIRST_DAY)
        is_recorded = at > 0 and self._records[at - 1].last_day >= first_day
        return is_recorded or self._is_metered(first_day, last_day)

    def _is_metered(self, first_day: date, last_day: date) -> bool:
        return any(
            len(readings) > 1 and readings[0].date <= last_day and first_day < readings[-1].date
            for readings in self._meters.values()
        )
