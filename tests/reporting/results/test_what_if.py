from datetime import UTC, date, datetime
from uuid import uuid4

import pytest

from fluxledger_reporting.live import periods
from fluxledger_schemas.reports import MAX_WHAT_IF_CHANGES, ProposedChanges, WhatIfRequest
from fluxledger_schemas.settling import Mend
from tests.reporting.projects import Q1, days, diesel, load, refusal, send
from tests.support.reports import case


@pytest.mark.parametrize(
    ("today", "first_day", "ready", "running"),
    [
        ("2025-08-10", "2025-02-01", days("2025-02-01", "2025-06-30"), days("2025-07-01", "2025-08-10")),
        ("2025-06-30", "2025-04-01", None, days("2025-04-01", "2025-06-30")),
        ("2025-08-10", "2025-08-01", None, days("2025-08-01", "2025-08-10")),
        ("2025-08-10", "2025-08-11", None, None),
        ("2036-01-10", "2034-01-01", days("2034-01-01", "2034-12-31"), None),
    ],
)
def test_days_are_ready_once_their_quarter_is_over(monkeypatch, today, first_day, ready, running):
    monkeypatch.setattr(periods, "now", lambda: datetime.fromisoformat(f"{today}T12:00").replace(tzinfo=UTC))

    found = periods.unreported_periods(case("aeration-small").project, date.fromisoformat(first_day))

    assert found == (ready, running)


def test_two_mends_of_one_reading_foretell_what_both_give(cluster):
    project = load(cluster.capture)
    send(cluster.capture, project, slip := diesel("2035-02-01", 400_000))
    mends = [
        Mend(readings=[slip.id], action="move", years=-10),
        Mend(readings=[slip.id, slip.id], action="convert", field="litres", factor=0.001),
    ]

    mended = cluster.reporting.what_if(project, WhatIfRequest(**dict(Q1), mends=mends))
    added = cluster.reporting.what_if(project, ProposedChanges(corrections=[diesel("2025-02-01", 400)]))

    assert mended.difference.reductions_tco2e < -1
    assert mended.difference.reductions_tco2e == pytest.approx(added.ready.difference.reductions_tco2e)
    assert (added.ready.period.first_day, added.after, added.reports) == (Q1.first_day, added.ready.after, [])


def test_one_slip_does_not_hide_that_another_goes(cluster):
    project = load(cluster.capture)
    send(cluster.capture, project, slip := diesel("2025-02-01", 17_000), diesel("2025-09-01", 170_000))

    foretold = cluster.reporting.what_if(project, ProposedChanges(exclusions=[slip.id]))

    assert [each.doubt.readings for each in foretold.ready.cleared_findings if each.doubt] == [[slip.id]]


def test_a_changed_project_is_tried_also_where_only_one_of_the_two_can_be_calculated(cluster):
    whole = load(cluster.capture)
    lacking = load(cluster.capture, crediting_periods=[])
    theirs = {each: cluster.capture.project(each) for each in (whole, lacking)}

    def swapped(project, other):
        changed = theirs[other].model_copy(update={"id": project})
        return cluster.reporting.what_if(project, ProposedChanges(project=changed)).ready

    broken, mended = swapped(whole, lacking), swapped(lacking, whole)

    assert "crediting" in broken.difference.refusal
    assert (mended.refusal_before, mended.after) == (broken.difference.refusal, broken.before)
    assert broken.refusal_before is mended.difference.refusal is None
    other = ProposedChanges(project=theirs[lacking])
    assert refusal(422, cluster.reporting.what_if, whole, other).startswith("project.id: ")


def test_a_project_with_nothing_to_monitor_is_told_of_its_estimate(cluster):
    project = cluster.capture.project(load(cluster.capture, "estimate-semi-aerobic"))
    inputs = project.estimate.model_copy(update={"representative_year": 2031})

    foretold = cluster.reporting.what_if(
        project.id, ProposedChanges(project=project.model_copy(update={"estimate": inputs}))
    )

    assert (foretold.ready.period, foretold.running) == (None, None)
    assert [each.figure for each in foretold.difference.figures] == ["reported_reductions_tco2e"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"from": "2025-01-01"}, "to: "),
        ({"mend": []}, "mend: "),
        ([], "object"),
        ({"mends": [{"action": "exclude", "readings": [str(uuid4())]}]}, "mends: no reading that counts"),
        (
            {
                "exclusions": [str(uuid4())],
                "mends": [{"action": "exclude", "readings": [str(uuid4())] * MAX_WHAT_IF_CHANGES}],
            },
            "at most 100,000 readings",
        ),
    ],
)
def test_changes_that_make_no_sense_are_refused_with_their_cause(cluster, body, cause):
    path = f"/reporting/v1/projects/{load(cluster.capture, keep=lambda _: False)}/what-if"

    answer = cluster.http("reporting", cluster.admin_token).post(path, json=body)

    assert answer.status_code == 422
    assert cause in answer.json()["detail"]
