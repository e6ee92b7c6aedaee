"""What today's rules make of a report that earlier ones made. Naming an old version hides nothing."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import credits_in, difference, reductions_in
from fluxledger_reporting.comparison.rules import compared_figures, rule_changes
from fluxledger_reporting.documents.verification.calculator import Calculator, outcome_of
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import ReportContent, ReportedResult
from fluxledger_schemas.reports import Difference, RuleChange

_FIGURES_LISTED = 3
#: Below this, a report prints an effect as 0.0.
_LEAST_EFFECT_TCO2E = 0.05


class Today(NamedTuple):
    message: str
    reasons: list[str]
    #: None where no rule that bears on the report has changed.
    difference: Difference | None = None


def by_todays_rules(content: ReportContent, calculator: Calculator, revisions: list[Revision]) -> Today:
    """`content` has the dossier as this release reads its ledger."""
    made_with = content.result.engine_version
    outcome_by = cache(partial(outcome_of, content, calculator))
    stated = compared_figures(content.result)
    try:
        today = outcome_by(revisions[-1].engine_version)
        changes = rule_changes(revisions, made_with, outcome_by)
        unprinted = list(_unprinted_effects(content, calculator))
    except (BadInputError, ApiError) as error:
        if isinstance(error, ApiError) and error.status != 422:
            raise
        refused = difference(stated, {}).model_copy(update={"refusal": str(error)})
        return Today(f"Today’s rules give it no result: {error}", [], refused)
    if not changes and not unprinted:
        return Today("Today’s rules give the same figures and findings.", [])
    moved = difference(stated, compared_figures(today)).model_copy(update={"rule_changes": changes})
    return Today(_headline(today, moved), [*map(_explained, changes), *unprinted], moved)


def _headline(today: ReportedResult, moved: Difference) -> str:
    figures = compared_figures(today)
    reductions_tco2e, credits = reductions_in(figures), credits_in(figures)
    if reductions_tco2e is None:
        return "Today’s rules make something else of it."
    if abs(moved.reductions_tco2e) < _LEAST_EFFECT_TCO2E and not moved.creditable_tco2e:
        return "Today’s rules give the same reductions, but differ in other ways."
    message = f"Today’s rules give reductions of {reductions_tco2e:,.1f} tCO2e"
    if credits is None:
        return f"{message} a year ({moved.reductions_tco2e:+,.1f})."
    return (
        f"{message} ({moved.reductions_tco2e:+,.1f}) and {credits:,} credits ({moved.creditable_tco2e:+,})."
    )


def _explained(change: RuleChange) -> str:
    parts = [f"Since {change.since} (version {change.engine_version}): {change.text}"]
    parts += [
        f"{each.figure}: {_number(each.before)} becomes {_number(each.after)}."
        for each in change.figures[:_FIGURES_LISTED]
    ]
    parts += [f"New finding: {message}" for message in change.new_findings[:1]]
    parts += [f"No longer a finding: {message}" for message in change.cleared_findings[:1]]
    return " ".join(parts)


def _number(value: float | None) -> str:
    return "nothing" if value is None else f"{value:,.1f}" if abs(value) >= 1 else f"{value:.4g}"


def _unprinted_effects(content: ReportContent, calculator: Calculator) -> Iterator[str]:
    """The ledger's changes that move the result, and whose effect the report does not give."""
    if isinstance(content.result, Estimate):
        return
    effects = calculator.change_effects(content.dossier, content.result.period, engine_version=None)
    printed = {each.position for each in content.amendment_effects if each.effect_tco2e is not None}
    printed |= {each.position for each in content.edit_effects}
    brought_back = {each.position for each in content.dossier.amendments if each.was_excluded}
    found = []
    for edit in effects.edit_effects:
        blocks = "blocking_findings" in edit.also_moves
        what = f"an edit of {edit.field}" + (" that changes the findings that block" if blocks else "")
        found.append((blocks, edit.effect_tco2e or 0, edit.position, what))
    for each in effects.amendment_effects:
        what = "a reading brought back" if each.position in brought_back else "a reading changed"
        found.append((False, each.effect_tco2e or 0, each.position, what))
    for blocks, effect_tco2e, position, what in sorted(found, key=lambda row: (not row[0], -abs(row[1]))):
        if position not in printed and (blocks or abs(effect_tco2e) >= _LEAST_EFFECT_TCO2E):
            yield f"Not printed: ledger entry {position:,}, {what}, is worth {effect_tco2e:+,.1f} tCO2e."
