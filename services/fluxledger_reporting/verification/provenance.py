"""Where a report's data came from, and who vouches for it: the ledger, a running server and the signature."""

from collections.abc import Callable

from fluxledger_reporting.untrusted_pdf import Signature
from fluxledger_reporting.verification.checks import check
from fluxledger_reporting.verification.comparison import Comparison
from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import BrokenChainError, check_chain
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.verification import Check

#: Given a project's id and a position, the hash of that entry; None if there is none to be had.
LedgerHashAt = Callable[[str, int], str | None]


def check_ledger(content: ReportContent) -> Check:
    dossier, entries = content.dossier, content.ledger_entries
    if dossier.ledger is None and not entries:
        return check("ledger", "skipped", "The report was made from files, and has no ledger.")
    if not entries:
        return check("ledger", "failed", "The report names a ledger, but its entries are not attached.")
    try:
        head = check_chain(dossier.project.id, entries)
        replayed = replay(entries)
    except BrokenChainError as error:
        return check("ledger", "failed", f"The chain is broken: {error}.")
    except ValueError as error:
        return check("ledger", "failed", "The attached entries can't be replayed.", [str(error)])
    comparison = Comparison("the ledger has")
    comparison.merge(dossier.model_dump(mode="json"), replayed.model_dump(mode="json"), "dossier")
    if wrong := comparison.differences + comparison.omissions:
        return check("ledger", "failed", "The attached dossier is not what the attached ledger gives.", wrong)
    message = f"All {head.position:,} entries chain to {head.hash}, and replay to the attached dossier."
    return check("ledger", "passed", message)


def check_server(content: ReportContent, ledger_hash_at: LedgerHashAt | None, *, required: bool) -> Check:
    head = content.dossier.ledger
    if ledger_hash_at is None:
        return check("server", "skipped", "No server was asked.")
    if head is None:
        message = "The report was made from files, so no server can vouch for it."
        return check("server", "failed" if required else "skipped", message)
    held = ledger_hash_at(content.dossier.project.id, head.position)
    if held is None:
        message = f"It could not be compared: the server shows no entry {head.position:,} for this project."
        return check("server", "failed" if required else "caution", message)
    if held == head.hash:
        return check("server", "passed", f"The server has the same hash at entry {head.position:,}.")
    difference = f"entry {head.position:,}: the report has {head.hash}, the server {held}"
    return check("server", "failed", "The server’s ledger is not the report’s.", [difference])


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
