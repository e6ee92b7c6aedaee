"""From a report's row to its stored documents. This runs in a process of its own."""

from dataclasses import dataclass
from datetime import date
from itertools import islice

from fluxledger_reporting.comparison.figures import credits_in, reductions_in
from fluxledger_reporting.context import Context
from fluxledger_reporting.documents.workbook import build_workbook
from fluxledger_reporting.live.periods import today_at
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports.upgrades import rules_that_moved
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.ledger import LedgerEntry
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import Issue, ReportContent, ReportedResult, Superseded


@dataclass(frozen=True)
class Rendered:
    outcome: ReportedResult
    made_on: date
    result_sha256: str
    pdf_sha256: str
    xlsx_sha256: str


def render_report(context: Context, report: ReportRow, superseded: ReportRow | None) -> Rendered:
    # Here, so that only the rendering process holds WeasyPrint in memory.
    from fluxledger_reporting.documents.pdf import configured_signer, render_pdf
    from fluxledger_reporting.documents.pdf.pango import has_pango

    if not has_pango():
        raise BadInputError("the server lacks the Pango library, which a PDF needs; tell its operator")
    content = _content(context, report, superseded)
    workbook = build_workbook(content)
    pdf = render_pdf(content, workbook=workbook, signer=None if content.issue.draft else configured_signer())
    return Rendered(
        outcome=content.result.model_copy(update={"trace": None}),
        made_on=content.issue.made_on,
        result_sha256=context.blobs.put(content.result.model_dump_json().encode()),
        pdf_sha256=context.blobs.put(pdf),
        xlsx_sha256=context.blobs.put(workbook),
    )


def _content(context: Context, report: ReportRow, superseded: ReportRow | None) -> ReportContent:
    at = Snapshot(report.project_id, report.ledger)
    dossier = context.live.dossier(at)
    if dossier.ledger != report.ledger:
        raise BadInputError(f"ledger entry {report.ledger_position} has changed since this was asked for")
    period = report.period
    entries = list(islice(context.capture.ledger(report.project_id), report.ledger_position))
    return ReportContent(
        dossier=dossier,
        result=context.live.outcome(at, period, report.credited_before_tco2e, trace=True),
        ledger_entries=entries,
        **(context.calculation.change_effects(dossier, period).effects() if period else {}),
        issue=Issue(
            made_on=today_at(dossier.project),
            draft=report.turn is None,
            report_id=str(report.id),
            number=report.number if period else None,
            version=report.version or 1,
            credited_before_tco2e=report.credited_before_tco2e,
            supersedes=_superseded(context, report, superseded, entries) if superseded else None,
        ),
    )


def _superseded(context: Context, newer: ReportRow, row: ReportRow, entries: list[LedgerEntry]) -> Superseded:
    # After a restore it may have been made from entries that this ledger never had.
    is_in_ledger = any(entry.hash == row.ledger_hash for entry in entries)
    at = Snapshot(newer.project_id, newer.ledger)
    return Superseded.model_validate(
        {
            "version": row.version,
            "made_on": row.made_on,
            "reason": newer.reason,
            "ledger": row.ledger if is_in_ledger else None,
            "reductions_tco2e": reductions_in(row.figures),
            "creditable_tco2e": credits_in(row.figures),
            "rule_changes": [each.text for each in rules_that_moved(context, row, at)],
        }
    )
