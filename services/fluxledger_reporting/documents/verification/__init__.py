"""Checks a report with nothing but the file: its result, its pages, its ledger and its signature."""

from collections.abc import Iterator, Sequence

from fluxledger_reporting.documents.pdf.pango import NO_PANGO, has_pango
from fluxledger_reporting.documents.pdf.settings import DocumentSettings
from fluxledger_reporting.documents.pdf.signing import read_certificates
from fluxledger_reporting.documents.untrusted_pdf import OpenPdf, open_pdf
from fluxledger_reporting.documents.verification.attached import Attached, read_attached
from fluxledger_reporting.documents.verification.calculator import Calculator
from fluxledger_reporting.documents.verification.checks import check, foreign_things
from fluxledger_reporting.documents.verification.provenance import check_ledger, check_signature
from fluxledger_reporting.documents.verification.results import Recomputation, check_result
from fluxledger_reporting.documents.verification.server import (
    LedgerHashAt,
    OnRecord,
    ReportOnRecord,
    check_server,
    unless_absent,
)
from fluxledger_reporting.documents.verification.todays_rules import Today, by_todays_rules
from fluxledger_reporting.documents.verification.workbook import check_workbook
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.results import Reductions
from fluxledger_schemas.verification import Check, Verification

__all__ = ["OnRecord", "unless_absent", "verify_report"]


def verify_report(
    pdf: bytes,
    recompute: Calculator,
    *,
    trusted_roots: Sequence[bytes] | None = None,
    ledger_hash_at: LedgerHashAt | None = None,
    report_on_record: ReportOnRecord | None = None,
    server_required: bool = False,
) -> Verification:
    """Raises `BadInputError` for a file that can't be read as a report.

    With `trusted_roots` (DER), a report must be signed under one of them. Without, those of the settings
    are tried, and a signer whom they don't vouch for is only a caution. Likewise a server that has nothing
    to compare fails the report only if `server_required`.
    """
    revisions = recompute.revisions()
    with open_pdf(pdf, _configured_roots() if trusted_roots is None else trusted_roots) as opened:
        signatures = opened.inventory.signatures
        attached = read_attached(opened)
        recomputed = check_result(attached, recompute, revisions[-1].engine_version)
        documents = _check_documents(opened, attached, recomputed)
    content, today = attached.content, None
    ledger = check_ledger(content)
    if recomputed.confirmed and content.result.engine_version < revisions[-1].engine_version:
        as_read_today = recomputed.confirmed.model_copy(update={"dossier": ledger.dossier or content.dossier})
        today = by_todays_rules(as_read_today, recompute, revisions)
    checks = [
        _with_todays_rules(recomputed.check, today) if today else recomputed.check,
        *documents,
        ledger.check,
        check_server(content, ledger_hash_at, report_on_record, required=server_required),
        check_signature(
            signatures, says_signed=attached.statement.signed, trust_required=trusted_roots is not None
        ),
    ]
    return _verdict(attached, recomputed, checks, today)


def _configured_roots() -> list[bytes]:
    path = DocumentSettings().trusted_roots
    return read_certificates(path) if path else []


def _check_documents(pdf: OpenPdf, attached: Attached, recomputed: Recomputation) -> list[Check]:
    if (confirmed := recomputed.confirmed) is None:
        return [check("pages", "skipped", "There is no sound result to compare them with.")]
    workbook = check_workbook(pdf.inventory.workbook, confirmed, same_trace=recomputed.same_steps)
    if not has_pango():
        return [*_without_pango(pdf), workbook]
    # Imported here: it loads WeasyPrint, which an idle service does without.
    from fluxledger_reporting.documents.verification.pages import check_pages

    return [*check_pages(pdf, attached, confirmed), workbook]


def _without_pango(pdf: OpenPdf) -> Iterator[Check]:
    yield check("pages", "skipped", f"They could not be made again to compare with, because {NO_PANGO}")
    if wrong := foreign_things(pdf):
        yield check("appearance", "failed", "The pages hold what no report has.", wrong)
    else:
        message = "No page holds an image or a comment. Without Pango they can't be compared as pictures."
        yield check("appearance", "skipped", message)


def _with_todays_rules(result: Check, today: Today) -> Check:
    """Its reasons go before the mere rewordings, so that no number of those can crowd them out."""
    said = check("result", "caution" if today.difference else result.status, today.message, today.reasons)
    return said.model_copy(
        update={
            "message": f"{result.message} {said.message}",
            "differences": said.differences + result.differences,
        }
    )


def _verdict(
    attached: Attached, recomputed: Recomputation, checks: list[Check], today: Today | None
) -> Verification:
    content, result = attached.content, recomputed.result
    monitored = result if isinstance(result, Reductions) else None
    average_tco2e = result.average_reductions_tco2e if isinstance(result, Estimate) else None
    # With a sound result, nothing but the machine keeps the pages from being checked.
    skipped = [each.code for each in checks if each.status == "skipped" and recomputed.confirmed]
    could_not_run = [code for code in skipped if code in ("pages", "appearance")]
    return Verification(
        verified=all(each.status != "failed" for each in checks) and not could_not_run,
        could_not_run=could_not_run,
        project_id=content.dossier.project.id,
        project_name=content.dossier.project.name,
        methodology=content.dossier.project.methodology,
        period=None if isinstance(content.result, Estimate) else content.result.period,
        issue=content.issue,
        ledger=content.dossier.ledger,
        made_by=attached.statement.release,
        reductions_tco2e=monitored.reductions_tco2e if monitored else average_tco2e,
        creditable_tco2e=monitored.creditable_tco2e if monitored else None,
        engine_version=content.result.engine_version,
        by_todays_rules=today.difference if today else None,
        checks=checks,
        not_proven=list(_not_proven(content, {each.code for each in checks if each.status == "passed"})),
    )


def _not_proven(content: ReportContent, passed: set[str]) -> Iterator[str]:
    if not passed & {"signature", "server"}:
        yield (
            "Who made it. Without a signature that you trust, anyone could have changed the readings and "
            "made a new report that agrees with them, and it would pass this check."
        )
    if "server" not in passed and content.dossier.ledger:
        yield "That the project’s server holds this ledger, made this report and stands by it."
    if isinstance(content.result, Estimate):
        yield "That its inputs are true. An estimate rests on what the project states, and earns no credits."
    else:
        yield "That the readings are true and complete. No formula can see one that was made up or kept back."
    if content.issue.draft:
        yield "That it was issued. It is a draft."
    elif "server" not in passed:
        yield "That it is the latest version, and that the earlier reports earned the credits that it states."
