"""The rounds in a ledger, and the stops that their plans name."""

from datetime import date
from functools import lru_cache

from sqlmodel import Session

from fluxledger_capture.ledger.columns import Columns, midnight_s
from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_schemas.rounds import Round, Stop

#: Readings of these kinds must be taken where the plan says. For others, a plan only says how many, or when.
PLACED_KINDS = frozenset({"vent", "surface", "chamber"})


@lru_cache(maxsize=256)
def parse_round(body: str) -> Round:
    return Round.model_validate_json(body)


def is_at(stop: Stop, zone: str, place: str) -> bool:
    """Points in two zones may share a name. A vent reading names no zone."""
    return place == stop.name and (not zone or stop.zone in (None, zone))


class PlannedStops:
    """Reads rounds only as far back as the readings go: a phone's are recent, and a project's rounds many."""

    def __init__(self, session: Session, project_id: str) -> None:
        self._session = session
        self._project_id = project_id
        self._rounds: list[Round] = []
        self._read_from = date.max
        self._stops: dict[tuple[str, date], dict[str, list[Stop]]] = {}

    def allow(self, columns: Columns, day: date) -> bool:
        """False if the rounds of that day don't plan the place, or it names a round and none has that day."""
        if columns.kind not in PLACED_KINDS:
            return True
        stops = self._stops.get((columns.kind, day))
        if stops is None:
            stops = self._stops[columns.kind, day] = self._stops_on(columns.kind, day)
        if not stops:
            return not columns.round_id
        return any(is_at(stop, columns.zone, columns.place) for stop in stops.get(columns.place, ()))

    def _stops_on(self, kind: str, day: date) -> dict[str, list[Stop]]:
        if day < self._read_from:
            self._read_from = date(day.year, 1, 1)
            self._rounds = rounds_ending_from(self._session, self._project_id, self._read_from)
        by_name: dict[str, list[Stop]] = {}
        for round_ in self._rounds:
            if round_.period.covers(day):
                for stop in round_.plan.stops:
                    if kind in stop.reading_kinds:
                        by_name.setdefault(stop.name, []).append(stop)
        return by_name


def rounds_ending_from(session: Session, project_id: str, day: date) -> list[Round]:
    query = entries_of(project_id, entry.body).where(entry.kind == "round", entry.time_s >= midnight_s(day))
    return [parse_round(body) for body in session.connection().scalars(query)]
