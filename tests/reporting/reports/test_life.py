from hashlib import sha256
from math import floor
from uuid import uuid4

import pytest

from fluxledger_schemas.project import ReportTexts
from fluxledger_schemas.readings import CheckReading
from fluxledger_schemas.reports import ReportRequest
from tests.reporting.pdfs import text_of
from tests.reporting.projects import (
    Q1,
    Q2,
    change_project,
    days,
    diesel,
    load,
    once_life_is,
    ready,
    refusal,
    send,
)
from tests.reporting.verification.forgery import attachment
from tests.reporting.workbook.spreadsheets import summary_of, values_of
from tests.support.postgres import SLOW_ON_POSTGRES


@pytest.mark.parametrize("each_installation", SLOW_ON_POSTGRES, indirect=True)
def test_a_report_is_issued_affected_repaid_and_superseded(each_installation):
    client = each_installation.client()
    capture, reporting = client.capture, client.reporting
    project = load(capture)

    first = ready(reporting, reporting.issue(project, Q1))
    first_pdf = reporting.pdf(first.id)
    assert (first.life, first.number, first.version) == ("issued", 1, 1)
    workbook = reporting.xlsx(first.id)
    assert workbook == attachment(first_pdf, "workbook.xlsx")
    assert summary_of(values_of(workbook))["reductions_tco2e"] == pytest.approx(first.reductions_tco2e)
    assert first.creditable_tco2e == floor(reporting.result(project, Q1).reductions_tco2e) > 0
    assert reporting.issue(project, Q1) == first
    assert "nothing has changed" in refusal(409, reporting.supersede, first, "No reason")
    for wrong in (days("2025-03-31", "2025-06-30"), days("2025-04-02", "2025-06-30")):
        assert "the next begins on 2025-04-01" in refusal(409, reporting.issue, project, wrong)

    # A fuel bill turns up late.
    send(capture, project, diesel("2025-02-01", 10_000))
    now_supported_t = reporting.result(project, Q1).reductions_tco2e
    lost_t = now_supported_t - first.reductions_tco2e
    assert once_life_is(reporting, first, "affected").affected_by.reductions_tco2e == pytest.approx(lost_t)
    assert "supersede it first" in refusal(409, reporting.cad_trust, first.id)

    second = ready(reporting, reporting.issue(project, Q2))
    assert second.number == 2
    assert second.deficit_tco2e == pytest.approx(first.creditable_tco2e - now_supported_t)
    assert second.creditable_tco2e == floor(second.reductions_tco2e - second.deficit_tco2e)
    assert second.creditable_tco2e == reporting.result(project, Q2).creditable_tco2e
    assert sum(vintage.creditable_tco2e for vintage in second.vintages) == second.creditable_tco2e

    revised = ready(reporting, reporting.supersede(first, "A fuel bill came late"))
    assert (revised.life, revised.number, revised.version) == ("issued", 1, 2)
    assert revised.change.reductions_tco2e == pytest.approx(lost_t)
    assert "project_by_source.fuel" in {change.figure for change in revised.change.figures}
    assert "A fuel bill came late" in text_of(reporting.pdf(revised.id))
    assert reporting.supersede(first, "A fuel bill came late").id == revised.id
    old = reporting.report(first.id)
    assert (old.life, old.superseded_by) == ("superseded", revised.id)
    assert reporting.pdf(first.id) == first_pdf
    assert sha256(first_pdf).hexdigest() == old.pdf_sha256
    assert reporting.report_result(first.id).reductions_tco2e == first.reductions_tco2e

    # The first report no longer holds too many credits, so the second repaid what is no longer owed.
    assert once_life_is(reporting, second, "affected").affected_by.creditable_tco2e > 0
    assert [report.id for report in reporting.reports(project)] == [revised.id, second.id, first.id]


@pytest.mark.slow
def test_the_plain_request_gives_a_draft_of_the_ledger_as_it_was_when_asked(installation):
    client, http = installation.client(), installation.http(installation.admin_token)
    project = load(client.capture)
    path = f"/reporting/v1/projects/{project}/reports"
    as_asked = client.reporting.result(project, Q2)

    answer = http.post(path, json=Q2.model_dump(mode="json"))
    again = http.post(path, json=Q2.model_dump(mode="json"))
    send(client.capture, project, diesel("2025-05-01", 10_000))

    assert (answer.status_code, answer.json()["status"], answer.json()["life"]) == (202, "pending", "draft")
    assert again.json()["id"] == answer.json()["id"]
    draft = ready(client.reporting, next(client.reporting.reports(project)))
    pdf = http.get(f"{answer.headers['location']}/pdf")
    assert pdf.headers["content-disposition"].endswith('-2025-04-01-to-2025-06-30-draft.pdf"')
    assert f"{as_asked.reductions_tco2e:,.1f}" in text_of(pdf.content)
    assert http.get(path).json()["next_period_from"] == "2025-01-01"
    assert "'draft'" in refusal(409, client.reporting.cad_trust, draft.id)

    verification = client.reporting.verify(pdf.content)
    assert verification.verified, verification.checks
    assert verification.issue.draft
    assert verification.ledger == as_asked.ledger
    assert {check.code: check.status for check in verification.checks}["server"] == "passed"


@pytest.mark.slow
def test_a_blocked_report_is_issued_with_no_credits_and_says_why(installation):
    client = installation.client()
    project = load(client.capture, keep=lambda reading: reading.kind != "electricity")

    report = ready(client.reporting, client.reporting.issue(project, Q1))

    assert report.reductions_tco2e > 0
    assert report.creditable_tco2e == 0
    assert [finding.code for finding in report.blocking] == ["electricity_gap"]
    assert "report.registry, report.link" in refusal(422, client.reporting.cad_trust, report.id)
    texts = ReportTexts(
        registry="R", link="https://r.example", verification_body="V", host_country="Malaysia"
    )
    change_project(client.capture, project, report=texts)
    assert "unit" not in {record.type for record in client.reporting.cad_trust(report.id).records}


@pytest.mark.slow
def test_a_project_with_only_an_estimate_gets_its_document(installation):
    client = installation.client()
    project = load(client.capture, "estimate-semi-aerobic")

    report = ready(client.reporting, client.reporting.request_report(project, ReportRequest(issue=True)))

    average_t = client.reporting.estimate(project).average_reductions_tco2e
    assert (report.subject, report.life, report.period) == ("estimate", "issued", None)
    assert (report.reductions_tco2e, report.creditable_tco2e) == (average_t, None)
    assert f"{average_t:,.1f}" in text_of(client.reporting.pdf(report.id))
    assert "earns no credits" in refusal(409, client.reporting.cad_trust, report.id)


@pytest.mark.slow
def test_a_check_that_fails_after_a_period_affects_its_report_and_the_next_version_verifies(installation):
    client = installation.client()
    reporting, project = client.reporting, load(client.capture)
    first = ready(reporting, reporting.issue(project, Q1))

    read = {"instrument": "GAS-1", "unit": "%", "true_value": 50}
    good = CheckReading(id=uuid4(), taken_at="2025-01-02T07:00", shown=50.4, **read)
    send(
        client.capture, project, good, CheckReading(id=uuid4(), taken_at="2025-04-03T07:00", shown=41, **read)
    )
    lost_t = once_life_is(reporting, first, "affected").affected_by.reductions_tco2e
    (failure,) = (each for each in reporting.result(project, Q1).findings if each.code == "check_failed")
    assert failure.effect_tco2e == pytest.approx(-lost_t)

    pdf = reporting.pdf(ready(reporting, reporting.supersede(first, "The analyser had drifted")).id)
    checks = {each.code: each.status for each in reporting.verify(pdf).checks}
    assert [checks[code] for code in ("result", "pages", "workbook", "ledger")] == ["passed"] * 4
