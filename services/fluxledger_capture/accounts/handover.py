"""Giving an email back to its owner. No mail is sent, so whoever held its invitation could take it."""

from uuid import UUID

from sqlmodel import Session, select

from fluxledger_capture.accounts import audit, codes, passwords, people
from fluxledger_capture.accounts.credentials import author_name
from fluxledger_capture.accounts.tables import Membership, PersonRow
from fluxledger_schemas.accounts import Handover, PersonChange


def hand_over(session: Session, person_id: UUID, asked: Handover, author: str) -> PersonRow:
    """The owner gets a new account, so that what was done with the old one is never put down to them.

    It has no password yet, so no invitation can take it again.
    """
    people.change_person(session, person_id, PersonChange(disabled=True, is_admin=False), author)
    taken = people.get_person(session, person_id)
    email = taken.email
    taken.close()
    session.flush()
    owner = PersonRow(email=email, name=asked.name, password_hash=None)
    session.add(owner)
    session.flush()
    for membership in session.exec(select(Membership).filter_by(person_id=taken.id)).all():
        people.grant(session, owner, membership.role, membership.project_id, author)
        session.delete(membership)
    codes.end(session, "reset", email=email)
    passwords.forget_attempts(session, email)
    old, new = (author_name(each.name, "person", each.id) for each in (taken, owner))
    audit.record(session, author, "account_handed_over", f"{email}: from {old} to {new}")
    return owner
