"""Calculates again from the attached dossier, by the rules that made the report, and compares."""

from typing import Any, NamedTuple

from fluxledger_client import ApiError
from fluxledger_reporting.documents.verification.attached import Attached
from fluxledger_reporting.documents.verification.calculator import Calculator, outcome_of
from fluxledger_reporting.documents.verification.checks import check
from fluxledger_reporting.documents.verification.comparison import Comparison
from fluxledger_reporting.documents.verification.steps import have_the_same_steps, match_by_value
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import ANY_RESULT, ChangeEffects, ReportContent, ReportedResult
from fluxledger_schemas.verification import Check


class Recomputation(NamedTuple):
    check: Check
    result: ReportedResult | None = None
    #: What the pages should have been made from, if the attached result holds.
    confirmed: ReportContent | None = None
    #: Whether the attached trace has this release's steps, so that it can make a workbook from it.
    same_steps: bool = False


def check_result(attached: Attached, calculator: Calculator, latest_version: int) -> Recomputation:
    content, made_with = attached.content, attached.content.result.engine_version
    if not 1 <= made_with <= latest_version:
        message = (
            f"It states version {made_with} of the calculation, and this release has versions 1 to "
            f"{latest_version}. Try a later Fluxledger."
        )
        return Recomputation(check("result", "failed", message))
    try:
        result = outcome_of(content, calculator, made_with, trace=True)
        effects = _effects(content, calculator)
    except (BadInputError, ApiError) as error:
        if isinstance(error, ApiError) and error.status != 422:
            raise
        return Recomputation(check("result", "failed", f"The attached dossier can't be calculated: {error}"))
    stated_trace, true_trace = content.result.trace, result.trace
    if stated_trace is None or true_trace is None:
        return Recomputation(check("result", "failed", "The attached result has no trace."), result)

    figures, steps = Comparison("recomputed", lenient=True), Comparison("recomputed", lenient=True)
    true = result.model_dump(mode="json")
    merged = figures.merge(attached.result_json | {"trace": None}, true | {"trace": None})
    figures.merge(_stated_effects(content, effects), effects.model_dump(mode="json"))
    wrong, remarks = figures.differences + figures.omissions, figures.rewordings
    if same_steps := have_the_same_steps(stated_trace, true_trace):
        merged["trace"] = steps.merge(attached.result_json["trace"], true["trace"], "trace")
        # Only an engine that came before ours can have listed fewer parameters or rulings.
        (remarks if made_with < latest_version else wrong).extend(steps.omissions)
        wrong, remarks = wrong + steps.differences, remarks + steps.rewordings
    else:
        merged["trace"] = attached.result_json["trace"]
        matched = match_by_value(stated_trace, true_trace)
        wrong, remarks = wrong + matched.wrong, matched.unconfirmed + remarks
    if wrong:
        # The totals come first, since they are what a reader looks for.
        wrong.sort(key=lambda text: ("." in text.partition(":")[0], text.startswith("trace")))
        message = "The attached result is not what the attached dossier gives."
        return Recomputation(check("result", "failed", message, wrong), result)
    confirmed = content.model_copy(update={"result": ANY_RESULT.validate_python(merged)})
    agreement = _agreement(content, remarks, same_steps=same_steps, is_latest=made_with == latest_version)
    return Recomputation(agreement, result, confirmed, same_steps)


def _effects(content: ReportContent, calculator: Calculator) -> ChangeEffects:
    stated = content.result
    if isinstance(stated, Estimate):
        return ChangeEffects()
    return calculator.change_effects(content.dossier, stated.period, engine_version=stated.engine_version)


def _stated_effects(content: ReportContent, true: ChangeEffects) -> Any:
    """Version 1 printed a dash for some that can be worked out. `todays_rules` gives those."""
    stated = ChangeEffects(**content.effects())
    if content.result.engine_version == 1:
        printed = {each.position: each for each in stated.amendment_effects if each.effect_tco2e is not None}
        whole = {each.position: each for each in true.amendment_effects} | printed
        stated = stated.model_copy(update={"amendment_effects": list(whole.values())})
    return stated.model_dump(mode="json")


def _agreement(content: ReportContent, remarks: list[str], *, same_steps: bool, is_latest: bool) -> Check:
    is_monitored = not isinstance(content.result, Estimate)
    source = f"its {len(content.dossier.readings):,} readings" if is_monitored else "its inputs"
    rules = "" if is_latest else f", by the rules of version {content.result.engine_version}, which made it"
    message = f"Calculated again from {source}{rules}: every "
    if not same_steps:
        message += (
            "total and finding agrees with the attached result. This release names or groups the steps "
            "differently, so those were matched by their values alone."
        )
        return check("result", "caution", message, remarks)
    message += "figure agrees with the attached result."
    if remarks:
        return check(
            "result", "caution", f"{message} This release words it differently, or adds to it.", remarks
        )
    return check("result", "passed", message)
