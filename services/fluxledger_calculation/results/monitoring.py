"""The monitored result of a methodology that earns credits."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from math import fsum
from typing import Any

from fluxledger_calculation.accounting import totals
from fluxledger_calculation.accounting.gains import Gains
from fluxledger_calculation.accounting.methodology import Assessment, Methodology
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import SliceTerms, reductions_of
from fluxledger_calculation.tools.plausibility import Worth, implausible_readings
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.results import Finding, Reductions
from fluxledger_schemas.spans import DAY

Slices = Callable[[Run[Any]], list[SliceTerms]]

#: Each effect takes a run of its own, so findings beyond this many go without.
MAX_EFFECTS = 100


def monitored_result(
    methodology: Methodology[Any],
    slices_of: Slices,
    run: Run[Any],
    credited_before_tco2e: float | None,
    *,
    effects: bool = True,
) -> Reductions:
    project, record = run.project, run.record
    assessment = methodology.assess(project, run.findings) if methodology.assess else Assessment([])
    # First, so that its tables are gone before the trace takes up memory.
    worth = Worth(partial(_earned, run, slices_of, credited_before_tco2e))
    run.findings.extend(implausible_readings(run, worth, only_open=not effects))
    slices = slices_of(run)
    run.calibration.report(run.findings, run.record, run.period)
    if methodology.review:
        methodology.review(run)
    estimated = methodology.estimated_tco2e
    estimates = estimated(project, [terms.part for terms in slices], run.findings) if estimated else None
    findings = _with_effects(run, slices_of, slices) if effects else run.findings.listed()

    roots = totals.add_up(record, slices, methodology.symbols)
    balance = totals.balance_of(roots)
    deficit = roots["deficit_tco2e"] = _deficit(run, slices_of, credited_before_tco2e)
    blocking = sum(finding.severity == "blocking" for finding in findings)
    roots["creditable_tco2e"] = record(totals.creditable, roots["reductions_tco2e"], deficit, blocking)
    credits = int(roots["creditable_tco2e"])
    return Reductions(
        **methodology.heading(project),
        **dict(balance),
        ledger=run.dossier.ledger,
        period=Period(first_day=run.period.first_day, last_day=run.period.last_day),
        deficit_tco2e=deficit,
        creditable_tco2e=credits,
        estimated_reductions_tco2e=fsum(estimates) if estimates else None,
        vintages=totals.vintages(slices, credits),
        slices=[
            totals.slice_balance(terms).model_copy(update={"estimated_reductions_tco2e": estimate})
            for terms, estimate in zip_longest(slices, estimates or ())
        ],
        coverage=run.coverage,
        cross_checks=run.cross_checks,
        findings=findings,
        conditions=assessment.conditions,
        workings=assessment.workings,
        trace=record.finish(roots, methodology.symbols),
    )


def _with_effects(run: Run[Any], slices_of: Slices, slices: list[SliceTerms]) -> list[Finding]:
    found = run.findings.with_causes()
    causes = list(dict.fromkeys(cause for _, cause in found if cause))[:MAX_EFFECTS]
    effects = Gains(run, slices_of, (terms.reductions for terms in slices)).of_each(causes)
    return [
        finding.model_copy(update={"effect_tco2e": effects[cause]}) if cause and cause in effects else finding
        for finding, cause in found
    ]


def _earned(run: Run[Any], slices_of: Slices, credited_before_tco2e: float | None, dossier: Dossier) -> float:
    """Less the deficit, which a slip in an earlier period can hide."""
    other = run.of(dossier)
    return reductions_of(slices_of(other)) - _deficit(other, slices_of, credited_before_tco2e)


def _deficit(run: Run[Any], slices_of: Slices, credited_before_tco2e: float | None) -> float:
    if credited_before_tco2e is None:
        return 0.0
    earlier_tco2e = 0.0
    if run.period.first_day > run.project.start:
        earlier = Period(first_day=run.project.start, last_day=run.period.first_day - DAY)
        earlier_tco2e = reductions_of(slices_of(run.over(earlier)))
    run.record.rule(totals.DEFICIT)
    return run.record(totals.deficit, credited_before_tco2e, earlier_tco2e)
