"""The calculation service's routes. They change nothing, so each is safe to repeat."""

from collections.abc import Iterable
from typing import TypeVar

from pydantic import TypeAdapter

from fluxledger_client._transport import Transport
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import Eligibility, Fluxes, Layout, LayoutRequest, MethodologyInfo
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import ChamberSeries
from fluxledger_schemas.report_content import AmendmentEffect
from fluxledger_schemas.results import Result
from fluxledger_schemas.rounds import Plan, RoundKind

_T = TypeVar("_T")

_PREFIX = "/calculation/v1"
_RESULT: TypeAdapter[Result] = TypeAdapter(Result)


class CalculationApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def calculate(
        self,
        dossier: Dossier,
        period: Period,
        *,
        credited_before_tco2e: float | None = None,
        trace: bool = True,
    ) -> Result:
        """The result of a period. `credited_before_tco2e` is the credits of the earlier reports, if any."""
        options = {"credited_before_tco2e": credited_before_tco2e, "trace": trace}
        return self._post(_RESULT, "calculations", {**_days(period), "dossier": dossier, **options})

    def advise(self, dossier: Dossier, period: Period) -> Advice:
        return self._post(Advice, "advice", {**_days(period), "dossier": dossier})

    def amendment_effects(self, dossier: Dossier, period: Period) -> list[AmendmentEffect]:
        if not dossier.amendments:
            return []
        return self._post(list[AmendmentEffect], "amendment-effects", {**_days(period), "dossier": dossier})

    def estimate(self, project: Project) -> Estimate:
        return self._post(Estimate, "estimates", {"project": project})

    def quick_estimate(self, request: QuickEstimateRequest) -> Estimate:
        return self._post(Estimate, "quick-estimates", request)

    def eligibility(self, project: Project) -> Eligibility:
        return self._post(Eligibility, "eligibility", {"project": project})

    def draw_plan(self, project: Project, kind: RoundKind, period: Period, seed: int) -> Plan:
        return self._post(Plan, "plans", {**_days(period), "project": project, "kind": kind, "seed": seed})

    def propose_layout(self, request: LayoutRequest) -> Layout:
        return self._post(Layout, "layouts", request)

    def chamber_fluxes(self, series: Iterable[ChamberSeries]) -> Fluxes:
        """A chamber reading is a series too; only its series is sent."""
        bodies = [one.model_dump(include=set(ChamberSeries.model_fields)) for one in series]
        return self._post(Fluxes, "fluxes", {"series": bodies})

    def methodologies(self) -> list[MethodologyInfo]:
        return self._transport.call(list[MethodologyInfo], "GET", f"{_PREFIX}/methodologies")

    def _post(self, answer: type[_T] | TypeAdapter[_T], route: str, body: object) -> _T:
        return self._transport.call(answer, "POST", f"{_PREFIX}/{route}", body=body, repeatable=True)


def _days(period: Period) -> dict[str, object]:
    return {"from": period.first_day, "to": period.last_day}
