from math import exp

import pytest
from pydantic import ValidationError
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0025 import plant
from tests.calculation.shorthand import blocking, found

SITE = {"site_type": "managed_anaerobic", "oxidising_cover": False, "climate": "tropical_wet"}
FOOD = {"years": 3, "composition_pct": {"food": 100}}
#: Tonnes of methane from a thousand tonnes of food in their first year, with φ, MCF and DOC_f at 1.
FOOD_TCH4 = 1_000 * 16 / 12 * 0.5 * 0.15 * (1 - exp(-0.4))
MARKS = (
    "permeable_cover",
    "leachate_outlets_uncapped",
    "leachate_outlets_not_submerged",
    "regulating_pond",
    "gas_vents_uncapped",
    "leachate_pipes_joined_to_vents",
)


def landfill(methodology="JICA-23", parameters=None, **changes):
    own = {"captured_fraction": 0} if methodology == "AM0093" else {}
    project = {
        "id": "plan",
        "name": "Simulated landfill plan",
        "methodology": methodology,
        "timezone": "UTC",
        "start": "2027-01-01",
        "parameters": SITE | own | (parameters or {}),
        "estimate": FOOD,
        "waste": [{"year": 2027, "tonnes": 1_000}],
    }
    return engine.estimate(PROJECT.validate_python(project | changes))


def test_soc_son_gives_its_published_baseline():
    """Inputs and baseline from the Soc Son project's VCS project description v3.0, tables 8 and 9."""
    estimate = landfill(
        start="2022-01-01",
        gwp="AR5",
        parameters={"oxidising_cover": True, "phi": 0.85, "docf": 0.5},
        estimate={
            "years": 7,
            "composition_pct": {"food": 51.9, "paper": 2.7, "textiles": 1.6, "inert": 43.8},
        },
        waste=[{"year": year, "tonnes": 1_460_000} for year in range(2022, 2029)],
    )

    published = [277_866, 466_829, 596_016, 684_963, 746_778, 790_258, 821_308]
    assert [year.baseline_tco2e for year in estimate.years] == approx(published, abs=1)


class TestSemiAerobic:
    def test_waste_decays_from_its_own_year_at_a_potential_of_25(self):
        first, second, _ = landfill().years

        assert first.baseline_tco2e == approx(0.9 * 0.7 * FOOD_TCH4 * 25)
        assert first.project_tco2e == approx(0.5 * 0.7 * FOOD_TCH4 * 25)
        assert second.reductions_tco2e == approx(first.reductions_tco2e * exp(-0.4))

    def test_the_projects_cover_follows_the_baselines_unless_it_is_given(self):
        bare = landfill().years[0].project_tco2e

        assert landfill(parameters={"oxidising_cover": True}).years[0].project_tco2e == approx(0.9 * bare)
        own = {"oxidising_cover": True, "project_oxidising_cover": False}
        assert landfill(parameters=own).years[0].project_tco2e == approx(bare)

    def test_a_pinned_potential_is_flagged_only_where_it_differs(self):
        assert found(landfill(gwp="AR5"), "gwp_pinned")
        assert not found(landfill(gwp="AR4"), "gwp_pinned")

    def test_a_representative_year_is_reported_in_place_of_the_average(self):
        average, picked = landfill(), landfill(estimate=FOOD | {"representative_year": 2029})

        assert average.reported_reductions_tco2e == average.average_reductions_tco2e
        assert picked.reported_reductions_tco2e == picked.years[2].reductions_tco2e

    @pytest.mark.parametrize(
        ("parameters", "declarations", "code"),
        [
            ({"site_type": "unmanaged_shallow"}, {}, "baseline_site"),
            ({"site_type": "semi_aerobic"}, {}, "baseline_site"),
            ({"depth_m": 4.9}, {}, "baseline_site"),
            ({}, {"gas_collection": True}, "gas_collection"),
            *(({}, {mark: False}, "not_well_managed") for mark in MARKS),
        ],
    )
    def test_a_site_outside_the_method_is_blocked(self, parameters, declarations, code):
        assert blocking(landfill(parameters=parameters, declarations=declarations)) == {code}

    def test_what_is_not_declared_is_warned_of_and_an_unknown_depth_is_skipped(self):
        severities = {finding.code: finding.severity for finding in landfill().findings}

        assert severities["undeclared"] == "warning"
        assert severities["check_skipped"] == "info"

    def test_a_site_that_meets_every_condition_has_no_findings(self):
        declared = dict.fromkeys(MARKS, True) | {"gas_collection": False}

        estimate = landfill(parameters={"depth_m": 5}, declarations=declared)

        assert estimate.findings == []
        assert all(condition.met for condition in estimate.conditions)


class TestAeration:
    def test_n2o_runs_for_ten_years_on_the_surveyed_waste_or_else_the_history(self):
        zone = {"zone": "A", "area_m2": 1, "waste_t": 5_000, "volume_m3": 1, "waste_age_years": 1}
        long = FOOD | {"years": 11}

        surveyed, tipped = landfill("AM0093", estimate=long, zones=[zone]), landfill("AM0093", estimate=long)

        assert [year.project_by_source["n2o"] for year in surveyed.years] == approx([26.5] * 10 + [0])
        assert tipped.years[0].project_by_source["n2o"] == approx(5.3)

    def test_the_potential_follows_each_calendar_year(self):
        years = landfill("AM0093", start="2020-01-01", waste=[{"year": 2020, "tonnes": 1_000}]).years

        assert years[0].baseline_tco2e == approx(0.75 * 0.9 * 0.5 * FOOD_TCH4 * 25)
        assert years[1].baseline_tco2e == approx(0.75 * 0.9 * 0.5 * FOOD_TCH4 * exp(-0.4) * 28)

    def test_planned_energy_takes_the_upper_factors_and_the_grids_losses(self):
        planned = FOOD | {"electricity_kwh_year": 1_000, "fuel_litres_year": {"diesel": 1_000}}

        sources = landfill("AM0093", estimate=planned).years[0].project_by_source

        assert sources["electricity"] == approx(1.3 * 1.2)
        assert sources["fuel"] == approx(0.84 * 43.3 * 74.8e-3)

    def test_a_crediting_periods_own_capture_counts_for_its_days(self):
        period = {
            "from": "2027-01-01",
            "to": "2027-03-14",
            "compliance_rate_pct": 0,
            "captured_fraction": 0.5,
        }

        own, plain = landfill("AM0093", crediting_periods=[period]), landfill("AM0093")

        assert own.years[0].baseline_tco2e == approx(0.9 * plain.years[0].baseline_tco2e)

    def test_declarations_that_are_given_are_checked(self):
        assert blocking(landfill("AM0093")) == set()
        assert blocking(landfill("AM0093", declarations={"closed": False})) == {"not_closed"}


class TestComposting:
    PLAN = {"years": 2, "composition_pct": {"food": 60}, "compost_yield": 0.3, "anaerobic_share": 0.2}
    WASTE = [{"year": 2025, "tonnes": 1_000}]

    def estimate(self, plan=None, **changes):
        project = {"estimate": self.PLAN | (plan or {}), "waste": self.WASTE} | changes
        return engine.estimate(plant.dossier([], **project).project)

    def test_a_plant_that_runs_to_plan_earns_its_estimate(self):
        plan = {
            "electricity_kwh_year": 500,
            "fuel_litres_year": {"diesel": 70},
            "transport_km_year": {"tipper": 200},
        }
        readings = [
            plant.delivery("2025-03-01"),
            plant.timed("compost", "2025-06-01", tonnes=300),
            {"kind": "electricity", "from": "2025-01-01", "to": "2025-12-31", "kwh": 500},
            {"kind": "fuel", "date": "2025-03-01", "fuel": "diesel", "litres": 70},
            {"kind": "transport", "date": "2025-03-01", "vehicle": "tipper", "trips": 10, "extra_km": 20},
            *plant.sortings(),
            *plant.oxygen(low=104),
        ]  # fmt: skip
        grid = {"ef_tco2_mwh": 0.6}

        result = plant.calculate(readings, estimate=self.PLAN | plan, waste=self.WASTE, electricity=grid)
        year = self.estimate(plan, electricity=grid).years[0]

        assert year.project_by_source == approx(result.project_by_source)
        assert year.leakage_tco2e == approx(result.leakage_tco2e)
        assert result.estimated_reductions_tco2e == approx(result.reductions_tco2e)

    @pytest.mark.parametrize(
        ("start", "period", "share"),
        [
            ("2025-01-01", ("2025-01-01", "2025-03-14"), 73 / 365),
            ("2025-12-22", ("2025-12-22", "2025-12-26"), 5 / 10),
        ],
    )
    def test_a_result_is_compared_with_the_estimate_for_its_own_days(self, start, period, share):
        project = {
            "start": start,
            "crediting_periods": [{"from": start, "to": "2031-12-31", "adjustment_factor": 0.1}],
        }

        result = plant.calculate([], period, estimate=self.PLAN, waste=self.WASTE, **project)

        assert result.estimated_reductions_tco2e == approx(
            self.estimate(**project).years[0].reductions_tco2e * share
        )

    def test_no_comparison_is_made_past_the_estimate_or_with_one_that_is_unfinished(self):
        late = plant.calculate([], ("2026-12-01", "2027-01-31"), estimate=self.PLAN, waste=self.WASTE)
        unfinished = plant.calculate([], estimate=self.PLAN)

        assert late.estimated_reductions_tco2e is unfinished.estimated_reductions_tco2e is None
        assert "waste" in found(unfinished, "no_comparison")[0].message

    def test_waste_from_before_the_start_was_not_composted(self):
        earlier = self.estimate(waste=[{"year": 2024, "tonnes": 9_000}, *self.WASTE])

        assert earlier.years == self.estimate().years

    def test_a_region_is_folded_into_the_methods_types(self):
        composition = self.estimate({"composition_pct": None, "region": "Western Europe"}).composition_pct

        assert composition == approx(
            {"paper_textiles": 26.1, "garden": 2.7, "food": 33.2, "wood_straw": 2.3, "inert": 35.7}
        )


@pytest.mark.parametrize(("methodology", "food_pct"), [("JICA-23", 49.9), ("AM0093", 43.5)])
def test_each_method_takes_its_own_edition_of_the_regions(methodology, food_pct):
    estimate = landfill(methodology, estimate={"years": 1, "region": "south_eastern asia"})

    assert (estimate.region, estimate.composition_pct["food"]) == ("South-Eastern Asia", food_pct)
    assert sum(estimate.composition_pct.values()) == approx(100)


@pytest.mark.parametrize(
    ("temperature_c", "rainfall_mm", "evapotranspiration_mm", "climate"),
    [
        (20.1, 1_000, None, "tropical_wet"),
        (20.1, 999, 10, "tropical_dry"),
        (20, 600, 599, "temperate_wet"),
        (20, 2_000, 2_000, "temperate_dry"),
    ],
)
def test_the_weather_gives_the_climate(temperature_c, rainfall_mm, evapotranspiration_mm, climate):
    weather = {"mean_temperature_c": temperature_c, "rainfall_mm": rainfall_mm}
    weather |= {"evapotranspiration_mm": evapotranspiration_mm, "climate": None}

    assert landfill(parameters=weather).years == landfill(parameters={"climate": climate}).years


def test_each_value_of_the_projects_own_is_used_and_listed_as_a_departure():
    own = {"phi": 0.8, "docf": 0.4, "docf_by_type": {"food": 0.6}, "doc": {"food": 0.3}, "k": {"food": 0.2}}

    estimate = landfill(parameters=own, estimate=FOOD | {"mcf": 0.95, "project_mcf": 0.7})

    methane_t = 1_000 * 16 / 12 * 0.5 * 0.3 * 0.6 * (1 - exp(-0.2))
    assert estimate.years[0].reductions_tco2e == approx((0.8 * 0.95 - 0.7) * methane_t * 25)
    assert {row.name: (row.value, row.default) for row in estimate.departures} == {
        "phi": (0.8, 0.9),
        "mcf": (0.95, 1.0),
        "project_mcf": (0.7, 0.5),
        "doc.food": (0.3, 0.15),
        "docf.food": (0.6, 0.7),
        "k.food": (0.2, 0.4),
    }
    assert estimate.uncertainty.drivers == []
    assert estimate.uncertainty.low_tco2e == approx(estimate.average_reductions_tco2e)


class TestUncertainty:
    def test_the_seed_alone_decides_the_range(self):
        first, again, other = (landfill(estimate=FOOD | {"seed": seed}).uncertainty for seed in (7, 7, 8))

        assert first == again
        assert first.low_tco2e != other.low_tco2e == approx(first.low_tco2e, rel=0.1)

    def test_one_uncertain_input_gives_the_percentiles_of_its_triangle(self):
        fixed = {"docf": 0.5, "doc": {"food": 0.15}, "k": {"food": 0.4}}

        estimate = landfill(parameters=fixed, estimate=FOOD | {"mcf": 1})

        per_mcf = estimate.average_reductions_tco2e / (0.9 - 0.5)
        reach = 0.1 * (1 - 0.05**0.5)  # 2.5% of a triangle from 0.4 to 0.6 lies beyond 0.5 + reach
        assert estimate.uncertainty.low_tco2e == approx(per_mcf * (0.4 - reach), rel=0.01)
        assert estimate.uncertainty.high_tco2e == approx(per_mcf * (0.4 + reach), rel=0.01)

    def test_a_drivers_ends_are_what_the_estimate_gives_with_that_value(self):
        drivers = landfill().uncertainty.drivers

        assert drivers[0].name == "doc.food"
        [rate] = [driver for driver in drivers if driver.name == "k.food"]
        slow = landfill(parameters={"k": {"food": 0.17}})
        assert rate.reductions_at_low_tco2e == approx(slow.average_reductions_tco2e)


@pytest.mark.parametrize("methodology", ["JICA-23", "AM0093", "AM0025"])
def test_a_quick_estimate_needs_three_inputs_and_says_what_it_assumed(methodology):
    request = QuickEstimateRequest(
        methodology=methodology, tonnes_year=50_000, region="Eastern Africa", climate="tropical_wet"
    )

    estimate = engine.quick_estimate(request)

    assert (
        estimate.uncertainty.low_tco2e < estimate.average_reductions_tco2e < estimate.uncertainty.high_tco2e
    )
    assert estimate.average_reductions_tco2e > 0
    assert {finding.code for finding in estimate.findings} <= {"assumed", "baseline_site"}
    assert found(estimate, "assumed")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"estimate": FOOD | {"composition_pct": {"food": 60, "inert": 40.1}}}, "100.1%, which is over 100%"),
        ({"estimate": FOOD | {"composition_pct": {"plastic": 5}}}, "composition_pct.plastic"),
        ({"estimate": FOOD | {"composition_pct": {"food": float("nan")}}}, "composition_pct.food"),
        ({"estimate": FOOD | {"region": "Eastern Asia"}}, "not both"),
        ({"estimate": FOOD | {"representative_year": 2030}}, "outside 2027 to 2029"),
        ({"estimate": {"years": 3, "region": "Eastern Asai"}}, "the nearest is 'Eastern Asia'"),
        ({"estimate": None}, r"estimate: .*\[estimate\]"),
        ({"waste": [{"year": 2027, "tonnes": -1}]}, "waste.0.tonnes"),
        ({"waste": []}, "waste: "),
        ({"parameters": {"site_type": None}}, "parameters.site_type"),
        ({"parameters": {"oxidising_cover": None}}, "parameters.oxidising_cover"),
        ({"parameters": {"mean_temperature_c": 30, "rainfall_mm": 100}}, "give tropical_dry"),
        (
            {"parameters": {"climate": None, "mean_temperature_c": 9, "rainfall_mm": 100}},
            "evapotranspiration_mm",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(changes, cause):
    with pytest.raises((BadInputError, ValidationError), match=cause):
        landfill(**changes)
