"""Gathers the rows of a chamber series into one record."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from statistics import fmean
from typing import Any

from fluxledger_files.faults import Log
from fluxledger_files.previews import shown
from fluxledger_files.rows import Record
from fluxledger_files.tables import PER_POINT

_IDENTITY = ("id", "zone", "point", "taken_at")
_CONDITIONS = ("gas_temp_c", "pressure_hpa")


def gather_series(points: Iterable[Record], log: Log) -> Iterator[Record]:
    """A bad row makes its whole series bad: without it, the slope would be another."""
    gathered: dict[tuple[Any, ...], Record] = {}
    for point in points:
        key = tuple(map(point.values.get, _IDENTITY))
        if key not in gathered:
            gathered[key] = replace(point, values={name: [] for name in PER_POINT}, point_rows=[], entered={})
        _add(gathered[key], point, log)
    for key in list(gathered):
        yield _finished(gathered.pop(key))


def _add(series: Record, point: Record, log: Log) -> None:
    series.is_bad |= point.is_bad
    if series.point_rows is not None:
        series.point_rows.append(point.row)
    for name in PER_POINT:
        series.values[name].append(point.values.get(name))
    for name, text in point.entered.items():
        series.entered.setdefault(name, f"{text[:190]}, ..." if name in PER_POINT else text)
    for name, value in point.values.items():
        if name not in PER_POINT and series.values.setdefault(name, value) != value and name != "note":
            series.is_bad = True
            cause = f"it is {shown(value)} here, but {shown(series.values[name])} earlier in the same series"
            log.bad_row(point.place.fault(cause, point.row, point.headers.get(name, name)))


def _finished(series: Record) -> Record:
    for name in PER_POINT:
        given = [value for value in series.values[name] if value is not None]
        if not given:
            del series.values[name]
        elif name in _CONDITIONS and len(set(given)) == 1:
            series.values[name] = given[0]
        elif (
            name in _CONDITIONS
            and len(given) < len(series.values[name])
            and all(isinstance(v, float) for v in given)
        ):
            # Only their mean is used.
            series.values[name] = fmean(given)
    return series
