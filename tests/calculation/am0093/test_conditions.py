"""Applicability, and the field protocol's warnings."""

from uuid import UUID

import pytest

from fluxledger_calculation import engine
from tests.calculation.am0093.site import (
    FIRST_QUARTER,
    FIRST_YEAR,
    START,
    ZONE,
    calculate,
    core,
    crediting,
    dossier,
    electricity,
    flux,
    fluxes,
    grid,
    quarters,
    vent,
    vents,
    well,
)
from tests.calculation.shorthand import codes, days, found


def unmet(**changes):
    return codes(engine.eligibility(dossier(**changes).project), "blocking")


@pytest.mark.parametrize(
    ("declared", "code"),
    [
        ({"closed": False}, "not_closed"),
        ({"gas_collection": True}, "gas_collection"),
        ({"leachate_recirculation": True}, "leachate_recirculation"),
        ({"baseline_scenario": "LFG3"}, "baseline_scenario"),
        ({"additional": False}, "not_additional"),
    ],
)
def test_a_declaration_that_fails_or_is_missing_blocks_the_credits_but_not_the_figures(declared, code):
    failing, missing = calculate(declarations=declared), calculate(declarations=dict.fromkeys(declared))

    assert (codes(failing, "blocking"), codes(missing, "blocking")) == ({code}, {"undeclared"})
    assert failing.creditable_tco2e == missing.creditable_tco2e == 0
    assert failing.reductions_tco2e == calculate().reductions_tco2e


def test_recirculation_is_allowed_where_it_was_the_practice():
    assert not unmet(declarations={"leachate_recirculation": True, "recirculation_practice": "Pump logs."})


@pytest.mark.parametrize(("rate_pct", "failed"), [(49.9, set()), (50, {"regulation_enforced"})])
def test_flaring_must_not_be_enforced_in_the_first_crediting_period(rate_pct, failed):
    assert unmet(crediting_periods=[crediting(START, "2030-12-31", rate_pct)]) == failed


@pytest.mark.parametrize(
    ("wells", "failed"),
    [
        (grid(4, spacing_m=40), set()),
        (grid(4, spacing_m=40.2), {"well_spacing"}),
        # Each well has a close neighbour, but the two pairs are far apart.
        ([well("W1"), well("W2", 10), well("W3", 60), well("W4", 70)], {"well_spacing"}),
        ([*grid(4), well("OLD", 500, phase="baseline")], set()),
        ([*grid(4), well("KEPT", 500, phase="both")], {"well_spacing"}),
        ([*grid(3), well("OLD", 25, 25, phase="baseline")], {"well_density"}),
        ([], {"well_spacing", "well_density"}),
    ],
)
def test_the_projects_wells_must_form_a_grid(wells, failed):
    assert unmet(wells=wells) == failed


@pytest.mark.parametrize(("area_m2", "failed"), [(2_510, set()), (2_520, {"well_spacing"})])
def test_wells_in_one_spot_reach_one_disc_of_2516_m2(area_m2, failed):
    assert unmet(wells=grid(4, spacing_m=0), zones=[ZONE | {"area_m2": area_m2}]) == failed


@pytest.mark.parametrize(
    ("zone", "failed"),
    [
        ({"volume_m3": 4 * 7_646 - 1}, set()),
        ({"volume_m3": 4 * 7_646}, {"well_density"}),
        ({"volume_m3": 1_000, "area_m2": 3_059}, {"well_density"}),
    ],
)
def test_there_is_more_than_one_well_per_7646_m3_of_a_site_at_least_10_m_deep(zone, failed):
    assert unmet(zones=[ZONE | zone]) == failed


@pytest.mark.parametrize(
    ("of_last_well", "fault"),
    [
        ([vent("W4", hour=hour) for hour in (7, 8, 11, 12, 17, 18)], None),
        ([vent("W4", hour=hour) for hour in (7, 8, 12, 13, 17, 18)], "W4 had fewer than three"),
        (vents(["W4"], "2025-02-11"), "read on 2 days"),
    ],
)
def test_wells_are_read_on_one_day_three_times_before_noon_and_three_after(of_last_well, fault):
    result = calculate(at_vents=vents(["W1", "W2", "W3"]) + of_last_well)

    assert [fault in one.message for one in found(result, "vent_protocol")] == ([True] if fault else [])
    assert result.creditable_tco2e == calculate().creditable_tco2e


@pytest.mark.parametrize(
    ("gas_temp_c", "rh_pct", "gas_basis", "warned"),
    [
        (104, 95, "dry", True),
        (83, 100, "dry", True),
        (80, 100, "dry", False),
        (104, 10, "dry", False),
        (104, None, "dry", False),
        (104, 95, "wet", False),
    ],
)
def test_gas_that_would_be_mostly_vapour_is_a_warning(gas_temp_c, rh_pct, gas_basis, warned):
    at_vents = vents(["W1", "W2", "W3"]) + vents(["W4"], gas_temp_c=gas_temp_c, rh_pct=rh_pct)
    result = calculate(at_vents=at_vents, parameters={"gas_basis": gas_basis})

    named = [(len(one.readings), "W4" in one.message) for one in found(result, "mostly_vapour")]
    assert named == ([(6, True)] if warned else [])


def test_a_point_outside_the_rounds_plan_is_named_and_counts():
    period = days(*FIRST_QUARTER)
    plan = engine.draw_plan(dossier().project, "surface", period, 7)
    round_ = {"id": UUID(int=1), "kind": "surface", "period": period, "seed": 7, "plan": plan}
    planned = [one | {"point": stop.name} for one, stop in zip(fluxes(), plan.stops, strict=True)]

    kept, strayed = (calculate(at_surface=[*planned, *more], rounds=[round_]) for more in ([], [flux(99, 1)]))

    assert not found(kept, "unplanned_reading")
    assert "P99" in found(strayed, "unplanned_reading")[0].message
    assert strayed.reductions_tco2e < kept.reductions_tco2e


@pytest.mark.parametrize(
    ("months", "period", "code"),
    [
        ([12, 1, 2], FIRST_YEAR, None),
        ([3, 4, 6], FIRST_YEAR, "no_cold_campaign"),
        ([3, 4, 6], FIRST_QUARTER, None),
        (None, FIRST_YEAR, "coldest_months_unknown"),
    ],
)
def test_a_year_needs_a_surface_round_in_its_coldest_months_once_they_are_over(months, period, code):
    result = calculate(period, at_vents=quarters(), at_surface=[], parameters={"coldest_months": months})

    assert [one.code for one in result.findings if "cold" in one.code] == ([code] if code else [])


@pytest.mark.parametrize(
    ("recorded", "warns"),
    [
        ({"tube_diameter_mm": 70, "depth_m": 12, "subsample_depths_m": [5, 10]}, False),
        ({"tube_diameter_mm": 69}, True),
        ({"depth_m": 16, "subsample_depths_m": [5, 10]}, True),
        ({"sample_retained": False}, True),
    ],
)
def test_a_core_is_checked_against_the_protocol_as_far_as_it_was_recorded(recorded, warns):
    assert ("core_protocol" in codes(calculate(more=[core("C3", **recorded)]), "warning")) == warns


@pytest.mark.parametrize(("last_day", "warns"), [("2025-02-05", False), ("2025-03-31", True)])
def test_electricity_is_recorded_monthly(last_day, warns):
    result = calculate(more=[electricity(START, last_day, 100)])

    assert ("electricity_interval" in codes(result, "warning")) == warns
