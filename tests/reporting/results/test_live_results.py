import json
import re
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from fluxledger_calculation import engine
from fluxledger_reporting.comparison.figures import difference, figures_of
from fluxledger_schemas.reports import WhatIfRequest
from tests.reporting.projects import FRACTION_YEAR, Q1, days, diesel, load, methane_sample, refusal, send
from tests.support.processes import CASES
from tests.support.reports import case, with_project


def calculations_so_far(cluster):
    metrics = cluster.http("calculation", cluster.admin_token).get("/calculation/metrics").text
    return sum(map(float, re.findall(r'seconds_count\{.*/calculations".*\} (\S+)', metrics)))


def test_a_result_over_http_is_the_one_that_the_case_expects(cluster):
    asked = json.loads((CASES / "aeration-small" / "expected.json").read_text())[0]

    result = cluster.reporting.result(load(cluster.capture), days(asked["from"], asked["to"]))

    assert result.reductions_tco2e == pytest.approx(asked["expect"]["reductions_tco2e"])
    assert result.creditable_tco2e == asked["expect"]["creditable_tco2e"]
    assert result.trace is None


def test_an_unchanged_result_is_computed_once_and_a_new_reading_counts_at_once(cluster):
    project = load(cluster.capture)
    before = calculations_so_far(cluster)

    with ThreadPoolExecutor(6) as pool:
        first, *others = pool.map(lambda _: cluster.reporting.result(project, Q1), range(12))
    send(cluster.capture, project, diesel("2025-02-01", 1_000))
    changed = cluster.reporting.result(project, Q1)

    assert all(other == first for other in others)
    assert changed.reductions_tco2e < first.reductions_tco2e
    assert cluster.reporting.result(project, Q1, position=first.ledger.position) == first
    assert calculations_so_far(cluster) == before + 2


def test_without_days_a_result_runs_from_the_start_to_the_last_credited_day(cluster):
    crediting = case("aeration-small").project.crediting_periods[0].model_copy(update=dict(Q1))
    project = load(cluster.capture, crediting_periods=[crediting])

    assert cluster.reporting.result(project).period == Q1
    assert cluster.reporting.advice(project).period == Q1


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("from=2025-03-01&to=2025-02-01", "before it begins"),
        ("from=2024-12-31&to=2025-02-01", "2025-01-01"),
        ("from=2025-01-01&to=2040-01-01", "2034-12-31"),
        ("from=yesterday", "from: "),
        ("position=999999", "the ledger ends before 999999"),
    ],
)
def test_a_question_with_no_answer_is_refused_with_its_cause(cluster, query, cause):
    project = load(cluster.capture, keep=lambda _: False)

    answer = cluster.http("reporting", cluster.admin_token).get(
        f"/reporting/v1/projects/{project}/results?{query}"
    )

    assert answer.status_code == 422
    assert cause in answer.json()["detail"]


def test_a_what_if_stores_nothing_and_foretells_the_real_change(cluster):
    project = load(cluster.capture)
    vent, other, *_ = (
        each
        for each in case("aeration-small").readings
        if each.kind == "vent" and each.taken_at.year == 2025 and each.taken_at.month <= 3
    )
    corrected = vent.model_copy(update={"id": uuid4(), "corrects": vent.id, "reason": "Typo", "ch4_pct": 60})
    before = cluster.reporting.result(project, Q1)

    foretold = cluster.reporting.what_if(
        project, WhatIfRequest(**dict(Q1), corrections=[corrected], exclusions=[other.id])
    )
    assert cluster.reporting.result(project, Q1) == before
    send(cluster.capture, project, corrected)
    cluster.capture.exclude(project, other.id, "The probe was wet")
    after = cluster.reporting.result(project, Q1)

    assert after.reductions_tco2e != pytest.approx(before.reductions_tco2e)
    assert foretold.difference.reductions_tco2e == pytest.approx(
        after.reductions_tco2e - before.reductions_tco2e
    )
    assert foretold.after["creditable_tco2e"] == after.creditable_tco2e


def test_a_what_if_foretells_that_excluding_a_low_methane_sample_gains_nothing(cluster):
    project = load(cluster.capture, "methane-fraction")
    send(cluster.capture, project, low := methane_sample())

    foretold = cluster.reporting.what_if(project, WhatIfRequest(**dict(FRACTION_YEAR), exclusions=[low.id]))
    cluster.capture.exclude(project, low.id, "It looked low")

    assert foretold.before == foretold.after == figures_of(cluster.reporting.result(project, FRACTION_YEAR))
    assert [each.code for each in foretold.new_findings] == ["sample_excluded"]


def test_a_what_if_names_the_reading_or_the_fuel_that_is_not_there(cluster):
    project = load(cluster.capture, keep=lambda _: False)
    typo = diesel("2025-02-01", 10).model_copy(update={"fuel": "deisel"})

    def why(**changes):
        return refusal(422, cluster.reporting.what_if, project, WhatIfRequest(**dict(Q1), **changes))

    assert why(exclusions=[uuid4()]).startswith("exclusions[0]: no reading")
    assert why(corrections=[typo]).startswith("corrections[0].fuel: the project has no fuel 'deisel'")


def test_another_representative_year_moves_an_estimates_figures():
    dossier = case("estimate-semi-aerobic")

    def figures(year):
        inputs = dossier.project.estimate.model_dump(mode="json") | {"representative_year": year}
        return figures_of(engine.estimate(with_project(dossier, estimate=inputs).project))

    [moved] = difference(figures(2031), figures(2032)).figures
    assert moved.figure == "reported_reductions_tco2e"
    assert moved.after == figures(None)["years.2032.reductions_tco2e"]
