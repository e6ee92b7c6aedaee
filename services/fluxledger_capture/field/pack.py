"""The field pack: all that a phone keeps, to work offline."""

from collections import Counter
from hashlib import sha256
from importlib.metadata import version

from sqlmodel import Session

from fluxledger_capture.ledger.columns import DAY_S, PLACE_FIELDS
from fluxledger_capture.ledger.entries import entry, head_of, published
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.kinds import OTHER_UNITS, schemas_for
from fluxledger_capture.readings.queries import as_stored, readings_of
from fluxledger_capture.readings.thresholds import THRESHOLDS
from fluxledger_capture.rounds.status import states_of, status_of
from fluxledger_capture.store import now
from fluxledger_schemas.at_entry import expected_days
from fluxledger_schemas.field import FieldPack, Site
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.review import ReadingFilter, StoredReading
from fluxledger_schemas.site import FITTING_TYPES, GasLimits

#: What a pack takes from the program, and not from its project.
_RELEASE = sha256(
    f"{version('fluxledger')} {THRESHOLDS!r} {OTHER_UNITS} {FITTING_TYPES}".encode()
).hexdigest()
_LAST_AT_A_PLACE = 3
#: How far back the last readings are looked for: four years of 53-well rounds.
_SEARCHED_READINGS = 5_000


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
            reading
            for kind in ("vent", "meter", "methane", "delivery", "compost", "check")
            for reading in _last_readings(session, project, kind)
        ],
        reading_schemas=schemas,
        other_units=OTHER_UNITS,
        expected_days={kind: expected_days(project, kind) for kind in schemas},
        fitting_types=FITTING_TYPES,
        thresholds=THRESHOLDS,
        ledger=published(head),
        server_time=now(),
    )


def _site_of(project: Project) -> Site:
    names = {"fuels": sorted(project.fuel_names), "vehicles": list(project.vehicles)}
    return Site(**{**dict(project), **names, "gas_limits": project.gas_limits or GasLimits()})


def _last_readings(session: Session, project: Project, kind: str) -> list[StoredReading]:
    query = readings_of(project, ReadingFilter(kind=kind)).order_by(
        entry.time_s.desc(), entry.position.desc()
    )
    # One from a clock that ran a year ahead would otherwise stay the latest all that year.
    query = query.where(entry.time_s <= int(now().timestamp()) + DAY_S)
    seen: Counter[str] = Counter()
    latest = []
    for row in session.connection().execute(
        query.limit(_SEARCHED_READINGS if PLACE_FIELDS[kind] else _LAST_AT_A_PLACE)
    ):
        seen[row.place] += 1
        if seen[row.place] <= _LAST_AT_A_PLACE:
            latest.append(as_stored(project, row))
    return latest
