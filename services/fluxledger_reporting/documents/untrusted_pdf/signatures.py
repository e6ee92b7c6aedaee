"""Validates a PDF's signatures with pyHanko, offline. Only the reader's process imports this."""

from collections.abc import Sequence
from pathlib import Path

from asn1crypto.x509 import Certificate
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from fluxledger_reporting.documents.untrusted_pdf import Signature

_MAY_SIGN = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})


def read_signatures(path: Path, trusted_roots: Sequence[bytes]) -> list[Signature]:
    roots = [Certificate.load(root) for root in trusted_roots]
    with path.open("rb") as file:
        try:
            return [_validate(each, roots) for each in PdfFileReader(file).embedded_regular_signatures]
        # A changed byte can break any of the layers under pyHanko, and each has errors of its own.
        except Exception as error:
            return [Signature(fault=f"it is damaged, and can't be read ({str(error)[:200]})")]


def _validate(signature: EmbeddedPdfSignature, roots: list[Certificate]) -> Signature:
    # A report outlives its certificate, so the chain is judged as of the time that the signature states.
    signed_at = signature.self_reported_timestamp
    context = ValidationContext(trust_roots=roots, moment=signed_at, allow_fetching=False)
    status = validate_pdf_signature(signature, context, key_usage_settings=_MAY_SIGN, skip_diff=True)
    fault = None
    if not status.intact:
        fault = "the file was changed after it was signed"
    elif not status.valid:
        fault = "it was not made with the key of the certificate that it names"
    return Signature(
        signer=status.signing_cert.subject.human_friendly,
        signed_at=f"{signed_at:%Y-%m-%d %H:%M %Z}" if signed_at else "an unknown time",
        fingerprint=status.signing_cert.sha256.hex(),
        fault=fault,
        covers_all=status.coverage == SignatureCoverageLevel.ENTIRE_FILE,
        trusted=status.trusted,
    )
