import pytest
from pydantic import ValidationError
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.methodologies.am0025 import AM0025_SCENARIOS
from tests.calculation.am0025.plant import calculate
from tests.calculation.shorthand import blocking

LANDFILL = {
    "id": "site",
    "name": "Simulated landfill",
    "methodology": "AM0093",
    "timezone": "UTC",
    "start": "2025-01-01",
}
DECLARED = {
    "closed": True,
    "gas_collection": False,
    "leachate_recirculation": False,
    "baseline_scenario": "LFG2",
    "additional": True,
}
BARRIER = {
    "kind": "technology",
    "description": "Nobody here has built one.",
    "evidence": "A survey of sites.",
}


def assess(declared=None, **eligibility):
    project = LANDFILL | {"declarations": DECLARED | (declared or {}), "eligibility": eligibility}
    return engine.eligibility(PROJECT.validate_python(project))


def alternatives(scenarios=("LFG1", "LFG2", "LFG3", "LFG4"), **emissions):
    return [
        {"scenario": name, "emissions_tco2e_year": emissions[name]}
        if name in emissions
        else {"scenario": name, "excluded": "Not feasible here."}
        for name in scenarios
    ]


def investment(*after_uses, **changes):
    return {
        "currency": "USD",
        "discount_rate_pct": 10,
        "tax_rate_pct": 25,
        "cash_flows": [{"year": 2025, "investment": 1_000}, {"year": 2026, "costs": 110}],
        "after_uses": list(after_uses),
    } | changes


def sale(revenue, year=2027, **more):
    return {"name": f"Sale for {revenue}", "earliest_year": year, "revenue": revenue, **more}


def test_declarations_alone_are_enough():
    result = assess()

    assert (result.findings, result.workings) == ([], None)


@pytest.mark.parametrize(
    ("emissions", "baseline", "codes"),
    [
        ({"LFG2": None}, "LFG2", set()),
        ({"LFG2": 500, "LFG4": 900}, "LFG2", set()),
        ({"LFG2": 500, "LFG3": 100}, "LFG3", {"baseline_scenario", "declaration_disagrees"}),
        ({"LFG2": 500, "LFG3": 500}, "LFG3", {"baseline_scenario", "declaration_disagrees"}),
    ],
    ids=["the only one left", "the lowest", "another is lower", "a tie goes against the project"],
)
def test_the_baseline_is_the_lowest_emitter_that_is_left(emissions, baseline, codes):
    result = assess(alternatives=alternatives(**emissions))

    assert [row.scenario for row in result.workings.alternatives if row.is_baseline] == [baseline]
    assert blocking(result) == codes


def test_workings_do_not_stand_in_for_a_declaration():
    assert blocking(assess({"baseline_scenario": None}, alternatives=alternatives(LFG2=1))) == {"undeclared"}


def test_a_declaration_that_passes_but_disagrees_blocks_a_monitored_result():
    result = calculate([], eligibility={"alternatives": alternatives(AM0025_SCENARIOS, landfill_flaring=1)})

    assert result.workings.baseline_scenario == "landfill_flaring"
    assert blocking(result) == {"declaration_disagrees"}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (alternatives(LFG2=1)[:3], "list 'LFG4' once"),
        (alternatives(("LFG1", "LFG2", "LFG2", "LFG3", "LFG4"), LFG2=1), "list 'LFG2' once"),
        (alternatives(("LFG9",)), "'LFG9' is not one of"),
        (alternatives(), "every one is excluded"),
        (alternatives(LFG2=1, LFG3=None), "'LFG3' needs emissions_tco2e_year"),
    ],
)
def test_an_incomplete_screening_is_refused(rows, cause):
    with pytest.raises(ValidationError, match=cause):
        assess(alternatives=rows)


def test_the_npv_counts_the_richest_after_use_at_its_earliest_date_after_tax():
    result = assess(investment=investment(sale(900, 2026), sale(1_210)))

    analysis = result.workings.investment
    # The sale is taxed on 1,210 less the 1,110 of losses carried forward.
    assert [year.tax for year in analysis.years] == [0, 0, 25]
    assert analysis.npv == approx(-1_000 - 110 / 1.1 + (1_210 - 25) / 1.21)
    assert blocking(result) == set()


def test_a_lease_is_weighed_by_all_its_years():
    analysis = assess(investment=investment(sale(900), sale(100, years=10))).workings.investment

    assert [year.year for year in analysis.years if year.after_use_revenue == 100] == list(range(2027, 2037))


def test_depreciation_is_straight_line_and_complete():
    analysis = assess(investment=investment(sale(900), depreciation_years=5)).workings.investment

    assert [year.depreciation for year in analysis.years] == [200, 200, 600]


@pytest.mark.parametrize("revenue", [1_110, 5_000], ids=["breaks even", "profitable"])
def test_a_project_that_pays_for_itself_is_not_additional_whatever_its_barriers(revenue):
    result = assess(investment=investment(sale(revenue), discount_rate_pct=0), barriers=[BARRIER])

    assert blocking(result) == {"not_additional", "declaration_disagrees"}


def test_without_an_after_use_of_value_barriers_decide():
    assert assess(barriers=[BARRIER]).workings.additional is True
    assert blocking(assess(investment=investment(sale(0)), barriers=[BARRIER])) == set()
    assert "not_additional" in blocking(assess(investment=investment(sale(0))))
