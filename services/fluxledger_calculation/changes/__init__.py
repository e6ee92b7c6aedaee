"""What each change to a reading, and each edit of the project, does to a period's result."""

from typing import Any

from fluxledger_calculation.changes.amendments import amendment_effects
from fluxledger_calculation.changes.edits import edit_effects
from fluxledger_calculation.methodology import Methodology
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.report_content import AmendmentEffect, ChangeEffects


def change_effects(methodology: Methodology[Any], dossier: Dossier, period: Period) -> ChangeEffects:
    effects: dict[int, float | None] = {}
    together_tco2e = None
    if methodology.slices and dossier.amendments:
        effects, together_tco2e = amendment_effects(methodology.slices, dossier, period)
    is_monitored = methodology.slices or methodology.calculate
    return ChangeEffects(
        amendment_effects=[
            AmendmentEffect(position=each.position, effect_tco2e=effects.get(each.position))
            for each in dossier.amendments
        ],
        all_amendments_tco2e=together_tco2e,
        edit_effects=edit_effects(methodology, dossier, period) if is_monitored else [],
    )
