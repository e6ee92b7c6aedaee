"""What a verification needs of the calculation."""

from typing import Protocol

from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.report_content import ChangeEffects, ReportContent, ReportedResult
from fluxledger_schemas.results import Result


class Calculator(Protocol):
    """The engine itself, or a client of the calculation service."""

    def calculate(
        self,
        dossier: Dossier,
        period: Period,
        *,
        credited_before_tco2e: float | None,
        trace: bool,
        engine_version: int | None,
    ) -> Result: ...

    def estimate(self, project: Project, *, engine_version: int | None) -> Estimate: ...

    def change_effects(
        self, dossier: Dossier, period: Period, *, engine_version: int | None
    ) -> ChangeEffects: ...

    def revisions(self) -> list[Revision]: ...


def outcome_of(
    content: ReportContent, calculator: Calculator, engine_version: int, *, trace: bool = False
) -> ReportedResult:
    if isinstance(content.result, Estimate):
        return calculator.estimate(content.dossier.project, engine_version=engine_version)
    return calculator.calculate(
        content.dossier,
        content.result.period,
        credited_before_tco2e=content.issue.credited_before_tco2e,
        trace=trace,
        engine_version=engine_version,
    )
