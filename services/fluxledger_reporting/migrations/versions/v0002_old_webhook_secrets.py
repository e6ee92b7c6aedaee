"""The secrets that still sign for a while after a rotation."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("webhooks", sa.Column("old_secrets", sa.JSON(), nullable=False, server_default="{}"))
