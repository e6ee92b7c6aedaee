"""Which of our own rules have moved a result since the version that made it, and by how much."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from fluxledger_reporting.comparison.figures import difference, figures_of, findings_only_in
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import RuleChange
from fluxledger_schemas.results import Reductions

_FINDINGS_LISTED = 10


def rule_changes(
    revisions: Sequence[Revision], made_with: int, outcome_by: Callable[[int], ReportedResult]
) -> list[RuleChange]:
    """`outcome_by` gives the same data's outcome by an engine version."""
    outcome_by = cache(outcome_by)

    def moved_by(some: Sequence[Revision]) -> Iterator[RuleChange]:
        """Most revisions have no bearing on a given report, so they are tried by halves."""
        before, after = outcome_by(some[0].engine_version - 1), outcome_by(some[-1].engine_version)
        change = RuleChange(
            **dict(some[-1]),
            figures=difference(compared_figures(before), compared_figures(after)).figures,
            new_findings=[each.message for each in findings_only_in(after, before)[:_FINDINGS_LISTED]],
            cleared_findings=[each.message for each in findings_only_in(before, after)[:_FINDINGS_LISTED]],
        )
        if not (change.figures or change.new_findings or change.cleared_findings):
            return
        if len(some) == 1:
            yield change
        else:
            yield from moved_by(some[: len(some) // 2])
            yield from moved_by(some[len(some) // 2 :])

    later = [each for each in revisions if each.engine_version > made_with]
    return list(moved_by(later)) if later else []


def compared_figures(outcome: ReportedResult) -> dict[str, float | None]:
    """With the estimate that a monitoring report prints beside its own result."""
    if isinstance(outcome, Reductions):
        return figures_of(outcome) | {"estimated_reductions_tco2e": outcome.estimated_reductions_tco2e}
    return figures_of(outcome)
