"""No worker runs here, so each report stays pending."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from fluxledger_reporting.reports.asking import MAX_PENDING_A_PROJECT
from fluxledger_schemas.reports import ReportRequest
from tests.reporting.projects import Q1, Q2, days, diesel, load, refusal, send
from tests.support.reports import case


@pytest.fixture(autouse=True)
def _leave_no_work(each_cluster):
    yield
    each_cluster.drop_pending_reports()


def test_requests_at_once_on_two_replicas_issue_one_report(each_cluster):
    project = load(each_cluster.capture)
    http = each_cluster.http("reporting", each_cluster.admin_token)

    with each_cluster.replica() as replica, ThreadPoolExecutor(8) as pool:
        # Each replica holds its callers until one calculation ends, so all plan from the same history.
        reports = list(pool.map(lambda api: api.issue(project, Q1), [each_cluster.reporting, replica] * 4))

    assert len({report.id for report in reports}) == 1
    assert [report.life for report in each_cluster.reporting.reports(project)] == ["issuing"]
    for overlapping_or_next in (days("2025-01-01", "2025-02-28"), Q2):
        assert "is being issued" in refusal(409, each_cluster.reporting.issue, project, overlapping_or_next)
    assert http.get(f"/reporting/v1/reports/{reports[0].id}/pdf").status_code == 409


def test_of_overlapping_periods_asked_for_at_once_one_is_issued(each_cluster):
    project = load(each_cluster.capture)
    http = each_cluster.http("reporting", each_cluster.admin_token)

    def issue(day):
        body = {"from": "2025-01-01", "to": f"2025-03-{day}", "issue": True}
        return http.post(f"/reporting/v1/projects/{project}/reports", json=body).status_code

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(issue, range(20, 24))) == [202, 409, 409, 409]


def test_a_reviewed_draft_is_issued_only_while_its_figures_hold(each_cluster):
    reporting = each_cluster.reporting
    project = load(each_cluster.capture)

    def issue(draft):
        return reporting.request_report(project, ReportRequest(**dict(Q1), issue=True, draft_id=draft.id))

    stale = reporting.draft(project, Q1)
    send(each_cluster.capture, project, diesel("2025-02-01", 1_000))
    assert "have moved since that draft" in refusal(409, issue, stale)

    fresh = reporting.draft(project, Q1)
    send(each_cluster.capture, project, diesel("2025-08-01", 1_000))
    assert issue(fresh).reductions_tco2e == fresh.reductions_tco2e


def test_what_cannot_be_issued_is_refused_at_once_with_its_cause(each_cluster):
    reporting = each_cluster.reporting
    endless = days("2025-01-01", "2150-12-31")
    crediting = case("aeration-small").project.crediting_periods[0].model_copy(update=dict(endless))
    project = load(each_cluster.capture, keep=lambda _: False, crediting_periods=[crediting])
    unknown = ReportRequest(**dict(Q1), issue=True, supersedes=uuid4(), reason="Typo")

    assert "the next begins on 2025-01-01" in refusal(409, reporting.issue, project, Q2)
    assert "can only have drafts" in refusal(409, reporting.issue, project, endless)
    assert "2025-01-01" in refusal(422, reporting.draft, project, days("2024-01-01", "2025-03-31"))
    assert "needs `from` and `to`" in refusal(422, reporting.request_report, project, ReportRequest())
    assert "not an issued report" in refusal(422, reporting.request_report, project, unknown)
    assert list(reporting.reports(project)) == []


def test_a_project_has_only_so_many_reports_waiting_and_their_list_pages(each_cluster):
    project = load(each_cluster.capture, "methane-fraction")
    http = each_cluster.http("reporting", each_cluster.admin_token)
    path = f"/reporting/v1/projects/{project}/reports"

    *queued, refused = [
        http.post(path, json={"from": "2009-08-01", "to": f"2009-09-{day:02}"})
        for day in range(1, MAX_PENDING_A_PROJECT + 2)
    ]
    first = http.get(path, params={"limit": 15}).json()
    last = http.get(path, params={"limit": 15, "after": first["next"]}).json()

    assert refused.status_code == 429
    assert [item["id"] for item in first["items"] + last["items"]] == [
        each.json()["id"] for each in queued[::-1]
    ]
    assert last["next"] is None
