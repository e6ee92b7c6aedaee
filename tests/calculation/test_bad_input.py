"""What the calculation itself refuses. What a folder is refused for is in tests/cli/test_calculate.py.

The only readings that it refuses are those that no ledger stores: an unknown name, or an id or a core twice.
"""

import pytest

from fluxledger_calculation import engine
from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0093.site import (
    FIRST_QUARTER,
    calculate,
    core,
    dossier,
    flux,
    fuel,
    vent,
)
from tests.calculation.shorthand import days
from tests.support.reports import case


@pytest.mark.parametrize(
    "name", ["site_type", "oxidising_cover", "climate", "captured_fraction", "vent_option"]
)
def test_a_parameter_with_no_default_must_be_given(name):
    with pytest.raises(BadInputError, match=f"parameters.{name}: has no default"):
        calculate(parameters={name: None})


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"period": ("2024-12-31", "2025-01-31")}, "begins on 2024-12-31, before the project's start"),
        ({"period": ("2044-12-01", "2045-01-01")}, "reaches 2045-01-01, outside the crediting periods"),
        ({"crediting_periods": []}, "crediting_periods: there is none"),
        ({"more": [core("C1")]}, "cores: sample 'C1' is recorded 2 times"),
        ({"more": [vent("W11")]}, "vent reading .*: the project has no well 'W11'; the nearest is 'W1'"),
        ({"more": [flux(1, zone="Z")]}, "surface reading .*: the project has no zone 'Z'"),
        ({"more": [fuel("2025-01-01", 1, "disel")]}, "no fuel 'disel'; the nearest is 'diesel'"),
        ({"more": [vent("W1", id="0" * 32)]}, "readings: 0{8}-.* is listed twice"),
        (
            {"zones": [], "wells": [], "at_vents": [], "at_surface": [], "cores": [], "in_campaign": []},
            "zones: the project has none",
        ),
    ],
)
def test_a_calculation_is_refused_with_place_and_cause(changes, cause):
    with pytest.raises(BadInputError, match=cause):
        calculate(**changes)


@pytest.mark.parametrize(
    ("kind", "seed", "changes", "cause"),
    [
        ("oxygen", 1, {}, "kind: AM0093 has no 'oxygen' round; it has vent, surface, campaign, cores"),
        ("vent", -1, {}, "seed: must be from 0 to"),
        ("vent", 1, {"wells": []}, "wells: the project has none to read"),
        ("cores", 1, {"zones": [], "wells": []}, "zones: the project has none"),
    ],
)
def test_a_plan_is_refused_with_place_and_cause(kind, seed, changes, cause):
    with pytest.raises(BadInputError, match=cause):
        engine.draw_plan(dossier(**changes).project, kind, days(*FIRST_QUARTER), seed)


@pytest.mark.parametrize(
    ("ask", "name", "cause"),
    [
        (engine.calculate, "estimate-semi-aerobic", "JICA-23 monitors nothing"),
        (engine.advise, "methane-fraction", "EB48-13 earns no credits"),
    ],
)
def test_a_methodology_is_not_asked_for_what_it_does_not_give(ask, name, cause):
    with pytest.raises(BadInputError, match=cause):
        ask(case(name), days("2030-01-01", "2030-12-31"))
