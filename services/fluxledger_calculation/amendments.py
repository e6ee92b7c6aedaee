"""What each correction and exclusion does to a period's reductions."""

from functools import cache
from typing import Any
from uuid import UUID

from fluxledger_calculation.monitoring import Slices
from fluxledger_calculation.run import Run
from fluxledger_calculation.totals import reductions_of
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.problems import BadInputError

#: Each effect takes a run over all the readings, so a large dossier affords fewer.
_READINGS_BUDGET = 3_000_000
_FEWEST_EFFECTS = 20
_MOST_EFFECTS = 1_000


def effects_by_position(dossier: Dossier, period: Period, slices_of: Slices) -> dict[int, float]:
    """For each amendment, its reading as it left it, less as it found it, with all else as it now stands.

    So the effects of a reading that was corrected twice add up. One is left out where the old reading can't
    be put back, or beyond the budget, which goes first to the period's own readings, the latest first.
    """
    replaced = {amendment.before.id: amendment for amendment in dossier.amendments}

    @cache
    def reductions_with(earlier: UUID | None) -> float:
        """With an earlier version of a reading in place of its latest."""
        readings = dossier.readings
        if earlier in replaced:
            latest = _latest_version(replaced, earlier)
            readings = [*(one for one in readings if one.id != latest), replaced[earlier].before]
        run: Run[Any] = Run(dossier.model_copy(update={"readings": readings}), period, trace=False)
        return reductions_of(slices_of(run))

    reductions_with(None)
    affordable = min(_MOST_EFFECTS, max(_FEWEST_EFFECTS, _READINGS_BUDGET // (len(dossier.readings) + 1)))
    ranked = sorted(
        dossier.amendments,
        key=lambda one: (not period.covers(one.before.day(dossier.project)), -one.position),
    )
    effects = {}
    for amendment in ranked[:affordable]:
        after = amendment.replaced_by if amendment.replaced_by in replaced else None
        try:
            effects[amendment.position] = reductions_with(after) - reductions_with(amendment.before.id)
        except BadInputError:
            continue
    return effects


def _latest_version(replaced: dict[UUID, Amendment], reading: UUID | None) -> UUID | None:
    """None where it was excluded in the end. A ledger holds no loop, but a dossier made by hand might."""
    for _ in replaced:
        if reading not in replaced:
            break
        reading = replaced[reading].replaced_by
    return reading
