"""Simulated projects, for the demo, the tests and the benchmarks. The same arguments give the same data."""

from datetime import date, timedelta

from fluxledger_cli.simulator.am0093 import AeratedLandfill
from fluxledger_schemas.dossier import Dossier

_START = date(2024, 1, 1)


def landfill(
    *, wells: int = 160, years: int = 1, vent_option: int = 2, project_id: str = "landfill"
) -> Dossier:
    """An AM0093 site from 2024 on, with 625 m² to each well. `wells` is a multiple of ten."""
    return AeratedLandfill(project_id, _START, wells=wells, vent_option=vent_option).dossier(_last_day(years))


def _last_day(years: int) -> date:
    return _START.replace(year=_START.year + years) - timedelta(days=1)
