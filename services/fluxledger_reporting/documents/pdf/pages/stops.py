"""The stops that were visited and could not be measured, and the reserves that stood in for them."""

from datetime import date
from typing import NamedTuple
from uuid import UUID

from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.readings import UnmeasuredReading
from fluxledger_schemas.reserves import stand_ins
from fluxledger_schemas.rounds import Stop

_PLACES = {
    "vent": "Well",
    "surface": "Surface point",
    "core": "Core",
    "oxygen": "Windrow",
    "composition": "Sorting sample",
    "methane": "Gas sample",
}


class Unmeasured(NamedTuple):
    place: str
    day: date
    report: UnmeasuredReading
    reserve: str | None
    is_reserve_read: bool


def unmeasured(dossier: Dossier, period: Period) -> list[Unmeasured]:
    """The period's own, oldest first, and then those from before the start, on which the baseline rests."""
    project = dossier.project
    reports = [each for each in dossier.readings if isinstance(each, UnmeasuredReading)]
    reports.sort(key=lambda each: (project.local_time(each.taken_at), each.id))
    called: dict[UUID, tuple[Stop, Period]] = {}
    for round_ in sorted(dossier.rounds, key=lambda each: each.opening.position if each.opening else 0):
        days = round_.stands_for(project.start)
        for _, report, reserve in stand_ins(round_.plan, (r for r in reports if days.covers(r.day(project)))):
            if reserve:
                called.setdefault(report.id, (reserve, days))
    read_on = _days_read(dossier, {reserve.name for reserve, _ in called.values()})

    def row(report: UnmeasuredReading) -> Unmeasured:
        place = f"{_PLACES[report.instead_of]} {report.well or report.point}"
        if report.id not in called:
            return Unmeasured(place, report.day(project), report, None, is_reserve_read=False)
        reserve, days = called[report.id]
        is_read = any(
            days.covers(day) and kind in reserve.reading_kinds for kind, day in read_on[reserve.name]
        )
        return Unmeasured(place, report.day(project), report, reserve.name, is_read)

    own = [each for each in reports if period.covers(each.day(project))]
    earlier = [each for each in reports if each.day(project) < min(project.start, period.first_day)]
    return [row(each) for each in (*own, *earlier)]


def _days_read(dossier: Dossier, names: set[str]) -> dict[str, set[tuple[str, date]]]:
    """For each of these wells, points or cores, the kinds and days of its readings."""
    found: dict[str, set[tuple[str, date]]] = {name: set() for name in names}
    for reading in dossier.readings if names else ():
        values = vars(reading)
        if (name := values.get("well") or values.get("point") or values.get("sample")) in found:
            found[name].add((reading.kind, reading.day(dossier.project)))
    return found
