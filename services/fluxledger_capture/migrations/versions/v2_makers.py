"""Who made each token and link, by id, and why a token is paused."""

import re
from datetime import UTC, datetime
from uuid import UUID

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"

_AUTHOR = re.compile(r"\((person|token) ([0-9a-f]{8})\)$")


def upgrade() -> None:
    for table in ("tokens", "codes"):
        op.add_column(table, sa.Column("maker_id", sa.Uuid()))
        op.create_index(f"ix_{table}_maker_id", table, ["maker_id"])
    for name in ("orphaned", "unconfirmed"):
        op.add_column("tokens", sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
    _name_the_makers()


def _name_the_makers() -> None:
    """`created_by` ends with the start of its maker's id, unless that was the operator."""
    connection = op.get_bind()
    ids = {
        (kind, str(each)[:8]): each
        for kind, table in (("person", "people"), ("token", "tokens"))
        for each in connection.scalars(sa.select(_table(table).c.id))
    }
    for table in (_table("tokens"), _table("codes")):
        for author in connection.scalars(sa.select(table.c.created_by).distinct()).all():
            if (named := _AUTHOR.search(author)) and (maker_id := ids.get((named[1], named[2]))):
                connection.execute(
                    table.update().where(table.c.created_by == author).values(maker_id=maker_id)
                )
    # An upgrade must not stop the phones in the field, so one whose maker has gone already is left with none.
    tokens = _table("tokens")
    phones = sa.select(tokens.c.id, tokens.c.maker_id, tokens.c.project_id).where(tokens.c.kind == "device")
    for phone_id, maker_id, project_id in connection.execute(phones).all():
        if not _has_rights(connection, maker_id, project_id):
            connection.execute(tokens.update().where(tokens.c.id == phone_id).values(maker_id=None))


def _has_rights(connection: sa.Connection, maker_id: UUID | None, project_id: str | None) -> bool:
    if maker_id is None:
        return True
    tokens, people, roles = _table("tokens"), _table("people"), _table("memberships")
    ended = sa.or_(tokens.c.revoked_at.is_not(None), tokens.c.expires_at <= datetime.now(UTC))
    maker = sa.select(ended, tokens.c.maker_id, tokens.c.project_id).where(tokens.c.id == maker_id)
    if token := connection.execute(maker).first():
        return not token[0] and _has_rights(connection, token.maker_id, token.project_id)
    manages = sa.select(roles.c.role).filter_by(person_id=maker_id, project_id=project_id, role="manager")
    able = sa.select(people.c.id).filter_by(id=maker_id, disabled=False)
    return connection.execute(able.where(people.c.is_admin | manages.exists())).first() is not None


def _table(name: str) -> sa.TableClause:
    """With the columns of any of these tables that are used here."""
    return sa.table(
        name,
        *(sa.column(each, sa.Uuid()) for each in ("id", "maker_id", "person_id")),
        *(sa.column(each, sa.String()) for each in ("created_by", "kind", "project_id", "role")),
        *(sa.column(each, sa.Boolean()) for each in ("disabled", "is_admin")),
        *(sa.column(each, sa.DateTime(timezone=True)) for each in ("expires_at", "revoked_at")),
    )
