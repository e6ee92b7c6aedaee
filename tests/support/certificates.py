"""A certificate authority for tests, and the signers under it."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding

from fluxledger_reporting.documents.pdf import Signer


def make_signer(name, issuer=None, *, valid_days=(-1, 30)):
    """With no issuer, an authority that vouches for itself. `valid_days` count from now."""
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    first, last = (datetime.now(UTC) + timedelta(days=days) for days in valid_days)
    is_authority = issuer is None
    usage = x509.KeyUsage(True, False, False, False, False, is_authority, is_authority, False, False)
    certificate = (
        x509.CertificateBuilder(
            issuer.certificate.subject if issuer else subject,
            subject,
            key.public_key(),
            x509.random_serial_number(),
            first,
            last,
        )
        .add_extension(x509.BasicConstraints(is_authority, None), critical=True)
        .add_extension(usage, critical=True)
        .sign(issuer.key if issuer else key, hashes.SHA256())
    )
    return Signer(key, certificate, (issuer.certificate,) if issuer else ())


def der(signer):
    return signer.certificate.public_bytes(Encoding.DER)


def pem(signer):
    return signer.certificate.public_bytes(Encoding.PEM)
