"""A webhook's secrets. After a rotation the old one signs too, so that the receiver can change at leisure."""

import secrets
from base64 import b64encode
from datetime import datetime

from standardwebhooks import Webhook

from fluxledger_reporting.tables import DeliveryRow, WebhookRow

_SECRET_BYTES = 32


def new_secret() -> str:
    return f"whsec_{b64encode(secrets.token_bytes(_SECRET_BYTES)).decode()}"


def old_secrets(webhook: WebhookRow, at: datetime) -> dict[str, datetime]:
    """Those that still sign, each with its end."""
    ends = {secret: datetime.fromisoformat(end) for secret, end in webhook.old_secrets.items()}
    return {secret: end for secret, end in ends.items() if end > at}


def rotate(webhook: WebhookRow, at: datetime, old_ones_end: datetime) -> None:
    """Earlier secrets are kept too: whoever rotates twice may never have seen the one between."""
    ends = old_secrets(webhook, at) | {webhook.secret: old_ones_end}
    webhook.secret = new_secret()
    webhook.old_secrets = {
        secret: min(end, old_ones_end).isoformat() for secret, end in ends.items() if old_ones_end > at
    }


def signatures(webhook: WebhookRow, delivery: DeliveryRow, at: datetime) -> str:
    return " ".join(
        Webhook(secret).sign(str(delivery.id), at, delivery.body)
        for secret in (webhook.secret, *old_secrets(webhook, at))
    )
