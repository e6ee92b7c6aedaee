"""PAdES signatures with the operator's certificate. Nothing is asked of any other host."""

from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Self

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
    pkcs12,
)

from fluxledger_reporting.documents.pdf.settings import DocumentSettings
from fluxledger_schemas.problems import BadInputError

_PEM = b"-----BEGIN "


@dataclass(frozen=True)
class Signer:
    key: PrivateKeyTypes
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @classmethod
    def load(cls, certificate: Path, key: Path | None = None, passphrase: str | None = None) -> Self:
        """From a PKCS#12 file, or from PEM: the certificate, then its chain, with the key there or apart."""
        data, password = certificate.read_bytes(), passphrase.encode() if passphrase else None
        try:
            if _PEM in data:
                own, *chain = x509.load_pem_x509_certificates(data)
                signer = cls(
                    load_pem_private_key((key or certificate).read_bytes(), password), own, (*chain,)
                )
            else:
                private_key, held, chain = pkcs12.load_key_and_certificates(data, password)
                if private_key is None or held is None:
                    raise ValueError("it must hold both a certificate and its key")
                signer = cls(private_key, held, (*chain,))
        except (ValueError, TypeError) as error:
            raise BadInputError(
                f"{certificate}: can't be used to sign; check the file, its key and "
                f"FLUXLEDGER_SIGNING_PASSPHRASE ({error})"
            ) from error
        if fault := signer._fault():
            raise BadInputError(f"{certificate}: {fault}")
        return signer

    def _fault(self) -> str | None:
        if self.key.public_key() != self.certificate.public_key():
            return "the key does not belong to this certificate"
        first, last = self.certificate.not_valid_before_utc, self.certificate.not_valid_after_utc
        if not first <= datetime.now(UTC) <= last:
            return f"the certificate is valid only from {first:%Y-%m-%d} to {last:%Y-%m-%d}"
        return None

    def sign(self, pdf: bytes) -> bytes:
        # Imported here: pyHanko is slow to load, and most installations never sign.
        from asn1crypto import keys
        from asn1crypto.x509 import Certificate
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers
        from pyhanko_certvalidator.registry import SimpleCertificateStore

        own, *chain = (
            Certificate.load(c.public_bytes(Encoding.DER)) for c in (self.certificate, *self.chain)
        )
        key = self.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
        store = SimpleCertificateStore.from_certs(chain)  # type: ignore[no-untyped-call]
        signers.sign_pdf(
            IncrementalPdfFileWriter(BytesIO(pdf)),
            signers.PdfSignatureMetadata(field_name="Issuer", subfilter=fields.SigSeedSubFilter.PADES),
            signers.SimpleSigner(own, keys.PrivateKeyInfo.load(key), store),
            output=(signed := BytesIO()),
        )
        return signed.getvalue()


def configured_signer() -> Signer | None:
    """The signer that the environment names, if it names one."""
    settings = DocumentSettings()
    if settings.signing_certificate is None:
        if settings.signing_key:
            raise BadInputError("FLUXLEDGER_SIGNING_KEY is set, but FLUXLEDGER_SIGNING_CERTIFICATE is not")
        return None
    passphrase = settings.signing_passphrase and settings.signing_passphrase.get_secret_value()
    return Signer.load(settings.signing_certificate, settings.signing_key, passphrase or None)


def read_certificates(path: Path) -> list[bytes]:
    """Each certificate of a PEM or DER file, as DER."""
    data = path.read_bytes()
    try:
        found = (
            x509.load_pem_x509_certificates(data) if _PEM in data else [x509.load_der_x509_certificate(data)]
        )
    except ValueError as error:
        raise BadInputError(f"{path}: holds no certificate in PEM or DER form") from error
    return [certificate.public_bytes(Encoding.DER) for certificate in found]
