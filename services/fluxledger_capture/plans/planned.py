"""The rounds in a ledger, and the stops that their plans name."""

from datetime import date
from functools import lru_cache

from sqlalchemy import bindparam, select
from sqlmodel import Session

from fluxledger_capture.ledger.columns import DAY_S, midnight_s
from fluxledger_capture.ledger.decisions import Renamed, renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry, stream
from fluxledger_capture.projects.current import parse_project
from fluxledger_schemas.renamings import renamed_round
from fluxledger_schemas.rounds import PLANNED_KINDS, Round, Stop, latest_end

#: Readings of these kinds must be taken where the plan says. For others, a plan only says how many, or when.
PLACED_KINDS = frozenset({"vent", "surface", "chamber"})

StopsByName = dict[str, list[Stop]]

_ENDING_FROM = select(entry.position, entry.body).where(
    entry.project_id == bindparam("project_id"), entry.kind == "round", entry.time_s >= bindparam("from_s")
)


@lru_cache(maxsize=256)
def parse_round(body: str) -> Round:
    return Round.model_validate_json(body)


def round_today(body: str, position: int, renamings: list[Renamed]) -> Round:
    """The round of this entry, in the names that its wells and zones have now."""
    round_ = parse_round(body)
    for at, _, renaming in renamings:
        if at > position:
            round_ = renamed_round(round_, renaming)
    return round_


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
            if round_.period.covers(day) and day <= latest_end(round_.kind, round_.period.first_day):
                for stop in round_.plan.stops:
                    if kind in stop.reading_kinds:
                        by_name.setdefault(stop.name, []).append(stop)
        return by_name


def rounds_ending_from(session: Session, project_id: str, day: date) -> list[Round]:
    rows = (
        session.connection()
        .execute(_ENDING_FROM, {"project_id": project_id, "from_s": midnight_s(day)})
        .all()
    )
    renamings = renamings_of(session, project_id) if rows else []
    return [round_today(body, position, renamings) for position, body in rows]


def readings_before_their_plans(session: Session, project_id: str, position: int) -> set[int]:
    """The positions of the entries that an `Opening` may name. Usually there are none."""
    found: set[int] = set()
    changes = entries_of(project_id, entry.position, entry.type, entry.body).where(
        entry.kind.in_(("project", "round")), entry.position <= position
    )
    project_body = ""
    for at, entry_type, body in list(stream(session, changes)):
        if entry_type == "project":
            project_body = body
            continue
        round_ = parse_round(body)
        days = round_.stands_for(parse_project(project_body).start)
        # A day wider, as a time may be kept in UTC. `replay` goes by the site's day.
        around = midnight_s(days.first_day) - DAY_S, midnight_s(days.last_day) + 2 * DAY_S
        # With the + 0, the database goes by the index of times, and not through all earlier positions.
        earlier = entries_of(project_id, entry.position).where(
            entry.kind.in_(PLANNED_KINDS[round_.kind]), entry.time_s.between(*around), entry.position + 0 < at
        )
        found.update(session.connection().scalars(earlier))
    return found
