"""The two simulated projects that earn no credits themselves."""

from collections.abc import Iterator
from datetime import date
from random import Random

from fluxledger_cli.simulator.simulation import Simulation, Values, around, instrument, spans, years_from
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.methodologies.jica23 import Jica23Declarations
from fluxledger_schemas.rounds import Round, RoundKind


class GasPlant(Simulation):
    """A landfill gas plant that samples its methane fraction (EB48-13)."""

    def __init__(self, project_id: str, start: date) -> None:
        self.project = PROJECT.validate_python(
            {
                "id": project_id,
                "name": "Simulated landfill gas plant",
                "methodology": "EB48-13",
                "timezone": "America/Bogota",
                "start": start,
                "parameters": {"samples_per_year": 24},
                "instruments": [
                    instrument("GAS-1", "gas_analyser", "Infrared gas analyser", 3, years_from(start, 10))
                ],
                "report": {
                    "description": "A simulated plant that flares landfill gas.",
                    "host_country": "Colombia",
                },
            }
        )

    def schedule(self, last_day: date) -> Iterator[tuple[RoundKind, Period]]:
        for year in spans(self.project.start, last_day, months=12):
            yield "methane", year

    def _measure(self, round_: Round, random: Random) -> Iterator[Values]:
        for stop in round_.plan.stops:
            ch4_pct = around(random, 49, 0.06)
            yield {"kind": "methane", "taken_at": stop.due_at, "ch4_pct": ch4_pct, "instrument": "GAS-1"}


class SemiAerobicPlan(Simulation):
    """A landfill that is yet to be built (JICA-23): it has an estimate, and no readings."""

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
