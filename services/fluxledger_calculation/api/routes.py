"""The calculation service's routes. Each takes all that it needs in its body, and keeps nothing."""

from fastapi import APIRouter, Depends, HTTPException

from fluxledger_calculation import engine
from fluxledger_calculation.api import examples
from fluxledger_calculation.api.bodies import parsed
from fluxledger_calculation.api.turns import BodyInTurn
from fluxledger_kit.auth import AnyCaller
from fluxledger_kit.bodies import RawBody
from fluxledger_kit.openapi import takes
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.calculations import (
    CalculationRequest,
    DossierRequest,
    EffectsRequest,
    Eligibility,
    EstimateRequest,
    Fluxes,
    FluxRequest,
    Layout,
    LayoutRequest,
    MethodologyInfo,
    PlanRequest,
    ProjectRequest,
    Revision,
)
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.report_content import AmendmentEffect, ChangeEffects
from fluxledger_schemas.results import Result
from fluxledger_schemas.rounds import Plan


async def _not_a_phone(caller: AnyCaller) -> None:
    if caller.kind == "device":
        raise HTTPException(403, "a phone may only read its rounds and send readings")


router = APIRouter(tags=["calculation"], dependencies=[Depends(_not_a_phone)])


@router.post("/calculations", openapi_extra=takes(CalculationRequest, examples.DOSSIER))
def calculate(content: BodyInTurn) -> Result:
    """The result of a period, from a whole project and its readings."""
    asked = parsed(CalculationRequest, content)
    return engine.calculate(
        asked.dossier,
        asked,
        credited_before_tco2e=asked.credited_before_tco2e,
        trace=asked.trace,
        engine_version=asked.engine_version,
    )


@router.post("/advice", openapi_extra=takes(DossierRequest, examples.DOSSIER))
def advise(content: BodyInTurn) -> Advice:
    """The tonnes that a period lost to each cause, and the actions that would win the most."""
    asked = parsed(DossierRequest, content)
    return engine.advise(asked.dossier, asked)


@router.post("/change-effects", openapi_extra=takes(EffectsRequest, examples.DOSSIER))
def change_effects(content: BodyInTurn) -> ChangeEffects:
    """What each amendment of a reading, and each edit of the project, does to the period's result."""
    asked = parsed(EffectsRequest, content)
    return engine.change_effects(asked.dossier, asked, engine_version=asked.engine_version)


@router.post("/amendment-effects", openapi_extra=takes(DossierRequest, examples.DOSSIER))
def amendment_effects(content: BodyInTurn) -> list[AmendmentEffect]:
    """The part of `/change-effects` that is about readings."""
    asked = parsed(DossierRequest, content)
    return engine.amendment_effects(asked.dossier, asked)


@router.post("/estimates", openapi_extra=takes(EstimateRequest, examples.PROJECT))
def estimate(content: RawBody) -> Estimate:
    """The project's ex ante estimate."""
    asked = parsed(EstimateRequest, content)
    return engine.estimate(asked.project, engine_version=asked.engine_version)


@router.post("/quick-estimates", openapi_extra=takes(QuickEstimateRequest, examples.QUICK_ESTIMATE))
def quick_estimate(content: RawBody) -> Estimate:
    """A first estimate from a yearly tonnage, a region and a climate."""
    return engine.quick_estimate(parsed(QuickEstimateRequest, content))


@router.post("/eligibility", openapi_extra=takes(ProjectRequest, examples.PROJECT))
def eligibility(content: RawBody) -> Eligibility:
    """Applicability and additionality, as far as the project is set up."""
    return engine.eligibility(parsed(ProjectRequest, content).project)


@router.post("/plans", openapi_extra=takes(PlanRequest, examples.PLAN))
def draw_plan(content: RawBody) -> Plan:
    """A round's sampling plan. The same body always gives the same plan."""
    asked = parsed(PlanRequest, content)
    return engine.draw_plan(asked.project, asked.kind, asked, asked.seed)


@router.post("/layouts", openapi_extra=takes(LayoutRequest, examples.LAYOUT))
def propose_layout(content: RawBody) -> Layout:
    """Wells for an outline that meet AM0093's rules of spacing and density."""
    return engine.propose_layout(parsed(LayoutRequest, content))


@router.post("/fluxes", openapi_extra=takes(FluxRequest, examples.FLUXES))
def chamber_fluxes(content: RawBody) -> Fluxes:
    """The flux of each closed-chamber series, signed as fitted, with the fit's r²."""
    return engine.chamber_fluxes(parsed(FluxRequest, content).series)


@router.get("/methodologies")
def methodologies() -> list[MethodologyInfo]:
    """What each methodology asks of a project, and what it can do."""
    return engine.methodologies()


@router.get("/revisions")
def revisions() -> list[Revision]:
    """Each change to our own rules, the oldest first. The last gives today's `engine_version`."""
    return engine.revisions()
