"""The calculation's public functions. Each is pure: no clock, no state, no server."""

from collections.abc import Iterable
from typing import Any

from fluxledger_calculation.accounting.collector import collector_paused
from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.methodology import Assessment, Methodology
from fluxledger_calculation.accounting.periods import check_period
from fluxledger_calculation.accounting.revisions import REVISIONS, rules_of
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0093 import wellfield
from fluxledger_calculation.methodologies.registry import METHODOLOGIES
from fluxledger_calculation.results import changes
from fluxledger_calculation.results.advice import advice_for
from fluxledger_calculation.results.monitoring import monitored_result
from fluxledger_calculation.tools.chambers import series_flux
from fluxledger_calculation.tools.estimates import quick
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import (
    Eligibility,
    Fluxes,
    Layout,
    LayoutRequest,
    MethodologyInfo,
    Revision,
)
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import ChamberSeries
from fluxledger_schemas.report_content import AmendmentEffect, ChangeEffects
from fluxledger_schemas.results import Result
from fluxledger_schemas.rounds import SEED_LIMIT, Plan, RoundKind


@collector_paused()
def calculate(
    dossier: Dossier,
    period: Period,
    *,
    credited_before_tco2e: float | None = None,
    trace: bool = True,
    engine_version: int | None = None,
) -> Result:
    """The result of a period. `credited_before_tco2e` is the credits of the earlier reports, if any."""
    methodology = _methodology_of(dossier.project)
    with rules_of(engine_version):
        if methodology.slices:
            run = _run(dossier, period, trace=trace)
            return monitored_result(methodology, methodology.slices, run, credited_before_tco2e)
        if methodology.calculate:
            return methodology.calculate(_run(dossier, period, trace=trace))
    raise BadInputError(f"methodology: {methodology.name} monitors nothing; ask for its estimate instead")


def estimate(project: Project, *, engine_version: int | None = None) -> Estimate:
    """The ex ante estimate."""
    methodology = _methodology_of(project)
    if methodology.estimate is None:
        raise BadInputError(f"methodology: {methodology.name} has no ex ante estimate")
    with rules_of(engine_version):
        return methodology.estimate(project)


def revisions() -> list[Revision]:
    """Each change to our rules, the oldest first. The last gives today's `engine_version`."""
    return list(REVISIONS)


def quick_estimate(request: QuickEstimateRequest) -> Estimate:
    """An estimate from tonnage, region and climate alone. Its findings say what it assumed."""
    return quick.quick_estimate(METHODOLOGIES[request.methodology], request)


def advise(dossier: Dossier, period: Period) -> Advice:
    """The tonnes that a period lost to each cause, and the actions that would win the most."""
    methodology = _methodology_of(dossier.project)
    if methodology.slices is None:
        raise BadInputError(f"methodology: {methodology.name} earns no credits, so there is nothing to win")
    run = _run(dossier, period, trace=False)
    result = monitored_result(methodology, methodology.slices, run, None, effects=False)
    return advice_for(run, methodology.slices, result)


def change_effects(dossier: Dossier, period: Period, *, engine_version: int | None = None) -> ChangeEffects:
    """What each amendment of a reading, and each edit of the project, does to the period's result."""
    check_period(dossier.project.start, period)
    with rules_of(engine_version):
        return changes.change_effects(_methodology_of(dossier.project), dossier, period)


def amendment_effects(dossier: Dossier, period: Period) -> list[AmendmentEffect]:
    """What each amendment of a reading does to the period's reductions."""
    return change_effects(dossier.model_copy(update={"project_changes": []}), period).amendment_effects


def eligibility(project: Project) -> Eligibility:
    """Applicability and additionality, as far as the project is set up."""
    assess, findings = _methodology_of(project).assess, Findings(project)
    conditions, workings = assess(project, findings) if assess else Assessment([])
    return Eligibility(conditions=conditions, workings=workings, findings=findings.listed())


def draw_plan(project: Project, kind: RoundKind, period: Period, seed: int) -> Plan:
    """The sampling plan of a round. The same arguments give the same stops, in every release."""
    methodology = _methodology_of(project)
    if kind not in methodology.plans:
        known = ", ".join(methodology.plans) or "none"
        raise BadInputError(f"kind: {methodology.name} has no '{kind}' round; it has {known}")
    if not 0 <= seed < SEED_LIMIT:
        raise BadInputError(f"seed: must be from 0 to {SEED_LIMIT - 1}")
    return methodology.plans[kind](project, period, seed)


def propose_layout(request: LayoutRequest) -> Layout:
    """Wells for an outline that meet AM0093's rules of spacing and density."""
    return wellfield.propose_layout(request)


def chamber_fluxes(series: Iterable[ChamberSeries]) -> Fluxes:
    """The flux of each closed-chamber series, signed as fitted."""
    return Fluxes(series=[series_flux(one) for one in series])


def methodologies() -> list[MethodologyInfo]:
    """What each methodology asks of a project, and what it can do."""
    return [methodology.described() for methodology in METHODOLOGIES.values()]


def _methodology_of(project: Project) -> Methodology[Any]:
    return METHODOLOGIES[project.methodology]


def _run(dossier: Dossier, period: Period, *, trace: bool) -> Run[Any]:
    check_period(dossier.project.start, period)
    return Run(dossier, period, trace=trace)
