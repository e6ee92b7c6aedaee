"""People, and their roles in projects."""

from collections import defaultdict
from uuid import UUID

from fastapi import HTTPException
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit, codes, makers, sessions
from fluxledger_capture.accounts.tables import Membership, PersonRow
from fluxledger_kit.database import lock
from fluxledger_schemas.accounts import Member, Person, PersonChange


def list_people(session: Session) -> list[Person]:
    roles: dict[UUID, dict[str, str]] = defaultdict(dict)
    for membership in session.exec(select(Membership)):
        roles[membership.person_id][membership.project_id] = membership.role
    people = session.exec(select(PersonRow).order_by(PersonRow.email))
    return [_as_person(person, roles[person.id]) for person in people]


def get_person(session: Session, person_id: UUID) -> PersonRow:
    person = session.get(PersonRow, person_id)
    if person is None:
        raise HTTPException(404, f"there is no person {person_id}")
    return person


def change_person(session: Session, person_id: UUID, change: PersonChange, author: str) -> Person:
    lock(session, "admins")
    person = get_person(session, person_id)
    if person.is_closed:
        raise HTTPException(409, "this account was closed for good when its email was handed over")
    was_admin = person.is_admin and not person.disabled
    # Before too: rights that come back must not revive what a release that kept no record of it left open.
    makers.settle(session, person.id, author)
    for field, value in change.model_dump(exclude_none=True).items():
        if getattr(person, field) != value:
            setattr(person, field, value)
            audit.record(session, author, "person_changed", f"{person.email}: {field} is now {value}")
    if was_admin and not has_admin(session):
        raise HTTPException(409, f"{person.email} is the only admin; make another one first")
    if person.disabled:
        sessions.end_all(session, person.id)
    makers.settle(session, person.id, author)
    return _as_person(person, sessions.roles_of(session, person.id))


def has_admin(session: Session) -> bool:
    return session.exec(select(PersonRow).filter_by(is_admin=True, disabled=False)).first() is not None


def list_members(session: Session, project_id: str) -> list[Member]:
    query = select(PersonRow, Membership.role).join(Membership).where(Membership.project_id == project_id)
    return [_as_member(person, role) for person, role in session.exec(query.order_by(col(PersonRow.email)))]


def grant(session: Session, person: PersonRow, role: str, project_id: str | None, author: str) -> None:
    makers.settle(session, person.id, author)
    if project_id is None:
        person.is_admin = True
    else:
        session.merge(Membership(person_id=person.id, project_id=project_id, role=role))
    audit.record(session, author, "role_granted", f"{person.email} as {role}", project_id)
    makers.settle(session, person.id, author)


def change_member(session: Session, project_id: str, person_id: UUID, role: str, author: str) -> Member:
    _membership(session, project_id, person_id)
    person = get_person(session, person_id)
    grant(session, person, role, project_id, author)
    codes.end(session, "invite", email=person.email, project_id=project_id)
    return _as_member(person, role)


def remove_member(session: Session, project_id: str, person_id: UUID, author: str) -> None:
    session.delete(_membership(session, project_id, person_id))
    email = get_person(session, person_id).email
    audit.record(session, author, "role_removed", email, project_id)
    codes.end(session, "invite", email=email, project_id=project_id)
    makers.settle(session, person_id, author)


def _membership(session: Session, project_id: str, person_id: UUID) -> Membership:
    membership = session.get(Membership, (person_id, project_id), with_for_update=True)
    if membership is None:
        raise HTTPException(404, f"the project has no member {person_id}; invite them first")
    return membership


def _as_person(person: PersonRow, roles: dict[str, str]) -> Person:
    return Person.model_validate({**person.model_dump(), "roles": roles})


def _as_member(person: PersonRow, role: str) -> Member:
    return Member.model_validate({**person.model_dump(), "person_id": person.id, "role": role})
