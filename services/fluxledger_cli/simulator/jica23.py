"""A simulated landfill that is yet to be built (JICA-23): it has an estimate, and no readings."""

from datetime import date

from fluxledger_cli.simulator.simulation import Simulation
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.methodologies.jica23 import Jica23Declarations


class SemiAerobicPlan(Simulation):
    def __init__(self, project_id: str, start: date) -> None:
        self.project = PROJECT.validate_python(
            {
                "id": project_id,
                "name": "Simulated semi-aerobic landfill",
                "methodology": "JICA-23",
                "timezone": "Africa/Addis_Ababa",
                "start": start,
                "parameters": {
                    "site_type": "unmanaged_deep",
                    "oxidising_cover": False,
                    "project_oxidising_cover": True,
                    "mean_temperature_c": 23,
                    "rainfall_mm": 1_150,
                },
                "declarations": dict.fromkeys(Jica23Declarations.model_fields, True)
                | {"gas_collection": False},
                "waste": [{"year": start.year + year, "tonnes": 70_000 + 2_000 * year} for year in range(12)],
                "estimate": {"years": 20, "region": "Eastern Africa"},
                "report": {
                    "description": "A simulated plan to replace an open dump.",
                    "host_country": "Ethiopia",
                },
            }
        )


def for_demo(year: int) -> Simulation:
    return SemiAerobicPlan("demo-semi-aerobic", date(year + 1, 1, 1))
