"""Where a report's data came from, and who vouches for it: the ledger and the signature."""

from typing import NamedTuple

from fluxledger_reporting.documents.untrusted_pdf import Signature
from fluxledger_reporting.documents.verification.checks import check
from fluxledger_reporting.documents.verification.comparison import Comparison
from fluxledger_schemas.dossier import Dossier, replay
from fluxledger_schemas.ledger import BrokenChainError, check_chain
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.verification import Check


class Replayed(NamedTuple):
    check: Check
    #: As this release reads the ledger, where that is sound.
    dossier: Dossier | None = None


def check_ledger(content: ReportContent) -> Replayed:
    dossier, entries = content.dossier, content.ledger_entries
    if dossier.ledger is None and not entries:
        return Replayed(check("ledger", "skipped", "The report was made from files, and has no ledger."))
    if not entries:
        return Replayed(
            check("ledger", "failed", "The report names a ledger, but its entries are not attached.")
        )
    try:
        head = check_chain(dossier.project.id, entries)
        replayed = replay(entries)
    except BrokenChainError as error:
        return Replayed(check("ledger", "failed", f"The chain is broken: {error}."))
    except ValueError as error:
        return Replayed(check("ledger", "failed", "The attached entries can't be replayed.", [str(error)]))
    true = _as_in_version_1(replayed) if content.result.engine_version == 1 else replayed
    comparison = Comparison("the ledger has")
    comparison.merge(dossier.model_dump(mode="json"), true.model_dump(mode="json"), "dossier")
    if wrong := comparison.differences + comparison.omissions:
        message = "The attached dossier is not what the attached ledger gives."
        return Replayed(check("ledger", "failed", message, wrong))
    message = f"All {head.position:,} entries chain to {head.hash}, and replay to the attached dossier."
    return Replayed(check("ledger", "passed", message), replayed)


def _as_in_version_1(dossier: Dossier) -> Dossier:
    """It took less from a ledger."""
    return dossier.model_copy(
        update={
            "rounds": [each.model_copy(update={"opening": None}) for each in dossier.rounds],
            "amendments": [each for each in dossier.amendments if not each.was_excluded],
            "project_changes": [each.model_copy(update={"edits": None}) for each in dossier.project_changes],
        }
    )


def check_signature(signatures: list[Signature], *, says_signed: bool, trust_required: bool) -> Check:
    if not signatures:
        if says_signed:
            return check("signature", "failed", "The report says that it is signed, but has no signature.")
        if trust_required:
            return check("signature", "failed", "A trusted signature was asked for, but there is none.")
        return check("signature", "caution", "The report is not signed.")
    if faults := [f"the signature of {each.signer}: {each.fault}" for each in signatures if each.fault]:
        return check("signature", "failed", "The signature does not hold.", faults)
    # A verifier may countersign; then it is the last signature that reaches the end of the file.
    if not any(each.covers_all for each in signatures):
        return check("signature", "failed", "Something was added to the file after it was signed.")
    whole = next(each for each in signatures if each.covers_all)
    signed = f"Signed by {whole.signer}, who dates it {whole.signed_at}, and unchanged since."
    if whole.trusted:
        return check("signature", "passed", f"{signed} The certificate leads to a trusted root.")
    return check(
        "signature",
        "failed" if trust_required else "caution",
        f"{signed} But no trusted root vouches for the certificate, whose SHA-256 is {whole.fingerprint}.",
    )
