"""The examples of docs/methods: each page must print the figures that the engine gives."""

import re
from pathlib import Path

from fluxledger_calculation import engine
from tests.calculation import test_eligibility, test_methane_fraction
from tests.calculation.am0025 import plant
from tests.calculation.am0093 import site, test_plans
from tests.calculation.ex_ante.test_estimates import landfill
from tests.calculation.shorthand import days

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


def aerated_site():
    return site.dossier(
        cores=[site.core(f"C{n}", l0) for n, l0 in enumerate((0.038, 0.040, 0.040, 0.042))],
        in_campaign=site.campaign(0.45),
        at_vents=site.vents(gas_temp_c=40, rh_pct=80, flow_instrument="LAPSED"),
        at_surface=site.fluxes([0.02, 0.08] * 7),
        more=[site.electricity(*site.FIRST_QUARTER, 1_000), site.fuel(site.DAY, 200)],
        electricity={},
        parameters={"oxidising_cover": True},
    )


def test_an_aerated_quarter():
    result = engine.calculate(aerated_site(), days(*site.FIRST_QUARTER))
    steps = ("l0_lower", "modelled_in_campaign", "measured_in_campaign", "campaign_ratio", "well_content")
    rates = ("quarter_ch4_by_wells", "mass_flux_upper", "zone_surface_rate", "quarter_ch4_other")
    tonnes = [result.baseline_tco2e, result.reductions_tco2e, *result.project_by_source.values()]

    assert not missing_from(
        "am0093.md",
        *(shown for equation in (*steps, *rates) for shown in values(result, equation, "#.4g")),
        *values(result, "degradable_waste", ",.0f"),
        *values(result, "well_volume", ",.0f"),
        *values(result, "year_modelled", ".1f"),
        *(f"{value:.1f}" for value in tonnes),
        f"{result.creditable_tco2e} credits",
    )


def test_advice():
    advice = engine.advise(aerated_site(), days(*site.FIRST_QUARTER))

    assert not missing_from(
        "planning.md",
        *(
            f"{loss.title.replace('LAPSED', 'the anemometer')} | {'up to ' * loss.is_ceiling}"
            f"{loss.lost_tco2e:.1f}"
            for loss in advice.losses
        ),
        f"{advice.actions[0].gain_tco2e:.1f} tCO2e",
        advice.actions[0].message,
    )


def test_a_sample_of_wells():
    wells = test_plans.numbers(test_plans.draw(test_plans.TEN_HECTARES, "vent", 42))

    assert not missing_from("planning.md", "{}, {}, {}, {}, … {}, {}".format(*wells[:4], *wells[-2:]))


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


def test_every_link_leads_to_a_page_and_its_heading():
    links = {
        link for page in DOCS.glob("*.md") for link in re.findall(r"]\((.+?)\)", page.read_text("utf-8"))
    }

    assert {page.name for page in DOCS.glob("*.md")} <= links
    for name, _, anchor in (link.partition("#") for link in links):
        headings = re.findall(r"^#+ (.+)", (DOCS / name).read_text("utf-8"), re.MULTILINE)
        assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings], name
