"""The field pack: all that a phone keeps, to work offline."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from pydantic_core import from_json
from sqlmodel import Session

from fluxledger_capture.field.tares import stored_tares
from fluxledger_capture.ledger.columns import DAY_S
from fluxledger_capture.ledger.entries import entry, head_of, published
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.kinds import OTHER_UNITS, schemas_for
from fluxledger_capture.readings.queries import Query, as_stored, readings_of
from fluxledger_capture.readings.thresholds import THRESHOLDS
from fluxledger_capture.rounds.status import states_of, status_of
from fluxledger_capture.store import now
from fluxledger_schemas.at_entry import expected_days
from fluxledger_schemas.field import FieldPack, Site
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import FITTING_TYPES, WEIGHINGS
from fluxledger_schemas.review import ReadingFilter, StoredReading
from fluxledger_schemas.site import GasLimits

#: What a pack takes from the program, and not from its project.
_RELEASE = sha256(
    f"{version('fluxledger')} {THRESHOLDS!r} {OTHER_UNITS} {FITTING_TYPES}".encode()
).hexdigest()
_LAST_AT_A_PLACE = 3
#: How far back each place's last readings are looked for: four years of 53-well rounds.
_SEARCHED_READINGS = {"vent": 5_000, "meter": 5_000, "check": 1_000}
#: A phone adds up the day's loads, and knows which instruments another phone has checked.
_OF_THE_WHOLE_DAY = (*WEIGHINGS, "check")
_MOST_OF_A_DAY = 1_000
_REMEMBERED = ("vent", "meter", "methane", "oxygen", "composition", *_OF_THE_WHOLE_DAY)
_MOST_WAITING_WELLS = 200
#: Of each kind, for tares: a month at a plant with 160 trucks a day.
_SEARCHED_WEIGHINGS = 5_000


def pack_etag(session: Session, project_id: str) -> str:
    """Changes whenever the pack would, and takes far less work."""
    rounds = [(state.id, state.revision) for state in states_of(session, project_id, closed=False)]
    return sha256(f"{_RELEASE} {head_of(session, project_id).hash} {rounds}".encode()).hexdigest()[:32]


def field_pack(session: Session, project_id: str) -> FieldPack:
    head = head_of(session, project_id)
    project = project_at(session, head)
    schemas = schemas_for(project)
    return FieldPack(
        site=_site_of(project),
        rounds=[status_of(session, project, state) for state in states_of(session, project_id, closed=False)],
        last_readings=[
            *(reading for kind in _REMEMBERED for reading in _last_readings(session, project, kind)),
            *_waiting_wells(session, project),
        ],
        reading_schemas=schemas,
        other_units=OTHER_UNITS,
        expected_days={kind: expected_days(project, kind) for kind in schemas},
        fitting_types=FITTING_TYPES,
        tares=stored_tares(project, _last_weighings(session, project)),
        thresholds=THRESHOLDS,
        ledger=published(head),
        server_time=now(),
    )


def _site_of(project: Project) -> Site:
    names = {"fuels": sorted(project.fuel_names), "vehicles": list(project.vehicles)}
    return Site(**{**dict(project), **names, "gas_limits": project.gas_limits or GasLimits()})


def _last_readings(session: Session, project: Project, kind: str) -> list[StoredReading]:
    seen: Counter[object] = Counter()
    latest = []
    searched = _SEARCHED_READINGS.get(kind, _LAST_AT_A_PLACE)
    for row in session.connection().execute(_newest_first(project, kind).limit(searched)):
        place = _range_checked(row.body) if kind == "check" else row.place
        seen[place] += 1
        if seen[place] <= _LAST_AT_A_PLACE:
            latest.append(as_stored(project, row))
    if kind not in _OF_THE_WHOLE_DAY:
        return latest
    of_today = _newest_first(project, kind, project.local_time(now()).date()).limit(_MOST_OF_A_DAY)
    todays = [as_stored(project, row) for row in session.connection().execute(of_today)]
    return list({each.id: each for each in (*todays, *latest)}.values())


def _waiting_wells(session: Session, project: Project) -> list[StoredReading]:
    """Reported as not on the map, and neither accepted nor rejected."""
    query = _newest_first(project, "unmapped_well").where(entry.place == "").limit(_MOST_WAITING_WELLS)
    return [as_stored(project, row) for row in session.connection().execute(query)]


def _range_checked(body: str) -> tuple[str, str]:
    check = from_json(body)
    return check["instrument"], check["unit"]


def _last_weighings(session: Session, project: Project) -> Iterator[dict[str, Any]]:
    for kind in WEIGHINGS:
        bodies = _newest_first(project, kind).with_only_columns(entry.body).limit(_SEARCHED_WEIGHINGS)
        yield from map(from_json, session.scalars(bodies).all())


def _newest_first(project: Project, kind: str, first_day: date | None = None) -> Query:
    query = readings_of(project, ReadingFilter(kind=kind, first_day=first_day))
    # One from a clock that ran a year ahead would otherwise stay the latest all that year.
    query = query.where(entry.time_s <= int(now().timestamp()) + DAY_S)
    return query.order_by(entry.time_s.desc(), entry.position.desc())
