"""AM0093: passive aeration of a closed landfill."""

from dataclasses import replace
from functools import partial

from fluxledger_calculation.accounting.failed_checks import with_no_gain_from_failures
from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.methodologies.am0093.conditions import assess, assess_declarations
from fluxledger_calculation.methodologies.am0093.defaults import PARAMETERS
from fluxledger_calculation.methodologies.am0093.emissions import slice_terms
from fluxledger_calculation.methodologies.am0093.forecast import forecast
from fluxledger_calculation.methodologies.am0093.plans import PLANS
from fluxledger_calculation.methodologies.am0093.review import review
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.estimates.estimate import estimate_of, estimated_for_period
from fluxledger_calculation.tools.estimates.regions import REGIONS_2006
from fluxledger_schemas.methodologies.am0093 import Am0093Project

_MEASURED_KINDS = ("vent", "chamber", "surface", "core", "meter", "electricity", "fuel")

METHODOLOGY: Methodology[Am0093Project] = Methodology(
    name="AM0093",
    title="Passive aeration of a closed landfill",
    summary="Vents let air into the waste, so that it breaks down with less methane.",
    version="01.0.1",
    project_model=Am0093Project,
    symbols=SYMBOLS,
    tables=("zones", "wells", "instruments", "electricity", "fuels", "waste"),
    reading_kinds=(*_MEASURED_KINDS, "invoice", "logger", "check", "unmeasured", "unmapped_well"),
    parameters=PARAMETERS,
    slices=with_no_gain_from_failures(slice_terms),
    review=review,
    assess=assess,
    regions=tuple(REGIONS_2006.rows),
    estimate=lambda project: estimate_of(replace(METHODOLOGY, assess=assess_declarations), forecast, project),
    estimated_tco2e=partial(estimated_for_period, forecast),
    plans=PLANS,
)
