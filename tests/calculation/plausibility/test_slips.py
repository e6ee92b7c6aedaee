"""Each kind of slip is named, with its cause and its worth; and what is only unusual is not."""

from datetime import timedelta

import pytest

from fluxledger_calculation import engine
from fluxledger_schemas.base import Period
from tests.support import slips
from tests.support.ordinary import project_year
from tests.support.processes import CASES
from tests.support.reports import case, with_project
from tests.support.slips import chosen, doubts_of, found

YEARS = {
    "compost": Period(first_day="2022-04-01", last_day="2023-03-31"),
    "aeration-small": Period(first_day="2025-01-01", last_day="2025-12-31"),
    "aeration-sampled": Period(first_day="2024-02-15", last_day="2025-02-14"),
    "aeration-gaps": Period(first_day="2023-07-01", last_day="2024-06-30"),
}
ALL, ONE = slice(None), slice(1, 2)
Q2 = ("2025-04", "2025-06")


def reductions(dossier, name):
    return engine.calculate(dossier, YEARS[name], trace=False).reductions_tco2e


@pytest.mark.parametrize(
    ("name", "kind", "days", "which", "field", "factor", "cause"),
    [
        (
            "compost",
            "delivery",
            ["2022-06"],
            ONE,
            "tonnes",
            1_000,
            "1,100 times the usual 64.3 t: kilograms?",
        ),
        ("compost", "delivery", ["2022-06"], ONE, "tonnes", 1 / 0.45359237e-3, "pounds?"),
        ("compost", "delivery", ["2022-06"], ONE, "tonnes", 100, "a decimal point"),
        ("compost", "delivery", ["2022-06"], ALL, "tonnes", 10, "a decimal point"),
        ("compost", "delivery", ["2022-06"], ALL, "tonnes", 0.1, "a decimal point"),
        ("compost", "delivery", ["2022-06", "2024-11"], ALL, "tonnes", 1_000, "kilograms?"),
        ("compost", "delivery", [], ALL, "tonnes", 1_000, "kilograms?"),
        ("compost", "delivery", [], ALL, "tonnes", 10, "of compost for each tonne delivered"),
        ("compost", "compost", [], ALL, "tonnes", 1_000, "kilograms?"),
        ("compost", "electricity", [], ALL, "kwh", 0.001, "megawatt-hours?"),
        ("compost", "electricity", ["2022-07"], ALL, "kwh", 1_000, "watt-hours?"),
        ("compost", "fuel", [], ALL, "litres", 0.001, "cubic metres?"),
        ("compost", "composition", [], ONE, "food_kg", 1_000, "grams?"),
        ("compost", "composition", [], ONE, "food_kg", 10, "a decimal point"),
        ("compost", "oxygen", ["2022-06", "2022-08"], ALL, "o2_pct", 0.01, "a fraction"),
        ("compost", "transport", ["2022-06"], ONE, "trips", 100, "a decimal point"),
        ("aeration-gaps", "chamber", ["2023-10"], ONE, "volume_m3", 1_000, "height is 200 m"),
        ("aeration-gaps", "chamber", ["2024-01"], ALL, "area_m2", 100, "the box's area"),
        ("aeration-gaps", "chamber", ["2023-10"], ALL, "elapsed_s", 1 / 60, "minutes?"),
        ("aeration-small", "vent", Q2, ALL, "ch4_pct", 0.01, "a fraction"),
        ("aeration-small", "vent", ["2025-04", "2025-12"], ALL, "ch4_pct", 0.01, "a fraction"),
        ("aeration-small", "vent", [], ALL, "ch4_pct", 0.01, "a fraction"),
        ("aeration-small", "vent", Q2, ALL, "velocity_m_s", 0.1, "a decimal point"),
        ("aeration-small", "vent", [], ALL, "velocity_m_s", 100, "centimetres a second?"),
        ("aeration-small", "vent", Q2, ONE, "ch4_pct", 10, "a decimal point"),
        ("aeration-small", "core", [], ONE, "l0_tch4_t", 10, "a decimal point"),
    ],
)
def test_a_wrong_unit_or_decimal_point_is_named_and_its_mend_gives_the_clean_result(
    name, kind, days, which, field, factor, cause
):
    readings = chosen(case(name), kind, *days)[which]
    slipped = slips.scaled(case(name), readings, field, factor)

    (finding,) = found(slipped, YEARS[name])

    assert cause in finding.message
    assert set(finding.doubt.readings) == {each.id for each in readings}
    clean_tco2e, slipped_tco2e = reductions(case(name), name), reductions(slipped, name)
    assert finding.effect_tco2e == pytest.approx(clean_tco2e - slipped_tco2e, abs=1e-4)
    assert finding.severity == ("blocking" if slipped_tco2e > 1.02 * clean_tco2e else "warning")
    mended = slips.edited(slipped, chosen(slipped, kind, *days)[which], finding.doubt.mend.changes_to)
    assert reductions(mended, name) == pytest.approx(clean_tco2e)


@pytest.mark.parametrize(
    ("days", "factor", "cause"),
    [
        (["2024-10"], 10, "a decimal point"),
        (["2024-09", "2024-11"], 86.4, "grams a square metre a day?"),
        (["2025-01", "2025-12"], 0.001, "grams, and not milligrams?"),
    ],
)
def test_a_round_or_a_whole_side_of_surface_fluxes_blocks(days, factor, cause):
    site = case("aeration-small")
    slipped = slips.scaled(site, chosen(site, "surface", *days), "ch4_flux_mg_m2_s", factor)

    result = engine.calculate(slipped, YEARS["aeration-small"])

    assert [(each.severity, cause in each.message) for each in doubts_of(result)] == [("blocking", True)]
    assert result.creditable_tco2e == 0


def test_part_of_a_round_is_a_slip_unless_the_same_patch_leaks_in_other_rounds():
    site, year = case("aeration-small"), YEARS["aeration-small"]
    part = chosen(site, "surface", "2024-10")[:7]
    (finding,) = found(slips.scaled(site, part, "ch4_flux_mg_m2_s", 86.4), year)
    assert (finding.severity, finding.doubt.mend.unit) == ("blocking", "g/m²/d")
    patch = [each for each in chosen(site, "surface") if each.point in {one.point for one in part}]
    assert found(slips.scaled(site, patch, "ch4_flux_mg_m2_s", 86.4), year) == []


def test_fahrenheit_is_named():
    site = case("aeration-small")
    (finding,) = found(slips.in_fahrenheit(site, chosen(site, "vent", *Q2)), YEARS["aeration-small"])
    assert (finding.doubt.mend.unit, len(finding.readings)) == ("°F", 48)


@pytest.mark.parametrize("fields", [["velocity_m_s"], ["ch4_pct"], ["velocity_m_s", "ch4_pct"]])
@pytest.mark.parametrize("days", [Q2, ()])
def test_zeros_at_wells_block(fields, days):
    site = case("aeration-small")
    readings = [each for each in chosen(site, "vent", *days) if each.well < "A006"]

    (finding,) = found(slips.zeroed(site, readings, *fields), YEARS["aeration-small"])

    assert "typed where nothing could be read?" in finding.message
    assert (finding.severity, set(finding.doubt.readings)) == ("blocking", {each.id for each in readings})


@pytest.mark.parametrize(
    ("name", "kind", "days", "how"),
    [
        ("compost", "delivery", "2022-06", {"rename": False}),
        ("compost", "delivery", "2022-06", {}),
        ("compost", "delivery", "2022-06", {"after": timedelta(minutes=7)}),
        ("compost", "delivery", "2022-06", {"after": timedelta(days=30)}),
        ("compost", "delivery", "2022-06-01", {}),
        ("compost", "composition", "2022-06", {"after": timedelta(days=3)}),
        ("compost", "oxygen", "2022-06", {}),
        ("aeration-sampled", "surface", "2023-10", {}),
        ("aeration-sampled", "core", "2024", {}),
        ("aeration-small", "vent", "2025-04", {"after": timedelta(days=1)}),
    ],
)
def test_a_repeat_is_named_under_any_name_or_time(name, kind, days, how):
    readings = chosen(case(name), kind, days)
    twice = slips.repeated(case(name), readings, **how)

    (finding,) = found(twice, YEARS[name])

    assert "entered twice?" in finding.message
    assert set(finding.doubt.readings) == {each.id for each in twice.readings[-len(readings) :]}
    assert finding.effect_tco2e == pytest.approx(
        reductions(case(name), name) - reductions(twice, name), abs=1e-6
    )


@pytest.mark.parametrize(
    ("month", "years", "sign"),
    [
        ("2022-06", 20, "after the last crediting period"),
        ("2022-06", 4, "long after all other readings"),
        ("2022-06", -1, "before the project's start"),
        ("2022-06", 3, "the month before has no readings"),
    ],
)
def test_a_month_in_the_wrong_year_is_given_its_own(month, years, sign):
    plant = case("compost")
    moved = slips.moved(plant, chosen(plant, "delivery", month), years)

    (finding,) = found(moved, YEARS["compost"])

    assert sign in finding.message
    assert finding.doubt.mend.years == -years
    assert finding.effect_tco2e == pytest.approx(reductions(plant, "compost") - reductions(moved, "compost"))


def test_records_from_before_the_start_only_warn_and_hide_no_wrong_year():
    site, plant = case("aeration-small"), case("compost")
    early = slips.repeated(site, chosen(site, "vent", *Q2), after=timedelta(days=-365))
    early = slips.scaled(early, chosen(early, "vent", "2024"), "ch4_pct", 11.3)
    assert [(each.severity, each.doubt.mend) for each in found(early, YEARS["aeration-small"])] == [
        ("warning", None)
    ]
    plant = slips.moved(plant, chosen(plant, "delivery", "2023-06"), -1)
    plant = slips.moved(plant, chosen(plant, "delivery", "2022-09")[:1], -5)
    assert [each.severity for each in found(plant, YEARS["compost"])] == ["blocking", "warning"]


def test_one_ticket_some_weeks_ahead_of_everything_is_listed_in_any_period():
    plant = case("compost")
    (finding,) = found(slips.moved(plant, chosen(plant, "delivery", "2024-05")[:1], 1), YEARS["compost"])
    assert "long after all other readings, which end on 2025-03-31: a wrong date?" in finding.message


def test_a_month_that_lands_on_another_years_blocks_that_year():
    plant = case("compost")
    (finding,) = found(slips.moved(plant, chosen(plant, "delivery", "2023-06"), -1), YEARS["compost"])
    assert (finding.severity, "the same month of 2023 has next to none" in finding.message) == (
        "blocking",
        True,
    )


@pytest.mark.parametrize(
    ("table", "field", "factor", "cause"),
    [
        ("zones", "waste_t", 1_000, "kilograms?"),
        ("zones", "waste_t", 0.1, "a decimal point"),
        ("zones", "area_m2", 1e-4, "hectares?"),
        ("zones", "volume_m3", 1_000, "litres?"),
        ("wells", "diameter_m", 0.1, "a decimal point"),
    ],
)
def test_a_site_figure_is_named_and_priced(table, field, factor, cause):
    name = "aeration-small"
    slipped = slips.with_figure(case(name), table, field, factor)

    (finding,) = found(slipped, YEARS[name])

    assert cause in finding.message
    assert finding.doubt.field.split(".")[::2] == [table, field]
    assert finding.effect_tco2e == pytest.approx(
        reductions(case(name), name) - reductions(slipped, name), abs=1e-6
    )


@pytest.mark.parametrize(
    ("changes", "sign"),
    [
        ({"electricity": {"ef_tco2_mwh": 670}}, "emission factor is 670 tCO₂/MWh"),
        ({"fuels": {"diesel": {"density_kg_l": 840}}}, "Fuel diesel: density"),
        ({"parameters": {"site_type": "unmanaged_deep", "k": {"food": 2.31}}}, "a decay rate is 2.31"),
        (
            {"crediting_periods": [{"from": "2022-04-01", "to": "2029-03-31", "adjustment_factor": 0.001}]},
            "period 1",
        ),
        ({"waste": [{"year": 2022, "tonnes": 2_800}]}, "against a plan of 2,800 t"),
    ],
)
def test_a_plants_own_figures_are_checked(changes, sign):
    (finding,) = found(with_project(case("compost"), **changes), YEARS["compost"])
    assert sign in finding.message
    assert finding.effect_tco2e


def test_an_estimate_warns_of_a_years_waste_in_kilograms():
    dossier = slips.with_figure(case("estimate-aeration"), "waste", "tonnes", 1_000, slice(3, 4))
    (finding,) = doubts_of(engine.estimate(dossier.project))
    assert (finding.severity, "kilograms?" in finding.message) == ("warning", True)


def test_a_digit_dropped_on_a_meter_that_rolls_over_is_named():
    plant = case("compost")
    registers = [40_000 + 8_000 * month for month in range(7)]
    registers[3] //= 10
    meter = [
        slips.READING.validate_python(
            {
                "kind": "meter",
                "meter": "M",
                "rollover_kwh": 1e6,
                "register_kwh": kwh,
                "id": each.id,
                "date": each.first_day,
            }
        )
        for kwh, each in zip(registers, chosen(plant, "electricity"), strict=False)
    ]
    others = [each for each in plant.readings if each.id not in {one.id for one in meter}]

    (finding,) = found(plant.model_copy(update={"readings": others + meter}), YEARS["compost"])

    assert meter[3].id in finding.readings
    assert finding.effect_tco2e > 500


def test_a_methane_fraction_is_weighed_by_its_bound():
    plant, year = case("methane-fraction"), Period(first_day="2009-08-01", last_day="2010-07-31")
    (finding,) = found(slips.scaled(plant, chosen(plant, "methane")[:2], "ch4_pct", 0.01), year)
    assert "the lower bound is 10.3 percentage points too low" in finding.message
    assert finding.effect_tco2e is None


@pytest.mark.parametrize("name", sorted(each.name for each in CASES.iterdir() if "estimate" not in each.name))
def test_no_clean_case_has_the_finding(name):
    dossier = case(name)
    last_day = max(each.day(dossier.project) for each in dossier.readings)
    assert found(dossier, Period(first_day=dossier.project.start, last_day=last_day)) == []


@pytest.mark.parametrize("days", [(), ("2022-04",), ("2022-06",), ("2022-06", "2023-12")])
@pytest.mark.parametrize("dated", [0, -1])
@pytest.mark.parametrize("digits", [7, 10])
def test_day_and_month_totals_are_ordinary(days, dated, digits):
    plant = case("compost")
    totals = slips.as_totals(plant, chosen(plant, "delivery", *days), lambda day: str(day)[:digits], dated)
    assert found(totals, YEARS["compost"]) == []


def test_a_doubled_intake_a_hot_spot_and_two_equal_trucks_are_ordinary():
    plant, site = case("compost"), case("aeration-small")
    later = chosen(plant, "delivery", "2022-10", "2030")
    assert found(slips.scaled(plant, later, "tonnes", 2), YEARS["compost"]) == []
    unticketed = slips.edited(plant, later[:1], lambda _: {"ticket": None})
    assert (
        found(slips.repeated(unticketed, chosen(unticketed, "delivery", "2022-10")[:1]), YEARS["compost"])
        == []
    )
    hot = slips.scaled(site, chosen(site, "surface")[::5], "ch4_flux_mg_m2_s", 100)
    assert found(hot, YEARS["aeration-small"]) == []


@pytest.mark.parametrize("seed", range(8))
def test_a_varied_year_is_ordinary(seed):
    assert found(*project_year(seed)) == []
