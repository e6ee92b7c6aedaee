"""A link or a token works only while whoever made it could make it again.

`has_rights` is asked at each use, which also catches a maker that is a token and has run out. `settle`
records the loss, so that nothing comes back when a person's rights do.
"""

from uuid import UUID

from sqlalchemy import Connection, and_, bindparam
from sqlmodel import Session, col, select

from fluxledger_capture.accounts import audit
from fluxledger_capture.accounts.credentials import author_name
from fluxledger_capture.accounts.tables import CodeRow, Membership, PersonRow, TokenRow
from fluxledger_capture.store import now
from fluxledger_schemas.access import Caller

#: Each maker behind a token costs its every request a query, so a longer line of them counts as broken.
_MOST_MAKERS = 10

# Built once, since a token's every request runs them.
_IN_PROJECT = and_(
    col(Membership.person_id) == PersonRow.id, col(Membership.project_id) == bindparam("project")
)
_PERSON = (
    select(PersonRow.disabled, PersonRow.is_admin, Membership.role)
    .outerjoin(Membership, _IN_PROJECT)
    .where(PersonRow.id == bindparam("maker"))
)
_TOKEN = select(TokenRow).where(TokenRow.id == bindparam("maker"))


def maker_of(caller: Caller) -> UUID | None:
    return None if caller.kind == "service" else UUID(caller.id)


def has_rights(connection: Connection, maker_id: UUID | None, project_id: str | None) -> bool:
    """Whether this person or token still manages the project or, with none named, the installation."""
    for _ in range(_MOST_MAKERS + 1):
        if maker_id is None:
            return True
        if person := connection.execute(_PERSON, {"maker": maker_id, "project": project_id}).first():
            return not person.disabled and bool(person.is_admin or person.role == "manager")
        token = connection.execute(_TOKEN, {"maker": maker_id}).one()
        if token.revoked_at or token.orphaned or (token.expires_at and token.expires_at <= now()):
            return False
        # A token's role never changes, so what is left to ask is whether its own maker stands.
        maker_id, project_id = token.maker_id, token.project_id
    return False


def settle(session: Session, maker_id: UUID, author: str) -> None:
    """End the links and pause the tokens that this maker can no longer answer for, and all that they made."""
    session.flush()
    connection = session.connection()
    makers = [maker_id]
    for maker in makers:
        links = select(CodeRow).filter_by(maker_id=maker, used_at=None).where(CodeRow.expires_at > now())
        for link in session.exec(links).all():
            if not has_rights(connection, maker, link.project_id):
                link.expires_at = now()
                subject = f"{link.subject}, made by {link.created_by}"
                audit.record(session, author, f"{link.purpose}_link_ended", subject, link.project_id)
        tokens = select(TokenRow).filter_by(maker_id=maker, revoked_at=None, orphaned=False)
        for token in session.exec(tokens).all():
            if not has_rights(connection, maker, token.project_id):
                token.orphaned = True
                subject = f"{author_name(token.name, token.kind, token.id)}, made by {token.created_by}"
                audit.record(session, author, f"{token.kind}_paused", subject, token.project_id)
                makers.append(token.id)
