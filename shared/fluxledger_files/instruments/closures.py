"""Cuts analysers' logs into the points of chamber series."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta, tzinfo
from itertools import chain, groupby, pairwise
from typing import Any, NamedTuple

from fluxledger_files.checking import checked
from fluxledger_files.faults import Log
from fluxledger_files.instruments.models import Closure
from fluxledger_files.rows import Record
from fluxledger_files.tables import CLOSURES

_GASES = ("ch4_ppm", "n2o_ppm")
_TIMING = ("duration_s", "ended_at", "dead_band_s")


class _Window(NamedTuple):
    start: datetime
    end: datetime
    dead_band_s: float
    record: Record


def dry_pressure_hpa(pressure_hpa: float, water_fraction: float) -> float:
    """A gas measured as a share of dry air counts only against the dry air's part of the pressure."""
    return round(pressure_hpa * (1 - max(0.0, water_fraction)), 6)


def cut_by_closures(logged: Iterable[Record], closures: Iterable[Record], log: Log) -> Iterator[Record]:
    """The logged points within each closure, after its dead band, placed at the closure's row."""
    points = _measured(logged)
    first = next(points, None)
    clock = first.values["taken_at"].tzinfo if first else None
    windows = _windows(closures, clock, log)
    starts = [window.start for window in windows]
    latest: dict[datetime, datetime] = {}
    for point in chain([first], points) if first else ():
        moment = _on(clock, point.values["taken_at"])
        index = bisect_right(starts, moment) - 1
        if index < 0 or moment >= (window := windows[index]).end:
            continue
        if (moment - window.start).total_seconds() >= window.dead_band_s:
            record = _point(window.record, point, window.start, moment)
            if moment < latest.get(window.start, moment) and not window.record.is_bad:
                window.record.is_bad = record.is_bad = True
                cause = (
                    f"the log goes back in time during this closure, at {point.place.file}, row {point.row}"
                )
                log.bad_row(record.place.fault(cause, record.row))
            latest[window.start] = moment
            yield record
    for window in windows:
        if window.start not in latest:
            log.warn(window.record.place.fault("no log has a point within this closure", window.record.row))


def cut_by_point(logged: Iterable[Record], log: Log) -> Iterator[Record]:
    """With no table of closures, each run of rows that name one point is a closure."""
    for name, run in groupby(_measured(logged), lambda point: point.values.get("point")):
        first = next(run)
        if name is None:
            if "point" not in first.headers:
                cause = (
                    "this is one long log: give a table of closures, or a `point` if it is a single closure"
                )
                log.problems.append(first.place.fault(cause, remedy="closures"))
            continue
        start = first.values["taken_at"]
        for point in chain([first], run):
            yield _point(replace(point, values={}), point, start, _on(start.tzinfo, point.values["taken_at"]))


def _measured(logged: Iterable[Record]) -> Iterator[Record]:
    """While it warms up, an analyser logs nan, or a zero that no air has."""
    for point in logged:
        if not point.is_bad and any(point.values.get(gas) for gas in _GASES):
            yield point


def _windows(closures: Iterable[Record], clock: tzinfo | None, log: Log) -> list[_Window]:
    windows = []
    for record in closures:
        if "ended_at" in record.values and "taken_at" in record.values:
            record.values["ended_at"] = _on(record.values["taken_at"].tzinfo, record.values["ended_at"])
        if not isinstance(closure := checked(record, CLOSURES, log), Closure):
            continue
        start = _on(clock, closure.taken_at)
        end = (
            _on(clock, closure.ended_at)
            if closure.ended_at
            else start + timedelta(seconds=closure.duration_s or 0)
        )
        if end <= start:
            log.bad_row(
                record.place.fault("the closure needs a length, or an end after its start", record.row)
            )
        else:
            windows.append(_Window(start, end, closure.dead_band_s, record))
    windows.sort(key=lambda window: window.start)
    for earlier, later in pairwise(windows):
        if later.start < earlier.end:
            earlier.record.is_bad = later.record.is_bad = True
            cause = f"it begins before the closure in row {earlier.record.row} has ended"
            log.bad_row(later.record.place.fault(cause, later.record.row))
    return windows


def _on(clock: tzinfo | None, moment: datetime) -> datetime:
    """A time with no offset is on the log's own clock."""
    return moment if clock and moment.tzinfo else moment.replace(tzinfo=clock)


def _point(closure: Record, point: Record, start: datetime, moment: datetime) -> Record:
    values: dict[str, Any] = point.values | {k: v for k, v in closure.values.items() if k not in _TIMING}
    values |= {"taken_at": start, "elapsed_s": (moment - start).total_seconds()}
    water_ppm = values.pop("h2o_ppm", None)
    entered = point.entered | {k: v for k, v in closure.entered.items() if k not in _TIMING}
    entered.pop("h2o_ppm", None)
    if isinstance(water_ppm, float) and isinstance(pressure_hpa := values.get("pressure_hpa"), float):
        values["pressure_hpa"] = dry_pressure_hpa(pressure_hpa, water_ppm / 1e6)
        entered.setdefault("pressure_hpa", f"{pressure_hpa:g} hPa, water vapour included")
    return replace(closure, values=values, entered=entered, headers=point.headers | closure.headers)
