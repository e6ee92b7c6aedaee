"""The query parameters that say which result is meant."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Query

from fluxledger_kit.auth import Reader
from fluxledger_reporting.context import Service
from fluxledger_reporting.live.periods import period_or_so_far
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.history import History
from fluxledger_schemas.base import Day, Period, Slug

_LAST_POSITION = 2**31 - 1


def _snapshot(
    project_id: Slug,
    _: Reader,
    service: Service,
    position: Annotated[
        int | None, Query(ge=1, le=_LAST_POSITION, description="Of the ledger; by default its head.")
    ] = None,
) -> Snapshot:
    return service.live.snapshot(project_id, position)


ReadableSnapshot = Annotated[Snapshot, Depends(_snapshot)]


@dataclass(frozen=True)
class _Question:
    at: Snapshot
    period: Period
    credited_before_tco2e: float | None


def _question(
    at: ReadableSnapshot,
    service: Service,
    first_day: Annotated[
        Day | None,
        Query(alias="from", description="By default the project's start.", examples=["2024-01-01"]),
    ] = None,
    last_day: Annotated[
        Day | None,
        Query(alias="to", description="By default today, or the last credited day.", examples=["2024-06-30"]),
    ] = None,
) -> _Question:
    period = period_or_so_far(service.live.project(at), first_day, last_day)
    return _Question(at, period, History.read(service.database, at.project_id).credited_before(period))


Question = Annotated[_Question, Depends(_question)]
