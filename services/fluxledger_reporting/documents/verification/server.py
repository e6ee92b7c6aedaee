"""What a running server says of a report: that it holds its ledger, issued it, and still stands by it."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar
from uuid import UUID

from fluxledger_client import ApiError
from fluxledger_reporting.comparison.figures import credits_in, difference, figures_of
from fluxledger_reporting.documents.verification.checks import check
from fluxledger_schemas.base import Period
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.ledger import ReportDecision
from fluxledger_schemas.report_content import ReportContent, ReportedResult
from fluxledger_schemas.reports import Report
from fluxledger_schemas.verification import Check, CheckStatus

T = TypeVar("T")


class OnRecord(NamedTuple):
    report: Report
    #: None where the server has only the report's headline figures, as after a restore.
    result: ReportedResult | None


#: Given a project's id and a position, the hash of that entry; None if there is none to be had.
LedgerHashAt = Callable[[str, int], str | None]
#: None for a report that the server does not have, or has not finished.
ReportOnRecord = Callable[[UUID], OnRecord | None]


def unless_absent(ask: Callable[[], T]) -> T | None:
    try:
        return ask()
    except ApiError as error:
        if error.status == 404:
            return None
        raise


def check_server(
    content: ReportContent,
    ledger_hash_at: LedgerHashAt | None,
    report_on_record: ReportOnRecord | None = None,
    *,
    required: bool,
) -> Check:
    head = content.dossier.ledger
    unknown: CheckStatus = "failed" if required else "caution"
    if ledger_hash_at is None:
        return check("server", "skipped", "No server was asked.")
    if head is None:
        message = "The report was made from files, so no server can vouch for it."
        return check("server", "failed" if required else "skipped", message)
    held = ledger_hash_at(content.dossier.project.id, head.position)
    if held is None:
        message = f"It could not be compared: the server shows no entry {head.position:,} for this project."
        return check("server", unknown, message)
    if held != head.hash:
        wrong = f"entry {head.position:,}: the report has {head.hash}, the server {held}"
        return check("server", "failed", "The server’s ledger is not the report’s.", [wrong])
    same_hash = f"The server has the same hash at entry {head.position:,}."
    if report_on_record is None:
        return check("server", "passed", same_hash)
    report_id = _as_uuid(content.issue.report_id)
    if (record := report_on_record(report_id) if report_id else None) is None:
        return check("server", unknown, f"{same_hash} But it has no record of making this report.")
    if record.result:
        made = (
            f"{same_hash} It made this report with version {record.result.engine_version} of the calculation"
        )
    else:
        made = f"{same_hash} It can't say which version made this report, as it has only a record of it"
    if differences := _differences(content, record):
        return check("server", "failed", f"{made}, but not as the file has it.", differences)
    standing = _standing(made, record.report)
    is_unproven = standing.status == "passed" and not record.result
    return standing.model_copy(update={"status": "caution"}) if is_unproven else standing


def _as_uuid(text: str | None) -> UUID | None:
    try:
        return UUID(text) if text else None
    except ValueError:
        return None


def _differences(content: ReportContent, record: OnRecord) -> list[str]:
    report, issue, result = record.report, content.issue, content.result
    period = None if isinstance(result, Estimate) else result.period
    pairs: dict[str, tuple[object, object]] = {
        "ledger": (content.dossier.ledger, report.ledger),
        "period": (_days(period), _days(report.period)),
        "draft": (issue.draft, report.life == "draft"),
        "number": (issue.number, report.number if period else None),
        "version": (issue.version, report.version or 1),
    }
    figures = figures_of(result)
    if record.result:
        pairs["version of the calculation"] = (result.engine_version, record.result.engine_version)
        moved = difference(figures, figures_of(record.result)).figures
        pairs |= {each.figure: (each.before, each.after) for each in moved}
    else:
        pairs["credits"] = (credits_in(figures), report.creditable_tco2e)
    return [
        f"{name}: the report has {own}, the server {true}"
        for name, (own, true) in pairs.items()
        if own != true
    ]


def _days(period: Period | None) -> str:
    return f"{period.first_day} to {period.last_day}" if period else "none"


def _account(decision: ReportDecision) -> str:
    return f"on {decision.at:%Y-%m-%d} by {decision.by}: “{decision.reason}”."


def _standing(made: str, report: Report) -> Check:
    if gone := report.withdrawal:
        return check("server", "failed", f"This report was withdrawn {_account(gone)}", [f"{made}."])
    if report.life == "issued":
        accepted = [
            f"A change of {each.effect_on('reductions_tco2e'):+,.2f} tCO2e in all was accepted as immaterial "
            + _account(each)
            for each in reversed(report.acceptances)
        ]
        return check("server", "passed", f"{made}. It is issued, and it still stands.", accepted)
    if report.life == "draft":
        return check("server", "passed", f"{made}. It is a draft.")
    if report.superseded_by:
        newer = f"Ask for report {report.superseded_by}, which supersedes it."
        return check("server", "caution", f"{made}. It was issued, but no longer stands. {newer}")
    moved = report.affected_by
    if moved is None:
        return check("server", "caution", f"{made}. Its state there is “{report.life}”.")
    credits = "" if report.creditable_tco2e is None else f", and credits by {moved.creditable_tco2e:+,}"
    effect = moved.refusal or f"reductions move by {moved.reductions_tco2e:+,.1f} tCO2e{credits}"
    message = f"{made}. It was issued, but its figures no longer hold: {effect}. Ask for a new version."
    return check(
        "server", "caution", message, [f"A rule has changed: {each.text}" for each in moved.rule_changes]
    )
