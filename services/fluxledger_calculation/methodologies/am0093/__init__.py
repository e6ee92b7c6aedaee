"""AM0093: passive aeration of a closed landfill."""

from dataclasses import replace
from functools import partial

from fluxledger_calculation.accounting.failed_checks import with_no_gain_from_failures
from fluxledger_calculation.accounting.methodology import FirstLook, Methodology
from fluxledger_calculation.methodologies.am0093.conditions import assess, assess_declarations
from fluxledger_calculation.methodologies.am0093.defaults import PARAMETERS
from fluxledger_calculation.methodologies.am0093.emissions import slice_terms
from fluxledger_calculation.methodologies.am0093.forecast import forecast
from fluxledger_calculation.methodologies.am0093.plans import PLANS
from fluxledger_calculation.methodologies.am0093.review import review
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.estimates.estimate import estimate_of, estimated_for_period
from fluxledger_calculation.tools.estimates.quick import COVERED
from fluxledger_calculation.tools.estimates.regions import REGIONS_2006
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.methodologies.am0093 import Am0093Project

_TIPPING_YEARS = 15


def _first_look(request: QuickEstimateRequest) -> FirstLook:
    return FirstLook(
        parameters={"climate": request.climate, "oxidising_cover": True, "captured_fraction": 0},
        waste_years=range(request.start_year - _TIPPING_YEARS, request.start_year),
        assumptions=(
            COVERED,
            f"That tonnage was tipped in each of the {_TIPPING_YEARS} years before the start.",
            "The project uses no electricity or fuel.",
        ),
    )


METHODOLOGY: Methodology[Am0093Project] = Methodology(
    title="Passive aeration of a closed landfill",
    summary="Vents let air into the waste, so that it breaks down with less methane.",
    version="01.0.1",
    project_model=Am0093Project,
    symbols=SYMBOLS,
    tables=("zones", "wells", "instruments", "electricity", "fuels", "waste"),
    parameters=PARAMETERS,
    slices=with_no_gain_from_failures(slice_terms),
    review=review,
    assess=assess,
    regions=tuple(REGIONS_2006.rows),
    estimate=lambda project: estimate_of(replace(METHODOLOGY, assess=assess_declarations), forecast, project),
    first_look=_first_look,
    estimated_tco2e=partial(estimated_for_period, forecast),
    plans=PLANS,
)
