"""The job that sends one event to one endpoint, as Standard Webhooks describes."""

import asyncio
import random
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from http import HTTPStatus

import httpx

from fluxledger_client.trust import trusted_authorities
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.leases import Lease
from fluxledger_reporting.settings import ReportingSettings
from fluxledger_reporting.tables import DeliveryRow, WebhookRow, now
from fluxledger_reporting.webhooks.addresses import Address, allowed_of, look_up
from fluxledger_reporting.webhooks.signing import signatures
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.webhooks import Attempt

MAX_ATTEMPTS_LOGGED = 50
MAX_RETRY_AFTER_S = 24 * 3_600
#: Spreads the retries of deliveries that failed together.
_JITTER = 0.1


def deliver(context: Context, lease: Lease[DeliveryRow]) -> None:
    with context.database.read() as session:
        webhook = session.get(WebhookRow, lease.job.webhook_id)
    if webhook is None:
        return
    if webhook.enabled:
        attempt = _attempt(webhook, lease.job, context.settings)
    else:
        attempt = Attempt(at=now(), error="the endpoint is disabled")
    is_gone = attempt.status_code == HTTPStatus.GONE
    if is_gone:
        with context.database.write() as session:
            if stored := session.get(WebhookRow, webhook.id, with_for_update=True):
                stored.enabled = False

    delays_s = context.settings.webhook_retry_delays_s
    with lease.settle() as (_, delivery):
        delivery.attempts = [*delivery.attempts, attempt.model_dump(mode="json")][-MAX_ATTEMPTS_LOGGED:]
        if attempt.error is None:
            delivery.status = "delivered"
        elif is_gone or not webhook.enabled or delivery.failures >= len(delays_s):
            delivery.status = "failed"
        else:
            delay_s = delays_s[delivery.failures] * random.uniform(1 - _JITTER, 1 + _JITTER)
            delivery.due_at = now() + timedelta(seconds=max(delay_s, attempt.retry_after_s or 0))
            delivery.failures += 1


def _attempt(webhook: WebhookRow, delivery: DeliveryRow, settings: ReportingSettings) -> Attempt:
    at = now()
    headers = {
        "content-type": "application/json",
        "user-agent": "Fluxledger",
        "webhook-id": str(delivery.id),
        "webhook-timestamp": str(int(at.timestamp())),
        "webhook-signature": signatures(webhook, delivery, at),
    }
    url = httpx.URL(webhook.url)
    try:
        addresses = allowed_of(url.host, look_up(url), settings.webhook_allowed_networks)
        # httpx times each read, so an endpoint that trickles its answer would hold the thread for ever.
        response = asyncio.run(
            asyncio.wait_for(_post(url, addresses, headers, delivery.body), settings.webhook_timeout_s)
        )
    except (TimeoutError, httpx.TimeoutException):
        return Attempt(at=at, error=f"no answer within {settings.webhook_timeout_s:g} s")
    except (BadInputError, OSError, UnicodeError, httpx.HTTPError) as error:
        return Attempt(at=at, error=str(error)[:200] or type(error).__name__)
    status = response.status_code
    if httpx.codes.is_success(status):
        return Attempt(at=at, status_code=status)
    hint = "; redirects are not followed" if httpx.codes.is_redirect(status) else ""
    return Attempt(
        at=at,
        status_code=status,
        error=f"the endpoint answered {status}{hint}",
        retry_after_s=wait_asked_s(response.headers.get("retry-after", "")),
    )


def wait_asked_s(retry_after: str) -> float | None:
    """The header gives seconds or a date. None if it is neither."""
    try:
        if retry_after.isdecimal():
            wait_s = float(retry_after)
        else:
            moment = parsedate_to_datetime(retry_after)
            wait_s = (moment.replace(tzinfo=moment.tzinfo or UTC) - now()).total_seconds()
    except (ValueError, OverflowError):
        return None
    return min(max(wait_s, 0), MAX_RETRY_AFTER_S)


async def _post(
    url: httpx.URL, addresses: list[Address], headers: dict[str, str], body: str
) -> httpx.Response:
    """Connects to an address that was checked, never to the name, which could resolve elsewhere by now."""
    timeout = httpx.Timeout(None, connect=5)
    async with httpx.AsyncClient(verify=trusted_authorities(), timeout=timeout, trust_env=False) as http:

        async def post_to(address: Address) -> httpx.Response:
            # Streamed, so that the answer's body is never read.
            async with http.stream(
                "POST",
                url.copy_with(host=str(address)),
                content=body,
                headers={**headers, "host": url.netloc.decode()},
                extensions={"sni_hostname": url.raw_host.decode()},
            ) as response:
                return response

        for address in addresses[:-1]:
            try:
                return await post_to(address)
            except (httpx.ConnectError, httpx.ConnectTimeout):
                continue
        return await post_to(addresses[-1])
