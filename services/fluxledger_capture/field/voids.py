"""Requests to void a reading. A technician asks, and only a manager's decision reaches the ledger."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple
from uuid import UUID

from fastapi import HTTPException
from sqlmodel import Session, col, select

from fluxledger_capture.accounts.devices import author_of_readings
from fluxledger_capture.field.tables import VoidRow
from fluxledger_capture.ledger.entries import entries_of, entry, find_readings, is_withdrawal, rows_at
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_capture.readings.queries import as_stored, readings_of
from fluxledger_capture.readings.review import exclude_many
from fluxledger_schemas.access import Caller
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.review import ReadingFilter
from fluxledger_schemas.voids import MAX_WAITING_VOIDS, VoidDecision, VoidReceipt, VoidRequest, WaitingVoid


class _Version(NamedTuple):
    id: UUID
    position: int
    is_excluded: bool


def take(ledger: Ledger, requests: Sequence[VoidRequest], sender: Caller) -> list[VoidReceipt]:
    """The ledger is held only so that requests and decisions take turns."""
    session, project_id = ledger.session, ledger.project_id
    latest = _latest_versions(session, project_id, {each.reading_id for each in requests})
    sent_before = select(VoidRow).where(
        VoidRow.project_id == project_id, col(VoidRow.id).in_([each.id for each in requests])
    )
    rows = {row.id: row for row in session.exec(sent_before)}
    has_new = any(each.id not in rows for each in requests)
    room = MAX_WAITING_VOIDS - len(_waiting(session, project_id)) if has_new else 0
    authors = {
        (device_id, person): author_of_readings(session, project_id, device_id, sender, person)
        for device_id, person in {(each.device_id, each.person) for each in requests}
    }
    receipts = []
    for asked in requests:
        row, version = rows.get(asked.id), latest.get(asked.reading_id)
        if version is None:
            receipts.append(_refusal(asked, "rejected", "reading_id", "the project has no such reading"))
        elif row and (row.reading_id, row.reason) != (asked.reading_id, asked.reason):
            receipts.append(_refusal(asked, "conflict", "id", "another request has this id"))
        elif row:
            receipts.append(_receipt(row, "duplicate", version))
        elif room <= 0:
            cause = f"{MAX_WAITING_VOIDS:,} requests are waiting; a manager must first decide some"
            receipts.append(_refusal(asked, "rejected", "", cause))
        else:
            author = authors[asked.device_id, asked.person]
            row = rows[asked.id] = VoidRow(**asked.model_dump(), project_id=project_id, author=author)
            session.add(row)
            room -= 1
            receipts.append(_receipt(row, "stored", version))
    return receipts


def waiting(session: Session, project: Project) -> list[WaitingVoid]:
    found = _waiting(session, project.id)
    positions = sorted({version.position for _, version in found})
    readings = {
        row.position: as_stored(project, row)
        for rows in rows_at(session, readings_of(project, ReadingFilter(status="all")), positions)
        for row in rows
    }
    return [WaitingVoid(**row.model_dump(), reading=readings[version.position]) for row, version in found]


def decide(ledger: Ledger, request_id: UUID, decision: VoidDecision) -> VoidReceipt:
    row = ledger.session.get(VoidRow, (ledger.project_id, request_id))
    if row is None:
        raise HTTPException(404, f"the project has no request {request_id}")
    version = _latest_versions(ledger.session, ledger.project_id, [row.reading_id])[row.reading_id]
    if (row.action, row.decided_by) == (decision.action, ledger.author):
        return _receipt(row, "duplicate", version)
    ledger.refuse_if_archived()
    if row.action:
        done = "confirmed" if row.action == "confirm" else "declined"
        raise HTTPException(409, f"{row.decided_by} has {done} this request already")
    if version.is_excluded:
        raise HTTPException(409, "the reading has been excluded meanwhile, so there is nothing to decide")
    if version.id != decision.reading_id:
        raise HTTPException(
            409, "the reading has been corrected or renamed meanwhile; look at it as it now stands"
        )
    row.action, row.decided_by, row.answer = decision.action, ledger.author, decision.answer
    if decision.action == "confirm":
        reason = f"Voided at the request of {row.author}: {row.reason}"
        exclude_many(ledger, {version.position: version.id}, reason)
        version = version._replace(is_excluded=True)
    return _receipt(row, "stored", version)


def _waiting(session: Session, project_id: str) -> list[tuple[VoidRow, _Version]]:
    """Oldest first. One whose reading was excluded in some other way needs no decision."""
    undecided = select(VoidRow).filter_by(project_id=project_id, action=None)
    rows = session.exec(undecided.order_by(col(VoidRow.received_at))).all()
    latest = _latest_versions(session, project_id, {row.reading_id for row in rows})
    return [(row, latest[row.reading_id]) for row in rows if not latest[row.reading_id].is_excluded]


def _latest_versions(session: Session, project_id: str, ids: Collection[UUID]) -> dict[UUID, _Version]:
    """Where each reading's corrections end, for those that the project has."""
    keys = [bytearray(each.bytes) for each in ids]
    found = find_readings(session.connection(), project_id, keys) if keys else {}
    latest = {each: _Version(each, found[each.int][0], False) for each in ids if each.int in found}
    moving = [each for each in latest if found[each.int][2]]
    while moving:
        query = entries_of(project_id, entry.withdraws, entry.position, entry.reading_id, entry.type).where(
            is_withdrawal(), entry.withdraws.in_({latest[each].position for each in moving})
        )
        # The later entry wins: a correction brings an excluded reading back.
        after = {row.withdraws: row for row in session.execute(query.order_by(entry.position))}
        corrected = []
        for each in moving:
            row = after.get(latest[each].position)
            if row and row.type == "reading":
                latest[each] = _Version(UUID(bytes=row.reading_id), row.position, False)
                corrected.append(each)
            elif row:
                latest[each] = latest[each]._replace(is_excluded=True)
        moving = corrected
    return latest


def _receipt(row: VoidRow, status: Literal["stored", "duplicate"], version: _Version) -> VoidReceipt:
    if version.is_excluded:
        return VoidReceipt(id=row.id, status=status, outcome="voided", answer=row.answer)
    return VoidReceipt(
        id=row.id, status=status, outcome="kept" if row.action else "waiting", answer=row.answer
    )


def _refusal(
    asked: VoidRequest, status: Literal["conflict", "rejected"], field: str, cause: str
) -> VoidReceipt:
    return VoidReceipt(id=asked.id, status=status, errors=[FieldError(field=field, message=cause)])
