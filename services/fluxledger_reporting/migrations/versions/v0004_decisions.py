"""A report's withdrawal, and the changes to it that were accepted."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("reports", sa.Column("decided", sa.JSON(), nullable=False, server_default="[]"))
