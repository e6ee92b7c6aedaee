"""The rounds in a ledger, and the stops that their plans name."""

from datetime import date
from functools import lru_cache

from sqlalchemy import bindparam, select
from sqlmodel import Session

from fluxledger_capture.ledger.columns import midnight_s
from fluxledger_capture.ledger.entries import entry
from fluxledger_schemas.rounds import Round, Stop

#: Readings of these kinds must be taken where the plan says. For others, a plan only says how many, or when.
PLACED_KINDS = frozenset({"vent", "surface", "chamber"})

StopsByName = dict[str, list[Stop]]

_ENDING_FROM = select(entry.body).where(
    entry.project_id == bindparam("project_id"), entry.kind == "round", entry.time_s >= bindparam("from_s")
)


@lru_cache(maxsize=256)
def parse_round(body: str) -> Round:
    return Round.model_validate_json(body)


def is_at(stop: Stop, zone: str, place: str) -> bool:
    """Points in two zones may share a name. A vent reading names no zone."""
    return place == stop.name and (not zone or stop.zone in (None, zone))


def is_planned(stops: StopsByName, zone: str, place: str) -> bool:
    return any(is_at(stop, zone, place) for stop in stops.get(place, ()))


class PlannedStops:
    """Reads rounds only as far back as the readings go: a phone's are recent, and a project's rounds many."""

    def __init__(self, session: Session, project_id: str) -> None:
        self._session = session
        self._project_id = project_id
        self._rounds: list[Round] = []
        self._read_from = date.max

    def on(self, kind: str, day: date) -> StopsByName:
        """Where that day's rounds plan readings of this kind."""
        if kind not in PLACED_KINDS:
            return {}
        if day < self._read_from:
            self._read_from = date(day.year, 1, 1)
            self._rounds = rounds_ending_from(self._session, self._project_id, self._read_from)
        by_name: StopsByName = {}
        for round_ in self._rounds:
            if round_.period.covers(day):
                for stop in round_.plan.stops:
                    if kind in stop.reading_kinds:
                        by_name.setdefault(stop.name, []).append(stop)
        return by_name


def rounds_ending_from(session: Session, project_id: str, day: date) -> list[Round]:
    bodies = session.connection().scalars(_ENDING_FROM, {"project_id": project_id, "from_s": midnight_s(day)})
    return [parse_round(body) for body in bodies]
