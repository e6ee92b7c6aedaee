"""Calculates again from the attached dossier, and compares that with the attached result."""

from typing import NamedTuple, Protocol

from fluxledger_client import ApiError
from fluxledger_reporting.verification.attached import ANY_RESULT, Attached
from fluxledger_reporting.verification.checks import check
from fluxledger_reporting.verification.comparison import Comparison
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import AmendmentEffect, ReportContent, ReportedResult
from fluxledger_schemas.results import Result
from fluxledger_schemas.verification import Check


class Calculator(Protocol):
    """The engine itself, or a client of the calculation service."""

    def calculate(
        self, dossier: Dossier, period: Period, *, credited_before_tco2e: float | None
    ) -> Result: ...

    def estimate(self, project: Project) -> Estimate: ...

    def amendment_effects(self, dossier: Dossier, period: Period) -> list[AmendmentEffect]: ...


class Recomputation(NamedTuple):
    check: Check
    result: ReportedResult | None = None
    #: What the pages should have been made from, if the attached result holds.
    confirmed: ReportContent | None = None


def check_result(attached: Attached, calculator: Calculator) -> Recomputation:
    content = attached.content
    try:
        result, effects = _recompute(content, calculator)
    except (BadInputError, ApiError) as error:
        if isinstance(error, ApiError) and error.status != 422:
            raise
        return Recomputation(check("result", "failed", f"The attached dossier can't be calculated: {error}"))

    comparison = Comparison("recomputed", lenient=True)
    made_with, ours = content.result.engine_version, result.engine_version
    true = result.model_dump(mode="json") | {"engine_version": made_with}
    merged = comparison.merge(attached.result_json, true)
    stated_effects, true_effects = (
        [dict(each) for each in side] for side in (content.amendment_effects, effects)
    )
    comparison.merge(stated_effects, true_effects, "amendment_effects")

    # Only an engine that came before ours can have known of fewer findings or figures.
    wrong = comparison.differences + ([] if 1 <= made_with < ours else comparison.omissions)
    if wrong:
        message = "The attached result is not what the attached dossier gives."
        if made_with != ours:
            message += (
                f" It states version {made_with} of the calculation and this is version {ours}:"
                f" to check it as it was made, use Fluxledger {attached.statement.release}."
            )
        # The totals come first, since they are what a reader looks for.
        wrong.sort(key=lambda text: ("." in text.partition(":")[0], text.startswith("trace")))
        return Recomputation(check("result", "failed", message, wrong), result)
    confirmed = content.model_copy(update={"result": ANY_RESULT.validate_python(merged)})
    return Recomputation(_agreement(content, comparison), result, confirmed)


def _recompute(
    content: ReportContent, calculator: Calculator
) -> tuple[ReportedResult, list[AmendmentEffect]]:
    dossier, stated = content.dossier, content.result
    if isinstance(stated, Estimate):
        return calculator.estimate(dossier.project), []
    credited_tco2e = content.issue.credited_before_tco2e
    return (
        calculator.calculate(dossier, stated.period, credited_before_tco2e=credited_tco2e),
        calculator.amendment_effects(dossier, stated.period) if dossier.amendments else [],
    )


def _agreement(content: ReportContent, comparison: Comparison) -> Check:
    source = f"its {len(content.dossier.readings):,} readings" if content.dossier.readings else "its inputs"
    message = f"Calculated again from {source}: every figure agrees with the attached result."
    if remarks := comparison.omissions + comparison.rewordings:
        return check(
            "result", "caution", f"{message} This release words it differently, or adds to it.", remarks
        )
    return check("result", "passed", message)
