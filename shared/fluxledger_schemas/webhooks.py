"""Webhook endpoints, the events sent to them, and the delivery log."""

from datetime import datetime
from typing import Annotated, Literal, get_args
from uuid import UUID

from pydantic import ConfigDict, Field, HttpUrl, UrlConstraints

from fluxledger_schemas.base import NUMERIC, Input, Model, Period, Title
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.reports import Report
from fluxledger_schemas.results import Finding
from fluxledger_schemas.rounds import RoundKind

ReportEventType = Literal[
    "report.ready", "report.failed", "report.affected", "report.superseded", "report.withdrawn"
]
EventType = Literal[ReportEventType, "round.complete", "finding.blocking"]
EVENT_TYPES: tuple[EventType, ...] = get_args(EventType)

DeliveryStatus = Literal["pending", "delivered", "failed"]


class WebhookRequest(Input):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"url": "https://registry.example/hooks", "events": ["report.ready"]}]
        }
    )

    url: Annotated[HttpUrl, UrlConstraints(max_length=2_000)]
    events: list[EventType] = Field(default=list(EVENT_TYPES), min_length=1, max_length=len(EVENT_TYPES))
    description: Title | None = None


class SecretRotation(Input):
    overlap_hours: Annotated[float, Field(ge=0, le=7 * 24), NUMERIC] = Field(
        default=24, description="How long the earlier secrets go on signing too. 0 for one that has leaked."
    )


class Webhook(Model):
    id: UUID
    url: str
    event_types: list[EventType] = Field(default=[], description="Those that it is sent.")
    events: list[EventType] = Field(description="Without `report.withdrawn`, which earlier clients refuse.")
    description: str | None
    enabled: bool = Field(description="False once the endpoint has answered 410.")
    created_by: str
    created_at: datetime
    old_secret_until: datetime | None = Field(
        default=None, description="After a rotation, when the last of the earlier secrets stops signing."
    )


class NewWebhook(Webhook):
    secret: str = Field(description="Checks the signatures. It is shown only this once.")


class CompleteRound(Model):
    id: UUID
    kind: RoundKind
    period: Period


class NewFinding(Model):
    finding: Finding
    period: Period = Field(description="The days that were calculated: those not yet issued.")
    ledger: LedgerHead


class _Event(Model):
    timestamp: datetime = Field(description="When it happened, not when it was sent.")
    project_id: str


class ReportEvent(_Event):
    type: ReportEventType
    data: Report


class RoundEvent(_Event):
    type: Literal["round.complete"] = "round.complete"
    data: CompleteRound


class FindingEvent(_Event):
    type: Literal["finding.blocking"] = "finding.blocking"
    data: NewFinding


Event = Annotated[ReportEvent | RoundEvent | FindingEvent, Field(discriminator="type")]


class Attempt(Model):
    at: datetime
    status_code: int | None = Field(default=None, description="Null where there was no answer.")
    error: str | None = None
    retry_after_s: float | None = Field(default=None, description="The wait that it asked for, up to a day.")


class Delivery(Model):
    id: UUID = Field(description="Sent as `webhook-id`, the same on each retry and replay.")
    event_type: EventType | None = Field(default=None, description="The `type` that is sent.")
    event: Event = Field(
        description="As sent, but a withdrawal has the `type` `report.superseded`, for earlier clients."
    )
    status: DeliveryStatus
    attempts: list[Attempt] = Field(description="Oldest first.")
    next_attempt_at: datetime | None
