"""JICA-23: a semi-aerobic landfill, estimated ex ante."""

from fluxledger_calculation.accounting.methodology import FirstLook, Methodology
from fluxledger_calculation.methodologies.jica23.conditions import assess
from fluxledger_calculation.methodologies.jica23.equations import SYMBOLS
from fluxledger_calculation.methodologies.jica23.forecast import forecast
from fluxledger_calculation.tools.estimates.estimate import estimate_of
from fluxledger_calculation.tools.estimates.quick import COVERED
from fluxledger_calculation.tools.estimates.regions import REGIONS_2019
from fluxledger_schemas.calculations import ParameterInfo
from fluxledger_schemas.methodologies.jica23 import Jica23Project

METHODOLOGY: Methodology[Jica23Project] = Methodology(
    title="Semi-aerobic landfill",
    summary="Open drains and vents draw air through a new landfill, so that it makes less methane.",
    version="5.0",
    project_model=Jica23Project,
    symbols=SYMBOLS,
    tables=("waste",),
    parameters=(
        ParameterInfo(name="parameters.site_type", label="The site without the project", required=True),
        ParameterInfo(name="parameters.oxidising_cover", label="Its cover oxidises methane", required=True),
        ParameterInfo(
            name="parameters.climate", label="Climate", required=True, source="Or from the weather"
        ),
        ParameterInfo(name="parameters.phi", label="Model correction factor", default=0.9, source="JICA-23"),
        ParameterInfo(name="parameters.adjustment_factor", label="Methane destroyed anyway", default=0.0),
        ParameterInfo(name="gwp", label="Warming potentials", default="AR4", source="JICA-23"),
    ),
    regions=tuple(REGIONS_2019.rows),
    assess=assess,
    estimate=lambda project: estimate_of(METHODOLOGY, forecast, project),
    first_look=lambda request: FirstLook(
        parameters={"climate": request.climate, "oxidising_cover": True},
        assumptions=(COVERED, "The same tonnage is tipped in every year."),
    ),
)
