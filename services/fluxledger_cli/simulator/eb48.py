"""A simulated landfill gas plant that samples its methane fraction (EB48-13)."""

from collections.abc import Iterator
from datetime import date
from random import Random

from fluxledger_cli.simulator.simulation import Simulation, Values, around, instrument, spans, years_from
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.rounds import Round, RoundKind


class GasPlant(Simulation):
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


def for_demo(year: int) -> Simulation:
    return GasPlant("demo-gas-plant", date(year - 1, 1, 1))
