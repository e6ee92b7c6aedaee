"""What correcting a reading, excluding it or bringing it back does to a period's reductions."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple
from uuid import UUID

from fluxledger_calculation.accounting import revisions
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import reductions_of
from fluxledger_calculation.results.changes.budget import affordable_runs, worth_pricing
from fluxledger_calculation.results.monitoring import Slices
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import bulk_acts

_BUDGET_READINGS = 1_500_000
_FEWEST_ACTS = 5

#: A reading's last version, and the version to stand in its place. None leaves the reading out.
_Swap = tuple[UUID, UUID | None]


class Effects(NamedTuple):
    """By position. None where the earlier readings can't be put back."""

    singly: dict[int, float | None]
    in_bulk: dict[int, float | None]
    together_tco2e: float | None


def amendment_effects(slices_of: Slices, dossier: Dossier, period: Period) -> Effects:
    """Of each amendment, of each run that was made in bulk, and of all.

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

    def effect_of(group: Sequence[Amendment], *, is_one_act: bool = False) -> float | None:
        found = {last_of[each.before.id]: _as_found(each) for each in reversed(group)}
        as_left = is_one_act or len(group) == 1
        ends = {last_of[each.before.id]: each for each in group}
        left = [
            (last, each.replaced_by) for last, each in ends.items() if as_left and latest[last] is not each
        ]
        try:
            return reductions_with(frozenset(left)) - reductions_with(frozenset(found.items()))
        except (BadInputError, KeyError):
            return None

    reductions_with(frozenset())
    if not revisions.EVERY_CHANGE_SHOWN.in_force:
        return Effects(
            {each.position: effect_of([each]) for each in _latest_first(dossier, period)}, {}, None
        )
    runs = affordable_runs(dossier, period, _BUDGET_READINGS)
    acts = bulk_acts(amendments) if revisions.IMPLAUSIBLE_DATA.in_force else []
    largest = sorted(acts, key=len, reverse=True)[: max(_FEWEST_ACTS, runs // 10)]
    return Effects(
        {each.position: effect_of([each]) for each in worth_pricing(amendments, runs, effect_of)},
        {act[0].position: effect_of(act, is_one_act=True) for act in largest},
        effect_of(amendments),
    )


def _as_found(amendment: Amendment) -> UUID | None:
    return None if amendment.was_excluded else amendment.before.id


def _latest_first(dossier: Dossier, period: Period) -> list[Amendment]:
    """The earlier choice: the period's own before others, as many as the count of readings allowed."""
    ranked = sorted(
        dossier.amendments,
        key=lambda one: (not period.covers(one.before.day(dossier.project)), -one.position),
    )
    return ranked[: min(1_000, max(20, 3_000_000 // (len(dossier.readings) + 1)))]
