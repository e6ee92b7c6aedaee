"""Checks a report with nothing but the file: its result, its pages, its ledger and its signature."""

from collections.abc import Iterator, Sequence

from fluxledger_reporting.documents.settings import DocumentSettings
from fluxledger_reporting.documents.signing import read_certificates
from fluxledger_reporting.untrusted_pdf import OpenPdf, open_pdf
from fluxledger_reporting.verification.attached import Attached, read_attached
from fluxledger_reporting.verification.checks import check
from fluxledger_reporting.verification.provenance import (
    LedgerHashAt,
    check_ledger,
    check_server,
    check_signature,
)
from fluxledger_reporting.verification.results import Calculator, Recomputation, check_result
from fluxledger_reporting.verification.workbook import check_workbook
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.results import Reductions
from fluxledger_schemas.verification import Check, Verification

__all__ = ["verify_report"]


def verify_report(
    pdf: bytes,
    recompute: Calculator,
    *,
    trusted_roots: Sequence[bytes] | None = None,
    ledger_hash_at: LedgerHashAt | None = None,
    server_required: bool = False,
) -> Verification:
    """Raises `BadInputError` for a file that can't be read as a report.

    With `trusted_roots` (DER), a report must be signed under one of them. Without, those of the settings
    are tried, and a signer whom they don't vouch for is only a caution. Likewise a server that has no hash
    to compare fails the report only if `server_required`.
    """
    with open_pdf(pdf, _configured_roots() if trusted_roots is None else trusted_roots) as opened:
        signatures = opened.inventory.signatures
        attached = read_attached(opened)
        recomputed = check_result(attached, recompute)
        checks = [
            recomputed.check,
            *_check_documents(opened, attached, recomputed),
            check_ledger(attached.content),
            check_server(attached.content, ledger_hash_at, required=server_required),
            check_signature(
                signatures, says_signed=attached.statement.signed, trust_required=trusted_roots is not None
            ),
        ]
    return _verdict(attached, recomputed, checks)


def _configured_roots() -> list[bytes]:
    path = DocumentSettings().trusted_roots
    return read_certificates(path) if path else []


def _check_documents(pdf: OpenPdf, attached: Attached, recomputed: Recomputation) -> list[Check]:
    if (confirmed := recomputed.confirmed) is None:
        return [check("pages", "skipped", "There is no sound result to compare them with.")]
    # Imported here: it loads WeasyPrint, which an idle service does without.
    from fluxledger_reporting.verification.pages import check_pages

    return [
        *check_pages(pdf, attached, confirmed),
        check_workbook(pdf.inventory.workbook, confirmed, same_trace=recomputed.check.status == "passed"),
    ]


def _verdict(attached: Attached, recomputed: Recomputation, checks: list[Check]) -> Verification:
    content, result = attached.content, recomputed.result
    monitored = result if isinstance(result, Reductions) else None
    average_tco2e = result.average_reductions_tco2e if isinstance(result, Estimate) else None
    return Verification(
        verified=all(each.status != "failed" for each in checks),
        project_id=content.dossier.project.id,
        project_name=content.dossier.project.name,
        methodology=content.dossier.project.methodology,
        period=None if isinstance(content.result, Estimate) else content.result.period,
        issue=content.issue,
        ledger=content.dossier.ledger,
        made_by=attached.statement.release,
        reductions_tco2e=monitored.reductions_tco2e if monitored else average_tco2e,
        creditable_tco2e=monitored.creditable_tco2e if monitored else None,
        checks=checks,
        not_proven=list(_not_proven(content, {each.code for each in checks if each.status == "passed"})),
    )


def _not_proven(content: ReportContent, passed: set[str]) -> Iterator[str]:
    if "signature" not in passed:
        yield (
            "Who made it. Without a signature that you trust, anyone could have changed the readings and "
            "made a new report that agrees with them, and it would pass this check."
        )
    if "server" not in passed and content.dossier.ledger:
        yield "That its ledger is the project’s own. Compare the hash with the project’s server."
    if isinstance(content.result, Estimate):
        yield "That its inputs are true. An estimate rests on what the project states, and earns no credits."
    else:
        yield "That the readings are true and complete. No formula can see one that was made up or kept back."
    if content.issue.draft:
        yield "That it was issued. It is a draft."
    else:
        yield "That it is the latest version, and that the earlier reports earned the credits that it states."
