"""Results, estimates, advice and what-ifs, as the readings stand."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import TypeAdapter

from fluxledger_kit.bodies import RawBody, parsing
from fluxledger_kit.openapi import takes
from fluxledger_reporting.context import Service
from fluxledger_reporting.results.questions import Question, ReadableSnapshot
from fluxledger_reporting.results.what_if import foretell
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.base import Period
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.reports import ProposedChanges, WhatIf, WhatIfRequest
from fluxledger_schemas.results import Result

router = APIRouter(prefix="/projects/{project_id}", tags=["results"])

_OBJECT = TypeAdapter(dict[str, Any])
_EXAMPLE = {"exclusions": ["0b9f6c1e-52d4-4c0b-9d52-6f1f3c7a8e10"]}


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


@router.post("/what-if", openapi_extra=takes(WhatIfRequest, _EXAMPLE, ProposedChanges))
def what_if(at: ReadableSnapshot, service: Service, body: RawBody) -> WhatIf:
    """What changes would do to each standing report, and to the days after them. Nothing is stored."""
    with parsing(body):
        asked = _OBJECT.validate_json(body)
        has_days = not asked.keys().isdisjoint({"from", "to", *Period.model_fields})
        changes = (WhatIfRequest if has_days else ProposedChanges).model_validate(asked)
    return foretell(service, at, changes)


def _json(content: bytes) -> Response:
    return Response(content, media_type="application/json")
