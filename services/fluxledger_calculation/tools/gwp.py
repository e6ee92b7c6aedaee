"""Global warming potentials over 100 years."""

from functools import cache

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.equations.notation import COMMON, Cited
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.gwp import set_of_year
from fluxledger_schemas.project import GwpSet, ProjectBase
from fluxledger_schemas.trace import Ruling

POTENTIALS: dict[GwpSet, dict[Gas, float]] = {
    "SAR": {"ch4": 21, "n2o": 310},
    "AR4": {"ch4": 25, "n2o": 298},
    "AR5": {"ch4": 28, "n2o": 265},
    "AR6": {"ch4": 27.0, "n2o": 273},
}
_REPORTS: dict[GwpSet, str] = {"SAR": "Second", "AR4": "Fourth", "AR5": "Fifth", "AR6": "Sixth"}

GWP_BY_YEAR = Ruling(
    code="gwp_by_year",
    text="Warming potentials follow the calendar year: the IPCC's Second Assessment Report until 2012, its "
    "Fourth from 2013 to 2020, and its Fifth from 2021, unless the project pins one set.",
)


@cache
def cited_potential(name: GwpSet, gas: Gas) -> Cited:
    source = f"IPCC {_REPORTS[name]} Assessment Report ({name})"
    return COMMON.cite(f"gwp_{gas}", POTENTIALS[name][gas], source)


def warming_potential(
    project: ProjectBase, year: int, gas: Gas, record: Recorder, findings: Findings
) -> float:
    """tCO2e per tonne of the gas, in a calendar year. `record` is the run's own, with no place."""
    due = set_of_year(year)
    if project.gwp not in (None, due):
        findings.add(
            "gwp_pinned",
            "warning",
            f"The project pins the {project.gwp} warming potentials for years in which {due} would apply. "
            "Remove `gwp`, unless the registry asks for that set.",
        )
    record.rule(GWP_BY_YEAR)
    return record.given(cited_potential(project.gwp or due, gas))
