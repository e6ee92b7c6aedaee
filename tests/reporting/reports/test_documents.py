"""What a server signs, and what it takes to be checked."""

from types import SimpleNamespace

import pytest

from fluxledger_reporting.documents import pdf as documents
from fluxledger_reporting.reports import rendering
from tests.support.reports import case, content_of


@pytest.mark.parametrize(("draft", "signer"), [(True, None), (False, "the operator's")])
def test_a_server_signs_an_issued_report_and_no_draft(monkeypatch, draft, signer):
    content = content_of(case("methane-fraction"), "2009-08-01", "2010-07-31", draft=draft)
    signers = []
    monkeypatch.setattr(rendering, "_content", lambda *_: content)
    monkeypatch.setattr(documents, "configured_signer", lambda: "the operator's")
    monkeypatch.setattr(documents, "render_pdf", lambda *_, workbook, signer: signers.append(signer))

    rendering.render_report(SimpleNamespace(blobs=SimpleNamespace(put=lambda _: "")), None, None)

    assert signers == [signer]


def test_a_pdf_that_is_sent_in_a_form_is_refused_and_told_how_to_send_it(cluster):
    answer = cluster.http("reporting", cluster.admin_token).post(
        "/reporting/v1/verifications", files={"file": b"%PDF-1.7"}
    )

    assert answer.status_code == 422
    assert "not in a form" in answer.json()["detail"]
