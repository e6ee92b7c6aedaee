"""Advice: each cause's cost and each remedy's gain, found by running the real calculation again."""

from typing import Any

from fluxledger_calculation.causes import Cause, WhatIf
from fluxledger_calculation.monitoring import Slices, gain_tco2e
from fluxledger_calculation.run import Run
from fluxledger_schemas.advice import Action, Advice, Loss
from fluxledger_schemas.results import Reductions

#: Each takes one or two runs, so causes beyond this many are left out.
MAX_CAUSES = 1_000

#: Less than this would be shown as 0.0 t.
_SMALLEST_TCO2E = 0.05
_DAYS_A_YEAR = 365
_CAVEAT = (
    "Gains are expectations, not promises: they suppose that new readings would resemble those already "
    "taken. Each figure changes one thing alone, so they do not add up."
)


def advice_for(run: Run[Any], slices_of: Slices, result: Reductions) -> Advice:
    """`run` is the finished one that gave `result`."""
    losses, actions = [], []
    for cause in list(run.causes.met)[:MAX_CAUSES]:
        lost = gain = gain_tco2e(run, slices_of, result.reductions_tco2e, WhatIf(cause))
        if lost < _SMALLEST_TCO2E:
            continue
        losses.append(
            Loss(
                code=cause.code,
                title=cause.title,
                lost_tco2e=lost,
                is_ceiling=cause.is_ceiling,
                place=cause.place,
            )
        )
        if cause.more_samples:
            gain = gain_tco2e(run, slices_of, result.reductions_tco2e, WhatIf(cause, cause.more_samples))
        if cause.remedy and gain >= _SMALLEST_TCO2E:
            actions.append(_action(cause, cause.remedy, gain, cause.days or run.period.days))
    return Advice(
        project_id=result.project_id,
        period=result.period,
        reductions_tco2e=result.reductions_tco2e,
        blocking=list(dict.fromkeys(one.code for one in result.findings if one.severity == "blocking")),
        losses=sorted(losses, key=lambda loss: -loss.lost_tco2e),
        actions=sorted(actions, key=lambda action: (action.is_ceiling, -action.gain_tco2e)),
        caveat=_CAVEAT,
    )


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
