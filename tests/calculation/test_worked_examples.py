"""The examples of docs/methods: each page must print the figures that the engine gives."""

from pathlib import Path

from tests.calculation import test_eligibility, test_methane_fraction
from tests.calculation.am0025 import plant
from tests.calculation.ex_ante.test_estimates import landfill

DOCS = Path(__file__).parents[2] / "docs" / "methods"
MIXED_WASTE = {
    "parameters": {"oxidising_cover": True},
    "estimate": {"years": 2, "composition_pct": {"food": 50, "paper": 10}},
}


def missing_from(page, *figures):
    text = (DOCS / page).read_text("utf-8").replace("−", "-")
    return [figure for figure in figures if f" {figure}" not in text]


def values(outcome, equation, form):
    shown = [format(f.value, form) for f in outcome.trace.figures if f.equation == equation and f.value]
    assert shown
    return shown


def test_composting():
    result = plant.calculate(
        [
            plant.delivery("2025-03-01", 10_000),
            plant.timed("compost", "2025-03-02", tonnes=3_000),
            {"kind": "electricity", "from": "2025-01-01", "to": "2025-12-31", "kwh": 100_000},
            {"kind": "fuel", "date": "2025-03-01", "fuel": "diesel", "litres": 5_000},
            {"kind": "transport", "date": "2025-03-01", "vehicle": "tipper", "trips": 500, "extra_km": 20},
            *plant.sortings(food_kg=(58, 60, 60, 62)),
            *plant.oxygen(low=52),
        ],
        parameters={"site_type": "unmanaged_deep"},
        electricity={"ef_tco2_mwh": 0.6},
        crediting_periods=[{"from": plant.START, "to": "2031-12-31", "adjustment_factor": 0.1}],
    )
    tonnes = [result.baseline_tco2e, result.leakage_tco2e, result.reductions_tco2e]

    assert not missing_from(
        "am0025.md",
        *values(result, "methane_avoided", ".2f"),
        *values(result, "wilson_upper", ".4f"),
        *(f"{value:,.1f}" for value in (*tonnes, *result.project_by_source.values())),
        f"{result.creditable_tco2e:,} credits",
    )


def test_a_semi_aerobic_landfill():
    estimate = landfill(waste=[{"year": year, "tonnes": 50_000} for year in (2027, 2028)], **MIXED_WASTE)

    assert not missing_from(
        "jica23.md",
        *values(estimate, "carbon_of_type", ",.2f"),
        *values(estimate, "estimated_baseline", ",.0f"),
        *values(estimate, "estimated_reductions", ",.0f"),
        f"{estimate.uncertainty.low_tco2e:,.0f} to {estimate.uncertainty.high_tco2e:,.0f}",
    )


def test_an_aerated_landfill():
    year = landfill("AM0093", waste=[{"year": 2026, "tonnes": 50_000}], **MIXED_WASTE).years[0]
    tonnes = (year.baseline_tco2e, year.project_by_source["ch4"], year.reductions_tco2e)

    assert not missing_from("estimates.md", *(f"{value:,.0f}" for value in tonnes))


def test_a_methane_fraction():
    result = test_methane_fraction.calculate(test_methane_fraction.samples(47.5, 52, 49, 51.5, 50))

    assert not missing_from("eb48.md", f"{result.years[0].lower_bound:.4f}")


def test_a_net_present_value():
    sales = test_eligibility.sale(900, 2026), test_eligibility.sale(1_210)
    analysis = test_eligibility.assess(investment=test_eligibility.investment(*sales)).workings.investment

    assert not missing_from("eligibility.md", f"{analysis.npv:,.1f}")
