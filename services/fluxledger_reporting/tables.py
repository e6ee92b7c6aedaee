"""The reporting service's tables. A report, a delivery and a watch are each their own job."""

from datetime import UTC, date, datetime
from typing import Any
from uuid import UUID, uuid4

from sqlalchemy import JSON, Index, MetaData, text
from sqlmodel import AutoString, Field, SQLModel

from fluxledger_reporting.comparison.figures import Figures, difference
from fluxledger_schemas.base import Period
from fluxledger_schemas.ledger import LedgerHead, ReportDecision
from fluxledger_schemas.reports import ReportStatus, Subject
from fluxledger_schemas.webhooks import DeliveryStatus, EventType

metadata = MetaData()

_NOT_FAILED = text("status != 'failed'")


def now() -> datetime:
    return datetime.now(UTC)


class Row(SQLModel):
    metadata = metadata

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    created_at: datetime = Field(default_factory=now)


class Job(Row):
    #: When a worker should take it up, or when the one that has it loses it. Null with nothing to do.
    due_at: datetime | None = Field(default_factory=now, index=True)
    lease: UUID | None = None
    #: How often the process working on it has died.
    interruptions: int = 0


class ReportRow(Job, table=True):
    __tablename__ = "reports"
    __table_args__ = (
        # Each act of issuing is planned from those before it and takes the next turn. Of two that were
        # planned at once, the database lets one in.
        Index(
            "one_report_a_turn",
            "project_id",
            "subject",
            "turn",
            unique=True,
            sqlite_where=_NOT_FAILED,
            postgresql_where=_NOT_FAILED,
        ),
        Index("reports_by_project", "project_id", "created_at"),
    )

    project_id: str
    subject: Subject = Field(sa_type=AutoString)
    status: ReportStatus = Field(default="pending", sa_type=AutoString)
    first_day: date | None = None
    last_day: date | None = None
    ledger_position: int
    ledger_hash: str
    credited_before_tco2e: float | None = None
    requested_by: str
    request_id: str | None = None

    # Null for a draft.
    turn: int | None = None
    number: int | None = None
    version: int | None = None
    supersedes: UUID | None = None
    superseded_by: UUID | None = None
    reason: str | None = None

    figures: dict[str, float | None] = Field(default_factory=dict, sa_type=JSON)
    vintages: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)
    blocking: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)
    change: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    affected_by: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    #: Its `decisions`, oldest first.
    decided: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)

    queued_at: datetime = Field(default_factory=now)
    finished_at: datetime | None = None
    error: str | None = None
    made_on: date | None = None
    result_sha256: str | None = None
    pdf_sha256: str | None = None
    xlsx_sha256: str | None = None

    @property
    def period(self) -> Period | None:
        if self.first_day is None or self.last_day is None:
            return None
        return Period(first_day=self.first_day, last_day=self.last_day)

    @property
    def ledger(self) -> LedgerHead:
        return LedgerHead(position=self.ledger_position, hash=self.ledger_hash)

    @property
    def title(self) -> str:
        return (
            f"report {self.number} ({self.first_day} to {self.last_day})" if self.period else "the estimate"
        )

    @property
    def decisions(self) -> list[ReportDecision]:
        return [ReportDecision.model_validate(each) for each in self.decided]

    @property
    def withdrawal(self) -> ReportDecision | None:
        return next((each for each in self.decisions if each.action == "withdrawn"), None)

    @property
    def acceptances(self) -> list[ReportDecision]:
        return [each for each in self.decisions if each.action == "accepted"]

    def comparable(self, figures: Figures) -> dict[str, float | None]:
        """One that was put on record after a restore has only its headline figures."""
        return {name: figures.get(name) for name in (figures if self.result_sha256 else self.figures)}

    def holds_for(self, figures: Figures) -> bool:
        """Whether these are the figures that it printed, or ones that were accepted."""
        allowed = [self.figures, *(each.accepted or {} for each in self.acceptances)]
        return any(not difference(each, self.comparable(figures)).figures for each in allowed)


class WebhookRow(Row, table=True):
    __tablename__ = "webhooks"

    project_id: str = Field(index=True)
    url: str
    events: list[EventType] = Field(sa_type=JSON)
    description: str | None = None
    #: Signing needs it as it is, so it can't be stored hashed.
    secret: str
    #: Those that were rotated out, each with the ISO time until which it signs too.
    old_secrets: dict[str, str] = Field(default_factory=dict, sa_type=JSON)
    enabled: bool = True
    created_by: str


class DeliveryRow(Job, table=True):
    __tablename__ = "deliveries"
    __table_args__ = (Index("deliveries_by_webhook", "webhook_id", "created_at"),)

    webhook_id: UUID = Field(foreign_key="webhooks.id", ondelete="CASCADE")
    body: str
    status: DeliveryStatus = Field(default="pending", sa_type=AutoString)
    #: Since it was queued or last replayed.
    failures: int = 0
    attempts: list[dict[str, Any]] = Field(default_factory=list, sa_type=JSON)


class WatchRow(Job, table=True):
    __tablename__ = "watches"

    project_id: str = Field(unique=True)
    #: What was last looked at; see `watch.checks.stamp`.
    stamp: str | None = None
    #: The keys of the complete rounds and blocking findings that are no longer news.
    known: list[str] = Field(default_factory=list, sa_type=JSON)


class RestoreRow(Row, table=True):
    """Each time that the installation was restored from a backup."""

    __tablename__ = "restores"

    backup_made_at: datetime
    #: When an admin said which reports were issued after the backup.
    answered_at: datetime | None = None
    answered_by: str | None = None
