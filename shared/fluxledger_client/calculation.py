"""The calculation service's routes. They change nothing, so each is safe to repeat."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import TypeAdapter

from fluxledger_client._transport import Transport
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
from fluxledger_schemas.readings import ChamberSeries
from fluxledger_schemas.report_content import AmendmentEffect, ChangeEffects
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
        engine_version: int | None = None,
    ) -> Result:
        """The result of a period. `credited_before_tco2e` is the credits of the earlier reports, if any."""
        options = {"credited_before_tco2e": credited_before_tco2e, "trace": trace}
        return self._about(_RESULT, "calculations", dossier, period, options | _version(engine_version))

    def advise(self, dossier: Dossier, period: Period) -> Advice:
        return self._about(Advice, "advice", dossier, period, {})

    def amendment_effects(self, dossier: Dossier, period: Period) -> list[AmendmentEffect]:
        if not dossier.amendments:
            return []
        return self._about(list[AmendmentEffect], "amendment-effects", dossier, period, {})

    def change_effects(
        self, dossier: Dossier, period: Period, *, engine_version: int | None = None
    ) -> ChangeEffects:
        """What each amendment of a reading, and each edit of the project, does to the period's result."""
        if not dossier.amendments and not dossier.project_changes:
            return ChangeEffects()
        return self._about(ChangeEffects, "change-effects", dossier, period, _version(engine_version))

    def estimate(self, project: Project, *, engine_version: int | None = None) -> Estimate:
        return self._post(Estimate, "estimates", {"project": project, **_version(engine_version)})

    def revisions(self) -> list[Revision]:
        """Each change to Fluxledger's own rules, the oldest first."""
        return self._transport.call(list[Revision], "GET", f"{_PREFIX}/revisions")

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

    def _about(
        self,
        answer: type[_T] | TypeAdapter[_T],
        route: str,
        dossier: Dossier,
        period: Period,
        options: Mapping[str, object],
    ) -> _T:
        body = {**_days(period), "dossier": dossier, **options}
        return self._post(answer, route, body, project=dossier.project.id)

    def _post(self, answer: type[_T] | TypeAdapter[_T], route: str, body: object, **params: str) -> _T:
        path = f"{_PREFIX}/{route}"
        return self._transport.call(answer, "POST", path, body=body, params=params, repeatable=True)


def _version(engine_version: int | None) -> dict[str, Any]:
    """Left out unless it is asked for, since an earlier server refuses the key."""
    return {} if engine_version is None else {"engine_version": engine_version}


def _days(period: Period) -> dict[str, object]:
    return {"from": period.first_day, "to": period.last_day}
