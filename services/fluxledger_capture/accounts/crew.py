"""The people who share a phone."""

from collections import defaultdict
from collections.abc import Collection
from uuid import UUID

from sqlmodel import Session, col, select

from fluxledger_capture.accounts.tables import CrewRow


def people_by_holder(session: Session, holder_ids: Collection[UUID]) -> defaultdict[UUID, list[str]]:
    people = defaultdict[UUID, list[str]](list)
    rows = session.exec(select(CrewRow).where(col(CrewRow.holder_id).in_(holder_ids), col(CrewRow.listed)))
    for row in sorted(rows, key=lambda row: row.name):
        people[row.holder_id].append(row.name)
    return people


def people_of(session: Session, holder_id: UUID) -> list[str]:
    return people_by_holder(session, [holder_id])[holder_id]


def list_people(session: Session, holder_id: UUID, people: Collection[str]) -> None:
    for name in {*people, *people_of(session, holder_id)}:
        session.merge(CrewRow(holder_id=holder_id, name=name, listed=name in people))


def was_ever_listed(session: Session, device_id: UUID, name: str) -> bool:
    return session.get(CrewRow, (device_id, name)) is not None
