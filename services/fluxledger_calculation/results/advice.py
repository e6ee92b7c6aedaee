"""Advice: each cause's cost and each remedy's gain, found by running the real calculation again."""

from collections import defaultdict
from typing import Any

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.gains import Gains
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.results.monitoring import Slices
from fluxledger_schemas.advice import Action, Advice, Loss
from fluxledger_schemas.results import Reductions

#: Each takes one or two runs, so causes beyond this many are left out.
MAX_CAUSES = 1_000
#: A year's cause that bears on all later years takes a run of its own. Only so many of the latest get one.
MAX_YEARS_APART = 10

#: Less than this would be shown as 0.0 t.
_SMALLEST_TCO2E = 0.05
_DAYS_A_YEAR = 365
_CAVEAT = (
    "Gains are expectations, not promises: they suppose that new readings would resemble those already "
    "taken. Each figure changes one thing alone, so they do not add up."
)


def advice_for(run: Run[Any], slices_of: Slices, result: Reductions) -> Advice:
    """`run` is the finished one that gave `result`."""
    gains = Gains(run, slices_of, (part.reductions_tco2e for part in result.slices))
    early = _early_years(list(run.causes.met))
    together = {cause for alike in early for cause in alike}
    apart = [cause for cause in run.causes.met if cause not in together][:MAX_CAUSES]
    each = gains.of_each(apart)
    lost = {cause: each[cause] for cause in apart} | {_as_one(alike): gains.of_all(alike) for alike in early}
    lost = {cause: tco2e for cause, tco2e in lost.items() if tco2e >= _SMALLEST_TCO2E}
    won = lost | gains.of_each((cause for cause in lost if cause.more_samples), more_samples=True)
    losses = [
        Loss(
            code=cause.code,
            title=cause.title,
            lost_tco2e=tco2e,
            is_ceiling=cause.is_ceiling,
            place=cause.place,
        )
        for cause, tco2e in lost.items()
    ]
    actions = [
        _action(cause, cause.remedy, gain, cause.days or run.period.days)
        for cause, gain in won.items()
        if cause.remedy and gain >= _SMALLEST_TCO2E
    ]
    return Advice(
        project_id=result.project_id,
        period=result.period,
        reductions_tco2e=result.reductions_tco2e,
        blocking=list(dict.fromkeys(one.code for one in result.findings if one.severity == "blocking")),
        losses=sorted(losses, key=lambda loss: -loss.lost_tco2e),
        actions=sorted(actions, key=lambda action: (action.is_ceiling, -action.gain_tco2e)),
        caveat=_CAVEAT,
    )


def _early_years(causes: list[Cause]) -> list[list[Cause]]:
    """For each code, the causes that are priced together, in the order of their years."""
    by_code = defaultdict(list)
    for cause in sorted(causes, key=lambda cause: cause.place.project_year or 0):
        if cause.place.project_year and not cause.is_local:
            by_code[cause.code].append(cause)
    return [alike[:-MAX_YEARS_APART] for alike in by_code.values() if len(alike) > MAX_YEARS_APART + 1]


def _as_one(alike: list[Cause]) -> Cause:
    last = alike[-1]
    return Cause(last.code, f"{last.title} and earlier ones", is_ceiling=last.is_ceiling)


def _action(cause: Cause, title: str, gain: float, days: int) -> Action:
    yearly = gain * _DAYS_A_YEAR / days if cause.recurs else None
    amount = f"+{_roughly(gain)} tCO2e" if yearly is None else f"+{_roughly(yearly)} tCO2e a year"
    return Action(
        code=cause.code,
        title=title,
        gain_tco2e=gain,
        gain_tco2e_year=yearly,
        is_ceiling=cause.is_ceiling,
        message=f"{title}: {'at most' if cause.is_ceiling else 'about'} {amount}",
        place=cause.place,
    )


def _roughly(tonnes: float) -> str:
    """Two significant figures: an expectation has no more."""
    return f"{float(f'{tonnes:.2g}'):,.12g}"
