"""What is odd about a reading as it arrives. An odd reading is stored all the same, and counts."""

import math
from collections.abc import Iterable
from datetime import date
from functools import cache, cached_property
from typing import cast, get_args

from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_capture.plans.called import CalledReserves
from fluxledger_capture.plans.planned import PLACED_KINDS, PlannedStops, StopsByName, is_planned
from fluxledger_capture.readings.contradictions import PowerRecords
from fluxledger_capture.readings.outliers import RecentValues, is_out_of_range
from fluxledger_capture.readings.thresholds import THRESHOLDS
from fluxledger_capture.readings.tickets import Tickets
from fluxledger_schemas.at_entry import MOST_A_DAY_T, expected_days
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import WEIGHINGS, AnyReading, Position, Weighing, fits
from fluxledger_schemas.review import Flag
from fluxledger_schemas.site import Well

FLAG_BITS: dict[Flag, int] = {flag: 1 << place for place, flag in enumerate(get_args(Flag))}

_EARTH_RADIUS_M = 6_371_000
_INSTRUMENT_COLUMNS = ("instrument", "flow_instrument", "gas_instrument")


@cache
def flag_names(bits: int) -> list[Flag]:
    return [flag for flag, bit in FLAG_BITS.items() if bits & bit]


class Flagger:
    def __init__(self, ledger: Ledger, project: Project) -> None:
        self.recent = RecentValues(ledger.head.recent_values)
        self._ledger = ledger
        self._project = project
        self._wells = {well.well: well for well in project.wells}
        self._instruments = {instrument.id: instrument for instrument in project.instruments}
        self._planned = PlannedStops(ledger.session, project.id)
        self._called = CalledReserves(ledger.session, project)
        self._tickets = Tickets(ledger)
        # A batch has few distinct days and instruments, so what depends only on them is worked out once.
        self._days: dict[tuple[object, ...], tuple[int, str, StopsByName]] = {}

    def flags(self, reading: AnyReading, columns: Columns) -> int:
        values = reading.__dict__
        kind, _, time_s, _, place, zone, round_id, _ = columns
        get = values.get
        key = (
            kind,
            reading.day(self._project),
            get("instrument"),
            get("flow_instrument"),
            get("gas_instrument"),
        )
        if (of_day := self._days.get(key)) is None:
            of_day = self._days[key] = self._of_day(*key)
        bits, phase, stops = of_day
        if kind in WEIGHINGS:
            is_odd = self._is_odd_weighing(kind, cast("Weighing", reading), time_s, phase)
        else:
            is_odd = self.recent.add(kind, (zone or place) + phase, values)
        if is_odd or is_out_of_range(kind, values):
            bits |= FLAG_BITS["outlier"]
        # With no round on its day, it is off the plan only if it names one.
        is_off_plan = kind in PLACED_KINDS and (not is_planned(stops, zone, place) if stops else round_id)
        if is_off_plan and not self._called.has(kind, key[1], zone, place):
            bits |= FLAG_BITS["outside_plan"]
        if kind == "vent":
            if values["velocity_m_s"] < 0:
                bits |= FLAG_BITS["inflow"]
            if values["position"] and _is_far(values["position"], self._wells[place]):
                bits |= FLAG_BITS["far_from_well"]
        elif reading.kind == "unmeasured":
            self._called.note(reading)
        elif kind == "core" and values["l0_tch4_t"] is None:
            bits |= FLAG_BITS["awaiting_laboratory"]
        # It has no flag of its own, because the clients of earlier releases refuse one that they don't know.
        elif (reading.kind == "meter" or reading.kind == "electricity") and self._power.add(reading):
            bits |= FLAG_BITS["outlier"]
        return bits

    def _is_odd_weighing(self, kind: str, reading: Weighing, time_s: int, phase: str) -> bool:
        net_t = reading.net_t
        # With no ticket it may be a month's total, which only those before it can show.
        is_of_one_day = reading.ticket is not None or not self.recent.knows(kind, phase)
        is_far = self.recent.add(kind, phase, {"tonnes": net_t})
        is_repeat = self._tickets.add(kind, reading, time_s)
        return is_far or is_repeat or (is_of_one_day and net_t > MOST_A_DAY_T)

    @cached_property
    def _power(self) -> PowerRecords:
        return PowerRecords(self._ledger, self._project)

    def _of_day(self, kind: str, day: date, *instruments: str | None) -> tuple[int, str, StopsByName]:
        # Aeration is meant to change the gas, so the project's readings are not held against the campaign's.
        phase = "" if day >= self._project.start else "/before"
        return self._flags_of_day(kind, day, instruments), phase, self._planned.on(kind, day)

    def _flags_of_day(self, kind: str, day: date, instruments: Iterable[str | None]) -> int:
        first, last = expected_days(self._project, kind)
        bits = 0 if first <= day <= last else FLAG_BITS["outside_project_dates"]
        if day > self._project.local_time(self._ledger.received).date():
            bits |= FLAG_BITS["in_future"]
        if abs(self._ledger.clock_skew_s or 0) > THRESHOLDS.clock_skew_s:
            bits |= FLAG_BITS["clock_skew"]
        for column, name in zip(_INSTRUMENT_COLUMNS, instruments, strict=True):
            if name:
                bits |= self._flags_of_instrument(name, kind, column, day)
        return bits

    def _flags_of_instrument(self, name: str, kind: str, column: str, day: date) -> int:
        if name not in self._instruments or not fits(self._instruments[name], kind, column):
            return FLAG_BITS["instrument_unknown"]
        covered = any(certificate.covers(day) for certificate in self._instruments[name].calibrations)
        return 0 if covered else FLAG_BITS["certificate_lapsed"]


def _is_far(position: Position, well: Well) -> bool:
    north = math.radians(position.lat - well.lat)
    east = math.radians(math.remainder(position.lon - well.lon, 360)) * math.cos(math.radians(well.lat))
    return _EARTH_RADIUS_M * math.hypot(north, east) > THRESHOLDS.far_from_well_m + (position.accuracy_m or 0)
