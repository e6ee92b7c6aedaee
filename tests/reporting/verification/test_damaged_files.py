from io import BytesIO

import pikepdf
import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.documents import untrusted_pdf
from fluxledger_reporting.documents.verification import verify_report
from fluxledger_schemas.problems import BadInputError
from tests.reporting.verification.forgery import with_attachment


def blank(pages=1, size=(595, 842), **saving):
    document = pikepdf.new()
    for _ in range(pages):
        document.add_blank_page(page_size=size)
    document.save(saved := BytesIO(), **saving)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda _: b"", "not a PDF"),
        (lambda pdf: pdf[: len(pdf) // 3], "damaged"),
        (lambda _: blank(encryption=pikepdf.Encryption(user="secret", owner="secret")), "locked"),
        (lambda _: blank(), "not a Fluxledger report"),
        (lambda _: blank(pages=501), "more than 500 pages"),
        (lambda _: blank(size=(14_400, 14_400)), "points to a page's side"),
        (lambda pdf: with_attachment(pdf, "result.json", b"[" * 100_000), "result.json is damaged"),
    ],
)
def test_a_file_that_is_no_readable_report_is_refused_with_the_cause(fraction_pdf, make, message):
    with pytest.raises(BadInputError, match=message):
        verify_report(make(fraction_pdf), engine)


@pytest.mark.parametrize(
    ("limit", "value", "message"), [("MAX_PDF_BYTES", 1_000, "larger than"), ("MAX_SECONDS", 0, "within 0 s")]
)
def test_a_file_that_is_too_large_or_too_slow_is_refused(fraction_pdf, monkeypatch, limit, value, message):
    monkeypatch.setattr(untrusted_pdf, limit, value)
    with pytest.raises(BadInputError, match=message):
        verify_report(fraction_pdf, engine)
