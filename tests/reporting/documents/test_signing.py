import pytest
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)

from fluxledger_reporting.documents.pdf import Signer, configured_signer
from fluxledger_schemas.problems import BadInputError
from tests.support.certificates import make_signer, pem


def key_pem(signer):
    return signer.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())


@pytest.fixture
def operator():
    return make_signer("Test operator", make_signer("Test authority"))


def test_there_is_no_signer_until_a_certificate_is_set(operator, tmp_path, monkeypatch):
    assert configured_signer() is None
    locked = BestAvailableEncryption(b"open sesame")
    path = tmp_path / "operator.p12"
    path.write_bytes(
        pkcs12.serialize_key_and_certificates(b"", operator.key, operator.certificate, operator.chain, locked)
    )
    monkeypatch.setenv("FLUXLEDGER_SIGNING_CERTIFICATE", str(path))
    with pytest.raises(BadInputError, match="FLUXLEDGER_SIGNING_PASSPHRASE"):
        configured_signer()
    monkeypatch.setenv("FLUXLEDGER_SIGNING_PASSPHRASE", "open sesame")
    assert (configured_signer().certificate, configured_signer().chain) == (
        operator.certificate,
        operator.chain,
    )


def test_a_pem_key_may_be_in_the_certificates_file_or_in_its_own(operator, tmp_path):
    (both := tmp_path / "both.pem").write_bytes(key_pem(operator) + pem(operator))
    (certificate := tmp_path / "certificate.pem").write_bytes(pem(operator))
    (key := tmp_path / "key.pem").write_bytes(key_pem(operator))
    assert Signer.load(both).certificate == Signer.load(certificate, key).certificate == operator.certificate


def test_a_wrong_key_or_an_expired_certificate_is_refused_before_anything_is_signed(operator, tmp_path):
    expired = make_signer("Test operator", valid_days=(-30, -1))
    for key_of, message in ((operator, "does not belong"), (expired, "valid only from")):
        (path := tmp_path / "both.pem").write_bytes(key_pem(key_of) + pem(expired))
        with pytest.raises(BadInputError, match=message):
            Signer.load(path)
