"""What our own changes of rule have done to a report since it was made."""

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.rules import rule_changes
from fluxledger_reporting.context import Context
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.stored import stored_result
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import RuleChange


def rules_that_moved(context: Context, report: ReportRow, at: Snapshot) -> list[RuleChange]:
    """Tried on the data at `at`, since a rule may bear only on what was recorded after the report."""
    if (made := stored_result(context, report)) is None:
        return []

    def outcome_by(version: int) -> ReportedResult:
        return context.live.outcome(at, report.period, report.credited_before_tco2e, engine_version=version)

    try:
        return rule_changes(context.live.revisions(), made.engine_version, outcome_by)
    except ApiError as error:
        # These data had no result by the earlier rules, so there is nothing to compare.
        if error.status == 422:
            return []
        raise
