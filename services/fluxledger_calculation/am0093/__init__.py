"""AM0093: passive aeration of a closed landfill."""

from fluxledger_calculation.methodology import Methodology
from fluxledger_schemas.methodologies.am0093 import Am0093Project

METHODOLOGY = Methodology(
    name="AM0093",
    title="Passive aeration of a closed landfill",
    summary="Vents let air into the waste, so that it breaks down with less methane.",
    version="01.0.1",
    engine_version=1,
    project_model=Am0093Project,
)
