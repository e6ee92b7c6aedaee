"""The people of a phone, and requests to void a reading."""

import sqlalchemy as sa
from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.create_table(
        "crew",
        sa.Column("holder_id", sa.Uuid(), primary_key=True),
        sa.Column("name", sa.String(), primary_key=True),
        sa.Column("listed", sa.Boolean(), nullable=False),
    )
    op.create_table(
        "void_requests",
        sa.Column("project_id", sa.String(), primary_key=True),
        sa.Column("id", sa.Uuid(), primary_key=True),
        sa.Column("reading_id", sa.Uuid(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("received_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("action", sa.String()),
        sa.Column("decided_by", sa.String()),
        sa.Column("answer", sa.String()),
    )
