"""Webhook endpoints and their delivery logs. A URL may hold a secret, so only managers see them."""

import json
from datetime import timedelta
from typing import Annotated
from uuid import UUID

import httpx
from fastapi import APIRouter, Depends, HTTPException
from sqlmodel import col, delete, update

from fluxledger_kit.auth import Manager
from fluxledger_reporting.context import Service
from fluxledger_reporting.jobs.outbox import event_types_of, in_first_release, webhooks_of
from fluxledger_reporting.jobs.watches import look_again
from fluxledger_reporting.paging import After, Limit, newest_first
from fluxledger_reporting.tables import DeliveryRow, WebhookRow, now
from fluxledger_reporting.watch.news import news_of
from fluxledger_reporting.webhooks.addresses import check_url
from fluxledger_reporting.webhooks.signing import new_secret, old_secrets, rotate
from fluxledger_schemas.base import Slug
from fluxledger_schemas.paging import Page
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.webhooks import Delivery, NewWebhook, SecretRotation, Webhook, WebhookRequest

MAX_WEBHOOKS_A_PROJECT = 20
MAX_OLD_SECRETS = 5

router = APIRouter(prefix="/projects/{project_id}/webhooks", tags=["webhooks"])


def _found(project_id: Slug, webhook_id: UUID, _: Manager, service: Service) -> WebhookRow:
    with service.database.read() as session:
        row = session.get(WebhookRow, webhook_id)
    if row is None or row.project_id != project_id:
        raise HTTPException(404, f"there is no webhook {webhook_id}")
    return row


_Managed = Annotated[WebhookRow, Depends(_found)]


@router.post("", status_code=201)
def create_webhook(
    project_id: Slug, request: WebhookRequest, caller: Manager, service: Service
) -> NewWebhook:
    """Send the project's events to a URL, from now on."""
    try:
        check_url(httpx.URL(str(request.url)), service.settings.webhook_allowed_networks)
    except (httpx.InvalidURL, UnicodeError) as error:
        raise BadInputError(f"url: {error}") from error
    already_so = list(news_of(service, service.live.snapshot(project_id)))
    row = WebhookRow(
        project_id=project_id,
        url=str(request.url),
        events=list(dict.fromkeys(request.events)),
        description=request.description,
        secret=new_secret(),
        created_by=caller.name,
    )
    with service.database.write() as session:
        watch = look_again(session, project_id)
        others = webhooks_of(session, project_id)
        if len(others) >= MAX_WEBHOOKS_A_PROJECT:
            raise HTTPException(409, f"a project has at most {MAX_WEBHOOKS_A_PROJECT} webhooks")
        if not others:
            watch.known = already_so
        session.add(row)
    return NewWebhook.model_validate(_shown(row))


@router.get("")
def list_webhooks(project_id: Slug, _: Manager, service: Service) -> Page[Webhook]:
    """All of them, on one page, without their secrets."""
    service.capture.summary(project_id)  # 404 for an admin's typo
    with service.database.read() as session:
        rows = webhooks_of(session, project_id)
    return Page(items=[Webhook.model_validate(_shown(row)) for row in rows], next=None)


@router.delete("/{webhook_id}", status_code=204)
def delete_webhook(webhook: _Managed, service: Service) -> None:
    """Its log and its unsent events go with it."""
    with service.database.write() as session:
        session.exec(delete(WebhookRow).where(col(WebhookRow.id) == webhook.id))


@router.post("/{webhook_id}/enable")
def enable_webhook(webhook: _Managed, service: Service) -> Webhook:
    """Send new events again, after the endpoint has answered 410."""
    with service.database.write() as session:
        session.exec(update(WebhookRow).where(col(WebhookRow.id) == webhook.id).values(enabled=True))
    return Webhook.model_validate(_shown(webhook) | {"enabled": True})


@router.post("/{webhook_id}/rotate-secret")
def rotate_webhook_secret(
    webhook: _Managed, service: Service, rotation: SecretRotation | None = None
) -> NewWebhook:
    """Draw a new secret. Until the overlap ends, each delivery is signed with the old one too."""
    overlap = timedelta(hours=(rotation or SecretRotation()).overlap_hours)
    with service.database.write() as session:
        row = session.get(WebhookRow, webhook.id, with_for_update=True)
        if row is None:
            raise HTTPException(404, f"there is no webhook {webhook.id}")
        at = now()
        rotate(row, at, at + overlap)
        if len(row.old_secrets) > MAX_OLD_SECRETS:
            raise HTTPException(
                409,
                f"{MAX_OLD_SECRETS} old secrets still sign; wait until one ends, or give no overlap",
            )
    return NewWebhook.model_validate(_shown(row))


@router.get("/{webhook_id}/deliveries")
def list_deliveries(
    webhook: _Managed, service: Service, after: After = None, limit: Limit = 100
) -> Page[Delivery]:
    """The delivery log, newest first."""
    with service.database.read() as session:
        rows, cursor = newest_first(
            session, DeliveryRow, col(DeliveryRow.webhook_id) == webhook.id, after, limit
        )
    return Page(items=[_delivery_of(row) for row in rows], next=cursor)


@router.post("/{webhook_id}/deliveries/{delivery_id}/replay", status_code=202)
def replay_delivery(webhook: _Managed, delivery_id: UUID, service: Service) -> Delivery:
    """Send an event again now, with the same `webhook-id`, and with a fresh run of retries."""
    with service.database.write() as session:
        row = session.get(DeliveryRow, delivery_id, with_for_update=True)
        if row is None or row.webhook_id != webhook.id:
            raise HTTPException(404, f"there is no delivery {delivery_id}")
        if not webhook.enabled:
            raise HTTPException(409, "this webhook is disabled; enable it first")
        row.status, row.failures = "pending", 0
        if row.lease is None:
            row.due_at = now()
    return _delivery_of(row)


def _shown(row: WebhookRow) -> dict[str, object]:
    return row.model_dump() | {
        "event_types": event_types_of(row),
        "events": in_first_release(row.events),
        "old_secret_until": max(old_secrets(row, now()).values(), default=None),
    }


def _delivery_of(row: DeliveryRow) -> Delivery:
    sent = json.loads(row.body)
    shown = sent | {"type": "report.superseded"} if sent["type"] == "report.withdrawn" else sent
    return Delivery.model_validate(
        {**row.model_dump(), "event_type": sent["type"], "event": shown, "next_attempt_at": row.due_at}
    )
