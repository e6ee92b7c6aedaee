"""What each change to a reading, and each edit of the project, does to a period's result."""

from typing import Any

from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.results.changes.amendments import Effects, amendment_effects
from fluxledger_calculation.results.changes.edits import edit_effects
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.report_content import AmendmentEffect, ChangeEffects


def change_effects(methodology: Methodology[Any], dossier: Dossier, period: Period) -> ChangeEffects:
    effects = Effects({}, {}, None)
    if methodology.slices and dossier.amendments:
        effects = amendment_effects(methodology.slices, dossier, period)
    is_monitored = methodology.slices or methodology.calculate
    return ChangeEffects(
        amendment_effects=[
            AmendmentEffect(position=each.position, effect_tco2e=effects.singly.get(each.position))
            for each in dossier.amendments
        ],
        bulk_effects=[
            AmendmentEffect(position=at, effect_tco2e=each) for at, each in sorted(effects.in_bulk.items())
        ],
        all_amendments_tco2e=effects.together_tco2e,
        edit_effects=edit_effects(methodology, dossier, period) if is_monitored else [],
    )
