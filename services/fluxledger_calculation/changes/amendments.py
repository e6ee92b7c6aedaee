"""What correcting a reading, excluding it or bringing it back does to a period's reductions."""

from collections.abc import Sequence
from functools import cache
from typing import Any
from uuid import UUID

from fluxledger_calculation import revisions
from fluxledger_calculation.changes.budget import affordable_runs, worth_pricing
from fluxledger_calculation.monitoring import Slices
from fluxledger_calculation.run import Run
from fluxledger_calculation.totals import reductions_of
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.problems import BadInputError

_BUDGET_READINGS = 1_500_000

#: A reading's last version, and the version to stand in its place. None leaves the reading out.
_Swap = tuple[UUID, UUID | None]


def amendment_effects(
    slices_of: Slices, dossier: Dossier, period: Period
) -> tuple[dict[int, float | None], float | None]:
    """By position, and then of all together. None where the earlier readings can't be put back.

    An effect is with the reading as the amendment left it, less as it found it, and all else as it now
    stands. So the effects of a reading that was changed twice add up.
    """
    amendments = sorted(dossier.amendments, key=lambda each: each.position)
    versions = {each.before.id: each.before for each in amendments}
    last_of: dict[UUID, UUID] = {}
    for each in reversed(amendments):
        successor = each.replaced_by or each.before.id
        last_of.setdefault(each.before.id, last_of.get(successor, successor))

    @cache
    def reductions_with(swaps: frozenset[_Swap]) -> float:
        replaced = {last for last, _ in swaps}
        readings = [one for one in dossier.readings if one.id not in replaced]
        readings += [versions[version] for _, version in swaps if version]
        run: Run[Any] = Run(dossier.model_copy(update={"readings": readings}), period, trace=False)
        return reductions_of(slices_of(run))

    latest = {last_of[each.before.id]: each for each in amendments}

    def effect_of(group: Sequence[Amendment]) -> float | None:
        found = {last_of[each.before.id]: _as_found(each) for each in reversed(group)}
        left = []
        if len(group) == 1 and latest[last := last_of[group[0].before.id]] is not group[0]:
            left = [(last, group[0].replaced_by)]
        try:
            return reductions_with(frozenset(left)) - reductions_with(frozenset(found.items()))
        except (BadInputError, KeyError):
            return None

    reductions_with(frozenset())
    if not revisions.EVERY_CHANGE_SHOWN.in_force:
        return {each.position: effect_of([each]) for each in _latest_first(dossier, period)}, None
    chosen = worth_pricing(amendments, affordable_runs(dossier, period, _BUDGET_READINGS), effect_of)
    return {each.position: effect_of([each]) for each in chosen}, effect_of(amendments)


def _as_found(amendment: Amendment) -> UUID | None:
    return None if amendment.was_excluded else amendment.before.id


def _latest_first(dossier: Dossier, period: Period) -> list[Amendment]:
    """The earlier choice: the period's own before others, as many as the count of readings allowed."""
    ranked = sorted(
        dossier.amendments,
        key=lambda one: (not period.covers(one.before.day(dossier.project)), -one.position),
    )
    return ranked[: min(1_000, max(20, 3_000_000 // (len(dossier.readings) + 1)))]
