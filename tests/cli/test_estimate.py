import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from fluxledger_cli.main import app
from fluxledger_schemas.problems import BadInputError

CASES = Path(__file__).parents[1] / "cases"


def estimate(case, *options):
    return CliRunner().invoke(app, ["estimate", str(CASES / case), *options], catch_exceptions=False).stdout


def test_the_table_shows_the_years_the_average_its_drivers_and_the_findings():
    shown = estimate("estimate-semi-aerobic")
    result = json.loads(estimate("estimate-semi-aerobic", "--json"))

    assert all(f"{year['reductions_tco2e']:,.0f}" in shown for year in result["years"])
    assert f"Average: {result['average_reductions_tco2e']:,.0f} tCO2e a year" in shown
    assert "What moves the average most" in shown
    assert "undeclared" in shown


def test_the_trace_is_printed_on_request():
    result = json.loads(estimate("estimate-aeration", "--trace"))

    figures = {figure["id"]: figure["value"] for figure in result["trace"]["figures"]}
    assert figures[result["trace"]["roots"]["average_reductions_tco2e"]] == result["average_reductions_tco2e"]


def test_a_methodology_without_an_estimate_is_bad_input():
    with pytest.raises(BadInputError, match="EB48-13 has no ex ante estimate"):
        estimate("methane-fraction")
