"""`fluxledger report` and `fluxledger verify`, as a user runs them."""

import json

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from fluxledger_calculation import engine
from fluxledger_reporting.documents.pdf import render_pdf
from fluxledger_schemas.report_content import ReportContent
from tests.reporting.projects import FRACTION_YEAR, load, ready
from tests.reporting.verification.forgery import with_json
from tests.reporting.workbook.spreadsheets import summary_of, values_of
from tests.support.certificates import make_signer, pem
from tests.support.processes import fluxledger
from tests.support.reports import CASES, case, content_of


@pytest.mark.slow
def test_an_estimate_is_written_signed_and_verified_and_a_changed_one_is_not(tmp_path):
    authority = make_signer("Test authority")
    operator = make_signer("Test operator", authority)
    key = operator.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    (certificate := tmp_path / "operator.pem").write_bytes(pem(operator) + key)
    (root := tmp_path / "root.pem").write_bytes(pem(authority))
    path = tmp_path / "estimate.pdf"

    written = fluxledger(
        "report", CASES / "estimate-semi-aerobic", "-o", path, signing_certificate=certificate
    )
    average = engine.estimate(case("estimate-semi-aerobic").project).average_reductions_tco2e
    assert f"{average:,.1f} tCO2e a year" in written.stdout
    said = " ".join(fluxledger("verify", path, "--trust", root).stdout.split())
    assert "totals, readings, parameters and formulas all agree" in said
    assert "Signed by Common Name: Test operator" in said
    assert f"Verified: the report recomputes to what it prints. Reductions: {average:,.1f}" in said

    path.write_bytes(
        with_json(path.read_bytes(), "result.json", lambda it: it.update(average_reductions_tco2e=9e6))
    )
    refused = fluxledger("verify", path, check=False)
    assert refused.returncode == 1
    assert "NOT verified" in refused.stderr
    assert "average_reductions_tco2e: attached 9,000,000" in refused.stderr


def test_a_workbook_is_written_on_its_own(tmp_path):
    days = ["--from", "2025-01-01", "--to", "2025-12-31"]
    fluxledger("report", CASES / "aeration-small", *days, "-o", path := tmp_path / "year.xlsx")
    expected = json.loads((CASES / "aeration-small/expected.json").read_text())[0]["expect"]
    summary = summary_of(values_of(path.read_bytes()))
    assert summary["reductions_tco2e"] == pytest.approx(expected["reductions_tco2e"])


@pytest.mark.slow
def test_a_running_server_vouches_for_its_own_report_and_for_no_other_from_its_ledger(installation, tmp_path):
    client = installation.client()
    project_id = load(client.capture, "methane-fraction")
    issued = client.reporting.pdf(
        ready(client.reporting, client.reporting.issue(project_id, FRACTION_YEAR)).id
    )
    content = content_of(client.capture.dossier(project_id), "2009-08-01", "2010-07-31")
    content = ReportContent(**dict(content) | {"ledger_entries": list(client.capture.ledger(project_id))})

    def server_says(pdf):
        (path := tmp_path / "report.pdf").write_bytes(pdf)
        asked = ("--json", "--url", installation.url, "--token", installation.admin_token)
        done = fluxledger("verify", path, *asked, check=False)
        checks = {check["code"]: check for check in json.loads(done.stdout)["checks"]}
        assert checks["ledger"]["status"] == "passed"
        return done.returncode, checks["server"]["status"], checks["server"]["message"].rpartition(", ")[2]

    assert server_says(issued) == (0, "passed", "and it still stands.")
    assert server_says(render_pdf(content, workbook=None))[:2] == (1, "failed")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", CASES / "aeration-small", "-o", "report.docx"], "must end in .pdf or .xlsx"),
        (
            ["report", CASES / "aeration-small", "-o", "report.pdf", "--from", "2025-01-01"],
            "both --from and --to",
        ),
        (["verify", CASES / "aeration-small/wells.csv"], "wells.csv: the file is not a PDF"),
    ],
)
def test_bad_input_is_named_without_a_traceback(arguments, message):
    done = fluxledger(*arguments, check=False)
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr
