"""What is news as a quarter ends, which it does at another time in each zone."""

from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

from fluxledger_reporting.live import periods
from fluxledger_reporting.live.results import LiveResults
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.watch import checks, news
from fluxledger_schemas.ledger import LedgerHead
from tests.reporting.projects import diesel, load, send


@pytest.mark.parametrize(
    ("timezone", "moment", "told"),
    [
        ("Asia/Kuala_Lumpur", datetime(2025, 3, 31, 23, tzinfo=UTC), ["2025-Q1"]),
        ("America/Lima", datetime(2025, 4, 1, 1, tzinfo=UTC), []),
    ],
)
def test_a_quarter_is_told_as_incomplete_only_once_it_has_ended_at_the_site(
    cluster, monkeypatch, timezone, moment, told
):
    project = load(cluster.capture, keep=lambda _: False, timezone=timezone)
    send(cluster.capture, project, diesel("2025-04-01", 10))
    live = LiveResults(cluster.capture, cluster.client("calculation").calculation, cache_mb=1)
    monkeypatch.setattr(History, "read", lambda *_: History([]))
    for module in (periods, news):
        monkeypatch.setattr(module, "now", lambda: moment)

    events = news.news_of(
        SimpleNamespace(live=live, capture=cluster.capture, database=None), live.snapshot(project)
    )

    findings = [event.data.finding for event in events.values()]
    assert sorted({each.place.quarter for each in findings if each.code == "quarter_incomplete"}) == told


def test_an_unchanged_ledger_is_looked_at_again_once_the_quarter_has_ended_everywhere(monkeypatch):
    def stamp_at(hour):
        monkeypatch.setattr(checks, "now", lambda: datetime(2025, 4, 1, hour, tzinfo=UTC))
        return checks.stamp(LedgerHead(position=1, hash="0" * 64), engine_version=1)

    assert stamp_at(11) != stamp_at(12) == stamp_at(23)
