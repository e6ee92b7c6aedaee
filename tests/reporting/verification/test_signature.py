import re
from io import BytesIO

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from fluxledger_calculation import engine
from fluxledger_reporting.documents.pdf import render_pdf
from fluxledger_reporting.documents.verification import verify_report
from fluxledger_reporting.documents.verification.provenance import check_signature
from tests.reporting.verification.forgery import failure, verdicts
from tests.support.certificates import der, make_signer, pem


@pytest.fixture(scope="module")
def authority():
    return make_signer("Test authority")


@pytest.fixture(scope="module")
def signed(fraction, authority):
    return render_pdf(fraction, workbook=None, signer=make_signer("Test operator", authority))


def test_a_signature_under_a_trusted_root_proves_who_made_the_report(
    signed, authority, tmp_path, monkeypatch
):
    (roots := tmp_path / "roots.pem").write_bytes(pem(make_signer("Another authority")) + pem(authority))
    monkeypatch.setenv("FLUXLEDGER_TRUSTED_ROOTS", str(roots))
    verification = verify_report(signed, engine)
    assert b"/ETSI.CAdES.detached" in signed
    assert verification.verified
    assert verdicts(verification)["signature"] == verdicts(verification)["appearance"] == "passed"
    assert "Test operator" in verification.checks[-1].message
    assert not any(text.startswith("Who made it") for text in verification.not_proven)


def test_a_signer_under_another_root_of_the_same_name_fails(signed):
    verification = verify_report(signed, engine, trusted_roots=[der(make_signer("Test authority"))])
    assert "no trusted root vouches" in failure(verification, "signature")


def test_one_changed_byte_fails_though_no_figure_moves(signed):
    at = re.search(rb"Fluxledger \d", signed).start()
    verification = verify_report(signed[:at] + b"f" + signed[at + 1 :], engine)
    assert "the file was changed after it was signed" in failure(verification, "signature")
    assert verdicts(verification)["pages"] == "passed"


def test_a_revision_that_is_added_after_signing_fails(signed):
    writer = IncrementalPdfFileWriter(BytesIO(signed))
    writer.root["/Lang"] = generic.pdf_string("fr")
    writer.update_root()
    writer.write(later := BytesIO())
    assert "added to the file after it was signed" in failure(
        verify_report(later.getvalue(), engine), "signature"
    )


@pytest.mark.parametrize(
    ("says_signed", "trust_required", "status"),
    [(False, False, "caution"), (True, False, "failed"), (False, True, "failed")],
)
def test_a_missing_signature_fails_only_where_one_was_promised_or_asked_for(
    says_signed, trust_required, status
):
    assert check_signature([], says_signed=says_signed, trust_required=trust_required).status == status
