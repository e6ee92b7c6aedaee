import re

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_client import ApiError
from fluxledger_schemas.base import Period
from tests.calculation.am0093 import site
from tests.calculation.cases import expected_runs
from tests.calculation.shorthand import codes, days
from tests.support.processes import CASES
from tests.support.reports import case


@pytest.fixture(params=["engine", "http"])
def calculation(request):
    """Both have the same functions."""
    return (
        engine if request.param == "engine" else request.getfixturevalue("installation").client().calculation
    )


def assert_holds(expected, given, place):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(value, given[key], f"{place}.{key}")
    elif isinstance(expected, list):
        for number, pair in enumerate(zip(expected, given, strict=True)):
            assert_holds(*pair, f"{place}[{number}]")
    else:
        assert given == (approx(expected, rel=1e-9, abs=1e-7) if isinstance(expected, float) else expected), (
            place
        )


@pytest.mark.parametrize("name", sorted(folder.name for folder in CASES.iterdir()))
def test_a_case_gives_its_expected_values(calculation, name):
    for number, run in enumerate(expected_runs(name)):
        if run["command"] == "estimate":
            outcome = calculation.estimate(case(name).project)
        else:
            period = Period(first_day=run["from"], last_day=run["to"])
            outcome = calculation.calculate(case(name), period, trace=False)

        expected = {key: value for key, value in run["expect"].items() if not key.startswith("hint_")}
        assert set(expected.pop("finding_codes", ())) <= {finding.code for finding in outcome.findings}
        if "blocking_codes" in expected:
            assert codes(outcome, "blocking") == set(expected.pop("blocking_codes"))
        assert_holds(expected, outcome.model_dump(mode="json"), f"run {number}")


def test_the_service_answers_as_the_engine_does(installation):
    service, dossier, period = installation.client().calculation, site.dossier(), days(*site.FIRST_YEAR)

    for ask in (
        lambda one: one.calculate(dossier, period, credited_before_tco2e=5),
        lambda one: one.advise(dossier, period),
        lambda one: one.eligibility(dossier.project),
        lambda one: one.draw_plan(dossier.project, "campaign", period, 11),
    ):
        assert ask(service).model_dump_json() == ask(engine).model_dump_json()


def test_the_service_refuses_what_the_engine_refuses(installation):
    with pytest.raises(ApiError, match="before the project's start on 2025-01-01") as refusal:
        installation.client().calculation.calculate(site.dossier(), days("2024-12-31", "2025-03-31"))

    assert refusal.value.status == 422


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e999"])
def test_the_service_refuses_a_number_that_is_not_finite(installation, number):
    dossier = site.dossier().model_dump_json().replace('"velocity_m_s":0.1', f'"velocity_m_s":{number}', 1)

    reply = installation.http(installation.admin_token).post(
        "/calculation/v1/calculations",
        content=f'{{"from": "2025-01-01", "to": "2025-03-31", "dossier": {dossier}}}',
        headers={"content-type": "application/json"},
    )

    (error,) = reply.json()["errors"]
    assert reply.status_code == 422
    assert re.fullmatch(r"dossier\.readings\[0\].*velocity_m_s", error["field"])
