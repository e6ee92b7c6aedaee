"""A reading's history, and excluding it."""

from collections.abc import Mapping
from uuid import UUID

from fastapi import HTTPException
from sqlmodel import Session

from fluxledger_capture.attachments.keeping import missing_photos
from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.entries import entries_of, withdraws_just
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.confirmations import confirmations_of
from fluxledger_capture.readings.queries import as_stored, readings_of
from fluxledger_schemas.ledger import Exclusion
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.review import ReadingEvent, ReadingFilter, ReadingHistory, StoredReading


def find_reading(session: Session, project: Project, reading_id: UUID) -> StoredReading:
    row = session.execute(readings_of(project, ReadingFilter(ids=[reading_id], status="all"))).first()
    if row is None:
        raise HTTPException(404, f"the project has no reading {reading_id}")
    return as_stored(project, row)


def history_of(session: Session, project: Project, reading_id: UUID) -> ReadingHistory:
    asked = first = find_reading(session, project, reading_id)
    while corrects := first.reading.corrects:
        first = find_reading(session, project, corrects)
    events: list[ReadingEvent] = []
    version: StoredReading | None = first
    while version:
        events.append(_stored_event(version))
        later = entries_of(project.id).where(withdraws_just(version.ledger_position))
        version = None
        for row in sorted(session.execute(later), key=lambda row: row.position):
            if row.type == "reading":
                version = find_reading(session, project, UUID(bytes=row.reading_id))
                continue
            reason = Exclusion.model_validate_json(row.body).reason
            events.append(
                ReadingEvent(
                    action="excluded",
                    ledger_position=row.position,
                    author=row.author,
                    at=row.received_at,
                    reason=reason,
                    reading=None,
                )
            )
    missing = missing_photos(session, project.id, asked.reading.photos or [])
    confirmed = confirmations_of(session, project.id).among(
        event.reading for event in events if event.reading
    )
    return ReadingHistory(reading=asked, history=events, missing_photos=missing, confirmed=confirmed)


def exclude(ledger: Ledger, exclusion: Exclusion) -> ReadingHistory:
    project = project_at(ledger.session, ledger.head)
    target = find_reading(ledger.session, project, exclusion.reading_id)
    if target.status != "counted":
        raise HTTPException(409, f"reading {target.id} was {target.status} already; look at its history")
    exclude_many(ledger, {target.ledger_position: target.id}, exclusion.reason)
    return history_of(ledger.session, project, target.id)


def exclude_many(ledger: Ledger, ids_by_position: Mapping[int, UUID], reason: str) -> None:
    """One insert, in ledger order. The caller has seen, while it held the ledger, that they all count."""
    entries = (
        (body_of(Exclusion(reading_id=reading_id, reason=reason)), Columns("exclusion", withdraws=at), 0)
        for at, reading_id in sorted(ids_by_position.items())
    )
    ledger.extend("exclusion", entries)
    ledger.flush()


def _stored_event(version: StoredReading) -> ReadingEvent:
    reading = version.reading
    return ReadingEvent(
        action="corrected" if reading.corrects else "recorded",
        ledger_position=version.ledger_position,
        author=version.author,
        at=version.received_at,
        reason=reading.reason,
        reading=version,
    )
