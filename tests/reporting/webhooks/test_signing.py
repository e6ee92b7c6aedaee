from datetime import timedelta
from email.utils import format_datetime

import pytest

from fluxledger_reporting.tables import WebhookRow, now
from fluxledger_reporting.webhooks.sending import wait_asked_s
from fluxledger_reporting.webhooks.signing import new_secret, old_secrets, rotate

DAY = timedelta(days=1)


def test_an_old_secret_ends_with_its_overlap_which_a_later_rotation_only_shortens():
    webhook, at = WebhookRow(secret=new_secret()), now()
    first = webhook.secret
    rotate(webhook, at, at + 2 * DAY)
    second = webhook.secret
    rotate(webhook, at, at + 7 * DAY)

    assert old_secrets(webhook, at) == {first: at + 2 * DAY, second: at + 7 * DAY}
    assert list(old_secrets(webhook, at + 2 * DAY)) == [second]
    rotate(webhook, at, at + DAY)
    assert list(old_secrets(webhook, at).values()) == [at + DAY] * 3


@pytest.mark.parametrize(
    ("header", "wait_s"),
    [
        ("120", 120),
        ("9" * 5_000, 86_400),
        ("Sun, 06 Nov 1994 08:49:37 GMT", 0),
        ("Sun Nov  6 08:49:37 1994", 0),
        ("Fri, 31 Dec 9999 23:59:59 -2359", 86_400),
        ("Sun, 06 Nov 99999999999999999999 08:49:37 GMT", None),
        *((nonsense, None) for nonsense in ("", "-5", "nan", "soon", "²")),
    ],
    ids=lambda value: str(value)[:30],
)
def test_retry_after_is_read_in_each_form_and_held_to_a_day(header, wait_s):
    assert wait_asked_s(header) == wait_s


def test_retry_after_may_be_a_coming_date():
    assert wait_asked_s(format_datetime(now() + DAY / 2, usegmt=True)) == pytest.approx(43_200, abs=300)
