"""Finding stored readings."""

from collections import Counter, defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from pydantic_core import from_json
from sqlalchemy import ColumnElement, Row, Select, and_, case, func, or_
from sqlmodel import Session

from fluxledger_capture.ledger.columns import DAY_S, PLACE_FIELDS, midnight_s
from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_by, withdrawn_positions
from fluxledger_capture.readings.confirmations import Confirmations
from fluxledger_capture.readings.flags import FLAG_BITS, flag_names
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.review import (
    ReadingCounts,
    ReadingFilter,
    ReadingGroup,
    ReadingGroups,
    ReadingStatus,
    StoredReading,
)
from fluxledger_schemas.settling import MAX_SELECTED_READINGS

Query = Select[*tuple[Any, ...]]

STATUSES: dict[str | None, ReadingStatus] = {None: "counted", "reading": "corrected", "exclusion": "excluded"}
_WELL_KINDS = [kind for kind, field in PLACE_FIELDS.items() if field == "well"]


def readings_of(project: Project, wanted: ReadingFilter, confirmations: Confirmations | None = None) -> Query:
    """Rows for `as_stored`, in no order. To filter by `flag` or `confirmed`, give the confirmations."""
    query = entries_of(project.id, *entry, withdrawn_by().label("withdrawn_by"))
    if confirmations and (wanted.flag or wanted.confirmed is not None):
        query = query.where(confirmations.is_confirmed if wanted.confirmed else ~confirmations.is_confirmed)
    return query.where(*_of_what(project, wanted), *_in_what_state(project, wanted))


def as_stored(project: Project, row: Row[*tuple[Any, ...]], *, brief: bool = False) -> StoredReading:
    """`brief` empties a flux box's series, which may have thousands of points."""
    values = from_json(row.body)
    if brief and row.kind == "chamber":
        values |= {name: [] for name, value in values.items() if isinstance(value, list) and name != "photos"}
    taken_at = values.get("taken_at")
    local_time = project.local_time(datetime.fromisoformat(taken_at)) if taken_at else None
    return StoredReading(
        **values,
        day=local_time.date() if local_time else values.get("date") or values["from"],
        local_time=local_time,
        ledger_position=row.position,
        author=row.author,
        received_at=row.received_at,
        clock_skew_s=row.clock_skew_s,
        flags=flag_names(row.flags),
        status=STATUSES[row.withdrawn_by],
    )


def count_readings(
    session: Session, project: Project, wanted: ReadingFilter, confirmations: Confirmations
) -> ReadingCounts:
    query = readings_of(project, wanted, confirmations).with_only_columns(
        entry.kind, entry.flags, func.count()
    )
    query = query.group_by(entry.kind, entry.flags)
    groups = session.execute(query).all()
    confirmed = (
        session.execute(query.where(entry.flags != 0, confirmations.is_confirmed)).all()
        if confirmations.by_id
        else []
    )
    by_bits = Counter[int]()
    for sign, rows in ((1, groups), (-1, confirmed)):
        for _, flags, count in rows:
            by_bits[flags] += sign * count
    return ReadingCounts(
        total=sum(count for _, _, count in groups),
        flagged=sum(count for flags, count in by_bits.items() if flags),
        by_kind={kind: sum(count for of, _, count in groups if of == kind) for kind, _, _ in groups},
        by_flag={
            flag: total
            for flag, bit in FLAG_BITS.items()
            if (total := sum(count for flags, count in by_bits.items() if flags & bit))
        },
    )


def group_readings(session: Session, readings: Query) -> ReadingGroups:
    query = readings.with_only_columns(entry.kind, entry.flags, entry.reading_id).order_by(entry.position)
    rows = session.connection().execute(query.limit(MAX_SELECTED_READINGS + 1)).all()
    ids = defaultdict(list)
    for kind, flags, key in rows[:MAX_SELECTED_READINGS]:
        ids[kind, flags].append(UUID(bytes=key))
    groups = [ReadingGroup(kind=kind, flags=flag_names(flags), ids=ids[kind, flags]) for kind, flags in ids]
    return ReadingGroups(groups=groups, more=len(rows) > MAX_SELECTED_READINGS)


def _of_what(project: Project, wanted: ReadingFilter) -> list[ColumnElement[bool]]:
    tests = [entry.kind == wanted.kind if wanted.kind else entry.type == "reading"]
    if wanted.well:
        tests += [entry.kind.in_(_WELL_KINDS), entry.place == wanted.well]
    if wanted.place:
        tests.append(entry.place == wanted.place)
    if wanted.zone:
        wells = [well.well for well in project.wells if well.zone == wanted.zone]
        tests.append(
            or_(entry.zone == wanted.zone, and_(entry.kind.in_(_WELL_KINDS), entry.place.in_(wells)))
        )
    if wanted.first_day:
        first = wanted.first_day
        tests += [entry.time_s >= midnight_s(first) - DAY_S, entry.time_s >= _day_start_s(project, first)]
    if wanted.last_day:
        after = wanted.last_day + timedelta(days=1)
        tests += [entry.time_s < midnight_s(after) + DAY_S, entry.time_s < _day_start_s(project, after)]
    if wanted.round_id:
        tests.append(entry.round_id == wanted.round_id.hex)
    if wanted.ids:
        tests.append(entry.reading_id.in_([each.bytes for each in wanted.ids]))
    return tests


def _in_what_state(project: Project, wanted: ReadingFilter) -> list[ColumnElement[bool]]:
    tests: list[ColumnElement[bool]] = []
    if wanted.flag:
        tests.append(
            (entry.flags if wanted.flag == "any" else entry.flags.op("&")(FLAG_BITS[wanted.flag])) != 0
        )
    if wanted.author:
        tests.append(entry.author.icontains(wanted.author, autoescape=True))
    if wanted.status == "counted":
        tests.append(entry.position.not_in(withdrawn_positions(project.id)))
    elif wanted.status != "all":
        by = "reading" if wanted.status == "corrected" else "exclusion"
        tests += [entry.position.in_(withdrawn_positions(project.id)), withdrawn_by() == by]
    return tests


def _day_start_s(project: Project, day: date) -> ColumnElement[int]:
    """When a site-local day begins, on each row's own scale. An index needs a plain bound beside it."""
    in_utc_s = int(datetime.combine(day, time(), ZoneInfo(project.timezone)).timestamp())
    return case((entry.in_utc == 1, in_utc_s), else_=midnight_s(day))
