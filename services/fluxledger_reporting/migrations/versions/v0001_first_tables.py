"""Reports, watches, webhooks and their deliveries."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _row_columns() -> list[sa.Column[Any]]:
    return [
        sa.Column("id", sa.Uuid(), primary_key=True),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    ]


def _job_columns() -> list[sa.Column[Any]]:
    return [
        *_row_columns(),
        sa.Column("due_at", sa.DateTime(timezone=True)),
        sa.Column("lease", sa.Uuid()),
        sa.Column("interruptions", sa.Integer(), nullable=False),
    ]


def upgrade() -> None:
    op.create_table(
        "reports",
        *_job_columns(),
        sa.Column("project_id", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("first_day", sa.Date()),
        sa.Column("last_day", sa.Date()),
        sa.Column("ledger_position", sa.Integer(), nullable=False),
        sa.Column("ledger_hash", sa.String(), nullable=False),
        sa.Column("credited_before_tco2e", sa.Float()),
        sa.Column("requested_by", sa.String(), nullable=False),
        sa.Column("request_id", sa.String()),
        sa.Column("turn", sa.Integer()),
        sa.Column("number", sa.Integer()),
        sa.Column("version", sa.Integer()),
        sa.Column("supersedes", sa.Uuid()),
        sa.Column("superseded_by", sa.Uuid()),
        sa.Column("reason", sa.String()),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.Column("vintages", sa.JSON(), nullable=False),
        sa.Column("blocking", sa.JSON(), nullable=False),
        sa.Column("change", sa.JSON()),
        sa.Column("affected_by", sa.JSON()),
        sa.Column("queued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True)),
        sa.Column("error", sa.String()),
        sa.Column("made_on", sa.Date()),
        sa.Column("result_sha256", sa.String()),
        sa.Column("pdf_sha256", sa.String()),
        sa.Column("xlsx_sha256", sa.String()),
    )
    op.create_index("ix_reports_due_at", "reports", ["due_at"])
    op.create_index(
        "one_report_a_turn",
        "reports",
        ["project_id", "subject", "turn"],
        unique=True,
        sqlite_where=sa.text("status != 'failed'"),
        postgresql_where=sa.text("status != 'failed'"),
    )
    op.create_index("reports_by_project", "reports", ["project_id", "created_at"])
    op.create_table(
        "watches",
        *_job_columns(),
        sa.Column("project_id", sa.String(), nullable=False),
        sa.Column("stamp", sa.String()),
        sa.Column("known", sa.JSON(), nullable=False),
        sa.UniqueConstraint("project_id"),
    )
    op.create_index("ix_watches_due_at", "watches", ["due_at"])
    op.create_table(
        "webhooks",
        *_row_columns(),
        sa.Column("project_id", sa.String(), nullable=False),
        sa.Column("url", sa.String(), nullable=False),
        sa.Column("events", sa.JSON(), nullable=False),
        sa.Column("description", sa.String()),
        sa.Column("secret", sa.String(), nullable=False),
        sa.Column("enabled", sa.Boolean(), nullable=False),
        sa.Column("created_by", sa.String(), nullable=False),
    )
    op.create_index("ix_webhooks_project_id", "webhooks", ["project_id"])
    op.create_table(
        "deliveries",
        *_job_columns(),
        sa.Column("webhook_id", sa.Uuid(), nullable=False),
        sa.Column("body", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["webhook_id"], ["webhooks.id"], ondelete="CASCADE"),
    )
    op.create_index("deliveries_by_webhook", "deliveries", ["webhook_id", "created_at"])
    op.create_index("ix_deliveries_due_at", "deliveries", ["due_at"])
