"""What changes would do to the issued reports and to the days after them, before anyone makes them."""

from collections.abc import Callable
from functools import cache

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import difference, figures_of, findings_only_in
from fluxledger_reporting.context import Context
from fluxledger_reporting.live.periods import is_monitored, unreported_periods
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.results.supposing import supposing
from fluxledger_schemas.base import Period
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import Comparison, PeriodEffect, ProposedChanges, ReportEffect, WhatIf
from fluxledger_schemas.results import Finding

#: Of those that come, and of those that go, in each span of days. Blocking ones are first.
_FINDINGS_LISTED = 100

_NOTHING = Comparison(
    before={}, after={}, difference=difference({}, {}), new_findings=[], cleared_findings=[]
)


def foretell(context: Context, at: Snapshot, changes: ProposedChanges) -> WhatIf:
    """It takes one calculation for each span of days. What they give now is remembered."""
    dossier = supposing(context.live.dossier(at), changes)
    monitoring = History.read(context.database, at.project_id)
    estimates = History.read(context.database, at.project_id, "estimate")

    def before(period: Period | None) -> ReportedResult:
        return context.live.outcome(at, period, monitoring.credited_before(period))

    @cache
    def after(period: Period | None) -> ReportedResult:
        if period is None:
            return context.calculation.estimate(dossier.project) if changes.project else before(None)
        credited = monitoring.credited_before(period)
        return context.calculation.calculate(dossier, period, credited_before_tco2e=credited, trace=False)

    def effect_on(period: Period | None) -> PeriodEffect:
        return _effect(period, _tried(before, period), _tried(after, period))

    asked = None
    if isinstance(changes, Period):
        period = Period(first_day=changes.first_day, last_day=changes.last_day)
        asked = _compare(before(period), after(period))

    if is_monitored(dossier.project):
        periods = unreported_periods(dossier.project, monitoring.next_first_day(dossier.project.start))
        ready, running = (effect_on(each) if each else None for each in periods)
    else:
        ready, running = None if estimates.standing else effect_on(None), None
    reports = [
        ReportEffect(
            **dict(effect_on(row.period)),
            report_id=row.id,
            number=row.number,
            version=row.version,
            issued=row.figures,
        )
        for row in (*estimates.standing, *monitoring.standing)
    ]
    return WhatIf(
        **dict(asked or ready or running or _NOTHING), reports=reports, ready=ready, running=running
    )


def _tried(outcome: Callable[[Period | None], ReportedResult], period: Period | None) -> ReportedResult | str:
    """The outcome, or why there is none."""
    try:
        return outcome(period)
    except ApiError as error:
        if error.status != 422:
            raise
        return str(error)


def _compare(before: ReportedResult, after: ReportedResult) -> Comparison:
    return Comparison(
        before=figures_of(before),
        after=figures_of(after),
        difference=difference(figures_of(before), figures_of(after)),
        new_findings=findings_only_in(after, before),
        cleared_findings=findings_only_in(before, after),
    )


def _effect(period: Period | None, before: ReportedResult | str, after: ReportedResult | str) -> PeriodEffect:
    old, new = ({} if isinstance(each, str) else figures_of(each) for each in (before, after))
    refusal_before, refusal = (each if isinstance(each, str) else None for each in (before, after))
    return PeriodEffect(
        period=period,
        before=old,
        after=new,
        difference=difference(old, new).model_copy(update={"refusal": refusal}),
        refusal_before=refusal_before,
        new_findings=_listed(after, before),
        cleared_findings=[] if refusal else _listed(before, after),
    )


def _listed(one: ReportedResult | str, other: ReportedResult | str) -> list[Finding]:
    if isinstance(one, str):
        return []
    findings = one.findings if isinstance(other, str) else findings_only_in(one, other)
    return sorted(findings, key=lambda finding: finding.severity != "blocking")[:_FINDINGS_LISTED]
