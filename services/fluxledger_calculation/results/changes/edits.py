"""What editing the project, such as its wells' diameters or a declaration, does to a period's result."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.accounting.periods import check_period
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.results.changes.budget import affordable_runs, worth_pricing
from fluxledger_calculation.results.monitoring import monitored_result
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.edits import with_values
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import EditEffect
from fluxledger_schemas.results import Outcome

_BUDGET_READINGS = 500_000

#: A ledger position, and a field that it changed for any number of wells, zones or the like.
_Key = tuple[int, str]


class _Standing(NamedTuple):
    reductions_tco2e: float
    #: By name, what else an edit can move.
    others: Mapping[str, object]


def edit_effects(methodology: Methodology[Any], dossier: Dossier, period: Period) -> list[EditEffect]:
    """With the values as the edit left them, less as it found them, and all else as it now stands.

    Each field is taken alone, so that one which can't be put back, such as a well that has since been read,
    does not hide another that was saved with it.
    """
    edits = {
        (change.position, field): own
        for change in dossier.project_changes
        for field, own in change.edits_by_field().items()
    }
    if not edits:
        return []
    last_to_touch = {tuple(edit.path): key for key, own in edits.items() for edit in own}

    @cache
    def standing(keys: tuple[_Key, ...], side: str) -> _Standing | None:
        values = [(edit.path, getattr(edit, side)) for key in reversed(keys) for edit in edits[key]]
        try:
            project = with_values(dossier.project, values)
            check_period(project.start, period)
            return _standing(methodology, dossier.model_copy(update={"project": project}), period)
        except (BadInputError, ValueError):
            return None

    def sides(group: Sequence[_Key]) -> tuple[_Standing, _Standing] | None:
        key, *others = group
        was_edited_again = not others and any(last_to_touch[tuple(each.path)] != key for each in edits[key])
        found, left = standing((*group,), "before"), standing((key,) if was_edited_again else (), "after")
        return (found, left) if found and left else None

    def effect_of(group: Sequence[_Key]) -> float | None:
        both = sides(group)
        return both[1].reductions_tco2e - both[0].reductions_tco2e if both else None

    chosen = set(worth_pricing(list(edits), affordable_runs(dossier, period, _BUDGET_READINGS), effect_of))
    effects = []
    for key in edits:
        both = sides([key]) if key in chosen else None
        moved = (
            [name for name, value in both[0].others.items() if value != both[1].others[name]] if both else []
        )
        effect_tco2e = effect_of([key]) if both and methodology.slices else None
        effects.append(EditEffect(position=key[0], field=key[1], effect_tco2e=effect_tco2e, also_moves=moved))
    return effects


def _standing(methodology: Methodology[Any], dossier: Dossier, period: Period) -> _Standing:
    run: Run[Any] = Run(dossier, period, trace=False)
    if methodology.slices:
        result = monitored_result(methodology, methodology.slices, run, None, effects=False)
        others = {"estimate": result.estimated_reductions_tco2e, "blocking_findings": _blocking(result)}
        return _Standing(result.reductions_tco2e, others)
    assert methodology.calculate, "only a monitored result has effects"
    fraction = methodology.calculate(run)
    years = getattr(fraction, "years", None)
    return _Standing(0.0, {"methane_fraction": years, "blocking_findings": _blocking(fraction)})


def _blocking(outcome: Outcome) -> list[str]:
    return [finding.code for finding in outcome.findings if finding.severity == "blocking"]
