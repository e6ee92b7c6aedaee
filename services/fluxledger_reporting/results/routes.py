"""Results, estimates, advice and what-ifs, as the readings stand."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from fluxledger_reporting.context import Service
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.results.questions import Question, ReadableSnapshot
from fluxledger_reporting.results.what_if import amended, compare
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.base import Period
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.reports import WhatIf, WhatIfRequest
from fluxledger_schemas.results import Result

router = APIRouter(prefix="/projects/{project_id}", tags=["results"])


@router.get("/results", response_model=Result)
def get_result(
    asked: Question,
    service: Service,
    trace: Annotated[bool, Query(description="With each figure's equation, inputs and readings.")] = False,
) -> Response:
    """A period's result. Its credits are less any deficit that the reports issued before it have left."""
    return _json(service.live.result_json(asked.at, asked.period, asked.credited_before_tco2e, trace=trace))


@router.get("/estimate", response_model=Estimate)
def get_estimate(at: ReadableSnapshot, service: Service) -> Response:
    """The project's ex ante estimate."""
    return _json(service.live.estimate_json(at))


@router.get("/advice", response_model=Advice)
def get_advice(asked: Question, service: Service) -> Response:
    """The tonnes that a period loses to each cause, and what to do next."""
    return _json(service.live.advice_json(asked.at, asked.period))


@router.post("/what-if")
def what_if(at: ReadableSnapshot, request: WhatIfRequest, service: Service) -> WhatIf:
    """What corrections and exclusions would do to a period's result. Nothing is stored."""
    period = Period(first_day=request.first_day, last_day=request.last_day)
    credited = History.read(service.database, at.project_id).credited_before(period)
    dossier = amended(service.live.dossier(at), request)
    return compare(
        service.live.outcome(at, period, credited),
        service.calculation.calculate(dossier, period, credited_before_tco2e=credited, trace=False),
    )


def _json(content: bytes) -> Response:
    return Response(content, media_type="application/json")
