"""The states of a project that a client system is told of when they begin."""

from datetime import date

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import blocking_findings, finding_key
from fluxledger_reporting.context import Context
from fluxledger_reporting.live.periods import is_monitored, last_day_so_far, today_at
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.tables import now
from fluxledger_schemas.base import Period
from fluxledger_schemas.webhooks import CompleteRound, FindingEvent, NewFinding, RoundEvent

News = dict[str, RoundEvent | FindingEvent]


def quarter_name(day: date) -> str:
    return f"{day.year}-Q{(day.month + 2) // 3}"


def news_of(context: Context, at: Snapshot) -> News:
    """An event for each complete round and each blocking finding, by a key that lasts as long as it does."""
    return _complete_rounds(context, at.project_id) | _blocking_findings(context, at)


def _complete_rounds(context: Context, project_id: str) -> News:
    return {
        f"round {each.id}": RoundEvent(
            timestamp=now(),
            project_id=project_id,
            data=CompleteRound(id=each.id, kind=each.kind, period=each.period),
        )
        for each in context.capture.rounds(project_id)
        if each.progress.complete
    }


def _blocking_findings(context: Context, at: Snapshot) -> News:
    history = History.read(context.database, at.project_id)
    period = _unissued_period(context, at, history)
    if period is None:
        return {}
    try:
        outcome = context.live.outcome(at, period, history.credited_before(period))
    except ApiError as error:
        # A project that is still being set up has no result, and so no findings.
        if error.status == 422:
            return {}
        raise
    running_quarter = quarter_name(today_at(context.live.project(at)))
    return {
        finding_key(finding): FindingEvent(
            timestamp=now(),
            project_id=at.project_id,
            data=NewFinding(finding=finding, period=period, ledger=at.ledger),
        )
        for finding in blocking_findings(outcome)
        # Every quarter is incomplete until its rounds are done.
        if finding.place.quarter != running_quarter
    }


def _unissued_period(context: Context, at: Snapshot, history: History) -> Period | None:
    """From the end of the issued reports to the newest reading."""
    dossier = context.live.dossier(at)
    project = dossier.project
    first_day = history.next_first_day(project.start)
    newest = max((reading.day(project) for reading in dossier.readings), default=date.min)
    last_day = min(newest, last_day_so_far(project))
    if last_day < first_day or not is_monitored(project):
        return None
    return Period(first_day=first_day, last_day=last_day)
