"""Each loss is checked against what the real calculation gives once its cause is really mended."""

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from tests.calculation.am0093.site import (
    FIRST_QUARTER,
    FIRST_YEAR,
    START,
    SURFACE_T_S,
    calculate,
    campaign,
    core,
    crediting,
    dossier,
    electricity,
    emitted,
    fluxes,
    fuel,
    grid,
    quarters,
    vents,
)
from tests.calculation.shorthand import days
from tests.support.reports import case

SCATTERED = [0.02, 0.08] * 7
DIESEL = [fuel(START, 50_000)]
GRID = {"more": [electricity(*FIRST_QUARTER, 9_000)]}
JANUARY = [electricity(START, "2025-01-10", 1_000), electricity("2025-01-11", "2025-01-30", 8_000)]


def advise(period=FIRST_QUARTER, **changes):
    return engine.advise(dossier(**changes), days(*period))


def by_code(items):
    return {item.code: item for item in items}


def sampled(speeds):
    readings = [one for n, speed in enumerate(speeds) for one in vents([f"W{n + 1}"], velocity_m_s=speed)]
    return {"wells": grid(40, columns=8), "parameters": {"vent_option": 2}, "at_vents": readings}


@pytest.mark.parametrize(
    ("code", "flawed", "mended"),
    [
        ("surface_bound", {"at_surface": fluxes(SCATTERED)}, {}),
        ("vent_bound", sampled([0.01, 0.03] * 15), sampled([0.02] * 30)),
        ("core_bound", {"cores": [core("C1", 0.039), core("C2", 0.041)]}, {}),
        ("campaign_ratio", {"in_campaign": campaign(0.2)}, {}),
        ("campaign_incomplete", {"in_campaign": campaign(0.2)[1:]}, {"in_campaign": campaign(0.2)}),
        ("calibration_lapsed", {"at_vents": vents(gas_instrument="LAPSED")}, {}),
        ("instrument_unknown", {"at_vents": vents(gas_instrument=None)}, {}),
        ("humidity_unmeasured", {}, {"at_vents": vents(rh_pct=100)}),
        ("regulation_enforced", {"crediting_periods": [crediting(START, "2030-12-31", 60)]}, {}),
        ("default_ef_tco2_mwh", GRID, GRID | {"electricity": {"ef_tco2_mwh": 0}}),
        ("default_losses_pct", GRID, GRID | {"electricity": {"losses_pct": 0}}),
        (
            "default_fuel_factors",
            {"more": DIESEL},
            {"more": DIESEL, "fuels": {"diesel": {"ncv_mj_kg": 43.0, "ef_tco2_tj": 74.1}}},
        ),
        (
            "electricity_gap",
            {"more": JANUARY, "electricity": {}},
            {"more": [*JANUARY, electricity("2025-01-31", "2025-03-31", 60 * 300)]},
        ),
    ],
)
def test_a_loss_is_what_mending_its_cause_wins(code, flawed, mended):
    won = calculate(**mended).reductions_tco2e - calculate(**flawed).reductions_tco2e

    assert by_code(advise(**flawed).losses)[code].lost_tco2e == approx(won)


def test_a_flawless_site_loses_only_to_the_methods_own_factors():
    advice = advise(at_vents=vents(rh_pct=0))

    assert {loss.code: loss.lost_tco2e for loss in advice.losses} == approx(
        {
            "model_correction": calculate().baseline_tco2e / 9,
            "default_n2o": 265 * 0.5 * 90 / 365,
            "surface_factor": emitted(0, SURFACE_T_S) * 0.37 / 1.37,
        }
    )
    assert [action.message for action in advice.actions] == [
        "Measure N₂O (n2o_option 1 or 2): at most +130 tCO2e a year"
    ]


def test_twenty_more_points_like_the_others_win_about_what_was_expected():
    action = by_code(advise(at_surface=fluxes(SCATTERED)).actions)["surface_bound"]

    before, after = (calculate(at_surface=fluxes([0.02, 0.08] * pairs)) for pairs in (7, 17))

    assert action.gain_tco2e == approx(after.reductions_tco2e - before.reductions_tco2e, rel=0.05)
    assert action.gain_tco2e_year == approx(action.gain_tco2e * 365 / 90)
    assert action.message == "Measure 20 more points in zone A: about +22 tCO2e a year"


def test_ten_more_wells_win_the_whole_bound_if_they_are_the_last():
    advice = advise(**sampled([0.01, 0.03] * 15))

    assert by_code(advice.actions)["vent_bound"].gain_tco2e == by_code(advice.losses)["vent_bound"].lost_tco2e


def test_an_incomplete_quarter_is_priced_by_its_neighbour_and_wins_once():
    whole, lacking = ({"at_vents": readings, "at_surface": []} for readings in (quarters(), quarters()[:-14]))

    advice = advise(FIRST_YEAR, **lacking)

    won = calculate(FIRST_YEAR, **whole).reductions_tco2e - advice.reductions_tco2e
    first = advice.actions[0]
    assert (first.place.quarter, first.gain_tco2e, first.gain_tco2e_year) == ("2025-Q4", approx(won), None)
    assert (first.is_ceiling, advice.blocking) == (False, ["quarter_incomplete"])


def test_with_no_complete_quarter_to_go_by_the_price_is_a_ceiling():
    assert by_code(advise(at_surface=[]).actions)["quarter_incomplete"].is_ceiling


def test_losses_and_actions_are_ranked_and_called_expectations():
    advice = engine.advise(case("aeration-gaps"), days("2023-07-01", "2025-06-30"))

    lost = [loss.lost_tco2e for loss in advice.losses]
    ranks = [(action.is_ceiling, -action.gain_tco2e) for action in advice.actions]
    assert (lost, ranks) == (sorted(lost, reverse=True), sorted(ranks))
    lapsed = {loss.place.instrument for loss in advice.losses if loss.code == "calibration_lapsed"}
    assert lapsed == {"ANEMO-1", "GAS-1", "FID-1"}
    assert "expectations" in advice.caveat
