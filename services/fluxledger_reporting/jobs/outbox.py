"""Events are written in the transaction of what they tell, so none is lost and none is false."""

from collections.abc import Iterable

from sqlmodel import Session, col, select

from fluxledger_reporting.tables import DeliveryRow, WebhookRow, now
from fluxledger_schemas.reports import Report
from fluxledger_schemas.webhooks import EVENT_TYPES, Event, EventType, ReportEvent, ReportEventType


def webhooks_of(session: Session, project_id: str) -> list[WebhookRow]:
    query = select(WebhookRow).where(WebhookRow.project_id == project_id)
    return list(session.exec(query.order_by(col(WebhookRow.created_at))))


def in_first_release(event_types: Iterable[EventType]) -> list[EventType]:
    return [each for each in event_types if each != "report.withdrawn"]


def event_types_of(webhook: WebhookRow) -> list[EventType]:
    """To name all that the first release had is how its clients ask for everything."""
    wants_all = set(webhook.events).issuperset(in_first_release(EVENT_TYPES))
    return list(EVENT_TYPES) if wants_all else webhook.events


def announce(session: Session, event: Event) -> None:
    listening = select(WebhookRow).where(WebhookRow.project_id == event.project_id, WebhookRow.enabled)
    # The lock keeps a webhook from being deleted before its delivery is in.
    for webhook in session.exec(listening.with_for_update(read=True, key_share=True)).all():
        if event.type in event_types_of(webhook):
            session.add(DeliveryRow(webhook_id=webhook.id, body=event.model_dump_json()))


def announce_report(session: Session, event_type: ReportEventType, report: Report) -> None:
    announce(
        session, ReportEvent(type=event_type, timestamp=now(), project_id=report.project_id, data=report)
    )
