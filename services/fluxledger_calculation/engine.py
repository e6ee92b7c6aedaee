"""The calculation's public functions. Each is pure: no clock, no state, no server."""

from typing import Any

from fluxledger_calculation.findings import Findings
from fluxledger_calculation.methodology import Assessment, Methodology
from fluxledger_calculation.monitoring import monitored_result
from fluxledger_calculation.periods import check_period
from fluxledger_calculation.registry import METHODOLOGIES
from fluxledger_calculation.run import Run
from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import Eligibility
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Result
from fluxledger_schemas.rounds import Plan, RoundKind


def calculate(
    dossier: Dossier, period: Period, *, credited_before_tco2e: float | None = None, trace: bool = True
) -> Result:
    """The result of a period. `credited_before_tco2e` is the credits of the earlier reports, if any."""
    methodology = _methodology_of(dossier.project)
    if methodology.slices:
        run = _run(dossier, period, trace=trace)
        return monitored_result(methodology, methodology.slices, run, credited_before_tco2e)
    if methodology.calculate:
        return methodology.calculate(_run(dossier, period, trace=trace))
    raise BadInputError(f"methodology: {methodology.name} monitors nothing; ask for its estimate instead")


def estimate(project: Project) -> Estimate:
    """The ex ante estimate."""
    methodology = _methodology_of(project)
    if methodology.estimate is None:
        raise BadInputError(f"methodology: {methodology.name} has no ex ante estimate")
    return methodology.estimate(project)


def eligibility(project: Project) -> Eligibility:
    """Applicability and additionality, as far as the project is set up."""
    assess, findings = _methodology_of(project).assess, Findings(project)
    conditions, workings = assess(project, findings) if assess else Assessment([])
    return Eligibility(conditions=conditions, workings=workings, findings=findings.listed())


def draw_plan(project: Project, kind: RoundKind, period: Period, seed: int) -> Plan:
    """The sampling plan of a round. The same arguments give the same plan, in every release."""
    methodology = _methodology_of(project)
    if kind not in methodology.plans:
        known = ", ".join(methodology.plans) or "none"
        raise BadInputError(f"kind: {methodology.name} has no '{kind}' round; it has {known}")
    return methodology.plans[kind](project, period, seed)


def _methodology_of(project: Project) -> Methodology[Any]:
    return METHODOLOGIES[project.methodology]


def _run(dossier: Dossier, period: Period, *, trace: bool) -> Run[Any]:
    check_period(dossier.project.start, period)
    return Run(dossier, period, trace=trace)
