"""The finding `implausible_reading`: what may be a slip, its likely cause, and what it is worth."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fluxledger_calculation.accounting import revisions
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.plausibility.checks import reading_slips
from fluxledger_calculation.tools.plausibility.figures import figure_slips
from fluxledger_calculation.tools.plausibility.pricing import Priced, Worth, priced
from fluxledger_calculation.tools.plausibility.slips import FigureSlip, Slip
from fluxledger_calculation.tools.plausibility.wording import finding_of
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.results import Finding
from fluxledger_schemas.spans import project_year_of, project_year_span, quarter_span

__all__ = ["Worth", "implausible_figures", "implausible_readings"]


def implausible_readings(run: Run[Any], worth: Worth, *, only_open: bool = False) -> list[Finding]:
    """Those that bear on the run's period, the weightiest first. Confirmed ones are for information."""
    if not revisions.IMPLAUSIBLE_DATA.in_force:
        return []
    found: list[Slip] = [*figure_slips(run.dossier.project), *reading_slips(run)]
    slips = [
        slip
        for slip in _with_confirmations(run.dossier, found)
        if _may_bear(run, slip) and not (only_open and slip.confirmed)
    ]
    slips.sort(key=lambda slip: (slip.confirmed is not None, not _is_within(run, slip)))
    findings = [
        finding_of(each, in_tonnes=worth.in_tonnes)
        for each in priced(run, worth, slips)
        if each.gain != 0 or _is_within(run, each.slip)
    ]
    return sorted(findings, key=lambda finding: -abs(finding.effect_tco2e or 0))


def implausible_figures(project: Any) -> list[Finding]:
    """For an estimate, which earns nothing."""
    found = list(figure_slips(project)) if revisions.IMPLAUSIBLE_DATA.in_force else []
    slips = _with_confirmations(Dossier.model_construct(project=project), found)
    return [finding_of(Priced(slip, None, together=0), in_tonnes=False) for slip in slips]


def _with_confirmations(dossier: Dossier, slips: Sequence[Slip]) -> Iterator[Slip]:
    """One of whose readings only some were confirmed becomes a slip for each reason, and one for the rest."""
    confirmations = dossier.confirmations() if slips else []
    reasons = {named: each.reason for each in confirmations for named in (*each.findings, *each.readings)}
    for slip in slips:
        if isinstance(slip, FigureSlip) or slip.key in reasons:
            yield replace(slip, confirmed=reasons.get(slip.key))
            continue
        by_reason = defaultdict(list)
        for each in slip.taken:
            by_reason[reasons.get(each.reading.id)].append(each)
        for reason, taken in by_reason.items():
            part = replace(slip, taken=taken)
            yield replace(part, confirmed=reason or reasons.get(part.key))


def _is_within(run: Run[Any], slip: Slip) -> bool:
    """Whether it is listed even with no effect. What lies in none of the periods is listed in all."""
    if isinstance(slip, FigureSlip) or slip.is_outside or slip.taken[0].day < run.project.start:
        return True
    return any(days.shared_days(run.period.first_day, run.period.last_day) for days in slip.spans)


def _may_bear(run: Run[Any], slip: Slip) -> bool:
    """Earlier readings may. Later ones enter only the statistics of the period's last quarter and year."""
    if isinstance(slip, FigureSlip) or slip.field is None:
        return True
    start, last_day = run.project.start, run.period.last_day
    last_year = project_year_span(start, project_year_of(start, last_day))
    return slip.taken[0].day <= max(quarter_span(last_day).last_day, last_year.last_day)
