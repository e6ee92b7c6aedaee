from math import exp

import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0025.plant import (
    FIRST_YEAR_TCH4_T,
    GWP_CH4,
    START,
    YEAR_TWO,
    calculate,
    delivery,
    sorting,
    sortings,
    timed,
)
from tests.calculation.shorthand import blocking, found

A_THOUSAND_TONNES = [delivery("2025-03-01"), *sortings()]
ITS_BASELINE = 1_000 * FIRST_YEAR_TCH4_T * GWP_CH4
T_3 = 3.182446305


def test_waste_avoids_methane_in_its_own_year_and_less_in_the_next():
    assert calculate(A_THOUSAND_TONNES).baseline_tco2e == approx(ITS_BASELINE)
    assert calculate(A_THOUSAND_TONNES, YEAR_TWO).baseline_tco2e == approx(ITS_BASELINE * exp(-0.231))


def test_this_years_waste_enters_on_its_day_and_earlier_waste_by_days():
    assert calculate(A_THOUSAND_TONNES, ("2025-03-01", "2025-03-01")).baseline_tco2e == approx(ITS_BASELINE)
    assert calculate(A_THOUSAND_TONNES, ("2025-03-02", "2025-12-31")).baseline_tco2e == 0
    ten_days = calculate(A_THOUSAND_TONNES, ("2026-05-01", "2026-05-10"))
    assert ten_days.baseline_tco2e == approx(ITS_BASELINE * exp(-0.231) * 10 / 365)


def test_a_delivery_belongs_to_its_day_at_the_site():
    late = delivery("2025-03-01") | {"taken_at": "2025-03-01T19:00:00Z"}

    assert calculate([late, *sortings()], ("2025-03-02", "2025-03-02")).baseline_tco2e == approx(ITS_BASELINE)


def test_waste_delivered_before_the_start_earns_nothing():
    assert calculate([delivery("2024-12-31"), *sortings(2024), *sortings()]).baseline_tco2e == 0


def test_gross_and_tare_give_the_net_weight():
    weighed = timed("delivery", "2025-03-01", gross_t=1_400, tare_t=400)

    assert calculate([weighed, *sortings()]).baseline_tco2e == approx(ITS_BASELINE)


@pytest.mark.parametrize(
    ("parameters", "ratio"),
    [
        ({"lignin_included": True}, 0.5 / 0.77),
        ({"site_type": "unmanaged_deep"}, 2),
        ({"site_type": "managed_anaerobic"}, 2.5),
        ({"methane_fraction": 0.6}, 1.2),
        ({"k": {"food": 0.4}, "k_source": "A study"}, (1 - exp(-0.4)) / (1 - exp(-0.231))),
        ({"phi": 0.5, "docf": 0.1, "doc": {"food": 0.9}, "adjustment_factor": 0.5}, 1),
    ],
)
def test_parameters_scale_the_baseline_but_the_estimates_own_do_not(parameters, ratio):
    assert calculate(A_THOUSAND_TONNES, parameters=parameters).baseline_tco2e == approx(ITS_BASELINE * ratio)


def test_a_local_decay_rate_without_its_source_is_flagged():
    assert found(calculate(A_THOUSAND_TONNES, parameters={"k": {"food": 0.4}}), "k_undocumented")


def test_each_sample_weighs_the_same_in_the_mean_whatever_its_size():
    heavy = sorting("2025-12-01") | {"food_kg": 6_400, "inert_kg": 3_600}

    result = calculate([*A_THOUSAND_TONNES, heavy])

    assert result.baseline_tco2e == approx(ITS_BASELINE * (4 * 60 + 64) / 5 / 60)
    assert not found(result, "composition_precision")


@pytest.mark.parametrize(
    ("food_kg", "counted_kg"),
    [
        ((58, 60, 62), 60 - 4.302652730 * 2 / 3**0.5),
        ((50, 50, 70, 70), 60 - T_3 * (400 / 3) ** 0.5 / 2),
        ((1, 99), 0),
        ((60,), 0),
    ],
    ids=["under four samples", "too wide", "never below zero", "one sample"],
)
def test_a_weak_composition_takes_its_lower_bound(food_kg, counted_kg):
    result = calculate([delivery("2025-03-01"), *sortings(food_kg=food_kg)])

    assert result.baseline_tco2e == approx(ITS_BASELINE * counted_kg / 60)
    assert found(result, "composition_precision")


def test_an_earlier_years_weak_data_bears_on_later_periods():
    weak = [delivery("2025-03-01", instrument="LAPSED"), *sortings(food_kg=(58, 62)), *sortings(2026)]

    result = calculate(weak, YEAR_TWO)

    assert [finding.place.project_year for finding in found(result, "composition_precision")] == [1]
    assert found(result, "calibration_lapsed")


def test_a_lapse_later_in_the_year_does_not_bear_on_the_period():
    readings = [*A_THOUSAND_TONNES, delivery("2025-09-01", instrument="LAPSED")]

    assert not found(calculate(readings, ("2025-01-01", "2025-06-30")), "calibration_lapsed")


def test_waste_that_was_never_sorted_blocks_the_credits():
    assert blocking(calculate([delivery("2025-03-01")])) == {"composition_unknown"}


@pytest.mark.parametrize(
    ("ch4_pct", "bound", "fraction"),
    [
        ((54, 58), False, 0.56),
        ((54, 58), True, 0.52),
        ((48, 58, 60), True, 0.48),
        ((54, 54, 58, 58), True, 0.56 - T_3 * (0.0016 / 3) ** 0.5 / 2),
        ((), True, 0.52),
    ],
)
def test_the_methane_fraction_follows_the_years_measurements(ch4_pct, bound, fraction):
    measured = [timed("methane", "2025-11-01", ch4_pct=value) for value in ch4_pct]
    parameters = {"methane_fraction": 0.52, "methane_fraction_bound": bound}

    result = calculate([*A_THOUSAND_TONNES, *measured], ("2025-01-01", "2025-03-31"), parameters=parameters)

    assert result.baseline_tco2e == approx(ITS_BASELINE * fraction / 0.5)


def test_each_crediting_period_takes_off_its_own_regulated_methane():
    periods = [
        {"from": START, "to": "2025-05-14", "adjustment_factor": 0.25},
        {"from": "2025-05-15", "to": "2031-12-31", "md_reg_tch4_year": 365},
    ]

    result = calculate(A_THOUSAND_TONNES, ("2025-01-01", "2025-05-24"), crediting_periods=periods)

    assert result.baseline_tco2e == approx(ITS_BASELINE * 0.75 - 10 * GWP_CH4)
    assert result.creditable_tco2e == 0
