import json
from datetime import date
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from tests.calculation.am0025.plant import (
    START,
    calculate,
    delivery,
    dossier,
    oxygen,
    sorting,
    sortings,
    timed,
)
from tests.calculation.cases import of_days
from tests.support.reports import case

CASES = ("compost", "compost-gaps", "compost-one-percent")
TOTALS = ("baseline_tco2e", "project_tco2e", "leakage_tco2e", "reductions_tco2e")


@settings(max_examples=20)
@given(
    st.sampled_from(CASES), st.lists(st.integers(0, 1_090), min_size=3, max_size=3, unique=True).map(sorted)
)
def test_adjacent_periods_add_up(name, offsets):
    first, cut, last = offsets

    whole, one, two = (of_days(case(name), *ends) for ends in ((first, last), (first, cut), (cut + 1, last)))

    for total in TOTALS:
        assert getattr(one, total) + getattr(two, total) == approx(getattr(whole, total), abs=1e-7)


@pytest.mark.parametrize("name", CASES)
def test_the_order_of_the_readings_changes_nothing(name):
    backwards = case(name).model_copy(update={"readings": case(name).readings[::-1]})

    assert of_days(backwards, 100, 700, trace=True) == of_days(case(name), 100, 700, trace=True)


def test_the_trace_leads_from_the_total_to_every_reading():
    plant = case("compost")
    result = of_days(plant, 0, 1_095, trace=True)
    figures = {figure.id: figure for figure in result.trace.figures}

    @cache
    def behind(figure_id):
        parents = (parent for ids in figures[figure_id].parents.values() for parent in ids)
        return frozenset(figures[figure_id].readings).union(*map(behind, parents))

    root = result.trace.roots["reductions_tco2e"]
    assert figures[root].value == result.reductions_tco2e
    assert behind(root) == {reading.id for reading in plant.readings}


_days = st.dates(START, date(2026, 12, 31))
_extreme = st.sampled_from([0, 5e-324, 1e-9, 1, 1e7])
_readings = st.one_of(
    st.builds(delivery, _days, _extreme),
    st.builds(sorting, _days, st.sampled_from([0, 5e-324, 50, 100])),
    st.builds(timed, st.just("oxygen"), _days, windrow=st.just("W1"), o2_pct=st.sampled_from([0, 25])),
    st.builds(timed, st.just("methane"), _days, ch4_pct=st.sampled_from([0, 100])),
    st.builds(timed, st.just("compost"), _days, tonnes=_extreme),
)


@settings(max_examples=25)
@given(st.lists(_readings, max_size=20), st.booleans(), st.sampled_from([0, 1e-300, 10]))
def test_no_result_or_estimate_holds_nan_or_infinity(readings, option, rate):
    parameters = {"fixed_one_percent": option, "methane_fraction_bound": option, "k": {"food": rate}}
    plan = {"years": 2, "composition_pct": {"food": 100 * option}, "compost_yield": 0, "anaerobic_share": 1}
    plant = dossier(readings, parameters=parameters, estimate=plan, waste=[{"year": 2025, "tonnes": 1e12}])

    for outcome in (of_days(plant, 300, 400, trace=True), engine.estimate(plant.project)):
        assert json.dumps(outcome.model_dump(), default=str, allow_nan=False)


class TestLapsedCertificates:
    """A lapse moves each value to the side that earns less. In four corners, the rules still reward that."""

    @settings(max_examples=20)
    @given(st.sampled_from(["delivery", "compost", "methane"]), st.sets(st.integers(0, 11), min_size=1))
    def test_a_lapse_on_weights_or_on_a_mean_methane_fraction_lowers_the_result(self, kind, lapsed):
        value = {"ch4_pct": 50} if kind == "methane" else {"tonnes": 500}
        rest = [delivery("2025-03-01"), *sortings(), *oxygen(samples=104, low=10)]

        def reductions(months):
            readings = [
                timed(
                    kind,
                    date(2025, month + 1, 9),
                    instrument="LAPSED" if month in months else "GOOD",
                    **value,
                )
                for month in range(12)
            ]
            return calculate([*rest, *readings]).reductions_tco2e

        assert reductions(lapsed) < reductions(())

    def gain(self, readings_with, period=("2025-01-01", "2025-12-31"), **project):
        lapsed, good = (calculate(readings_with(name), period, **project) for name in ("LAPSED", "GOOD"))
        return lapsed.reductions_tco2e - good.reductions_tco2e

    def test_but_less_waste_is_a_smaller_loss_where_each_tonne_loses(self):
        regulated = [{"from": START, "to": "2031-12-31", "adjustment_factor": 0.1}]

        def unsampled(name):
            return [delivery("2025-03-01", instrument=name), *sortings()]

        assert self.gain(unsampled, crediting_periods=regulated) > 0

    def test_but_one_more_low_oxygen_sample_can_reach_the_precision_and_escape_wilsons_bound(self):
        def on_the_edge(name):
            edge = timed("oxygen", "2025-03-01", windrow="W1", o2_pct=10, instrument=name)
            return [delivery("2025-03-01"), *sortings(), *oxygen(samples=519, low=81), edge]

        assert self.gain(on_the_edge) > 0

    def test_but_lowering_the_highest_methane_value_can_narrow_its_bound(self):
        def scattered(name):
            usual = [timed("methane", "2025-02-01", ch4_pct=50)] * 3
            high = timed("methane", "2025-06-01", ch4_pct=60, instrument=name)
            return [delivery("2025-03-01"), *sortings(), *oxygen(), *usual, high]

        assert self.gain(scattered, parameters={"methane_fraction_bound": True}) > 0

    def test_but_failing_the_one_per_cent_test_can_beat_passing_it(self):
        def just_passing(name):
            compost = timed("compost", "2025-06-01", tonnes=22.3, instrument=name)
            return [delivery("2025-03-01"), *sortings(), *oxygen(), *oxygen(2026), compost]

        later = ("2026-01-01", "2026-12-31")
        assert self.gain(just_passing, later, parameters={"fixed_one_percent": True}) > 0


def test_the_floor_of_the_fixed_one_per_cent_is_the_one_rule_that_depends_on_the_cut():
    regulated = [{"from": START, "to": "2031-12-31", "md_reg_tch4_year": 0.9}]
    readings = [
        delivery("2025-03-01"),
        *sortings(),
        *oxygen(samples=1_040),
        delivery("2031-01-20"),
        *sortings(2031),
    ]
    project = {"crediting_periods": regulated, "parameters": {"fixed_one_percent": True}}

    whole, idle, busy = (
        calculate(readings, (f"2031-01-{first}", f"2031-01-{last}"), **project)
        for first, last in (("01", "31"), ("01", "15"), ("16", "31"))
    )

    assert idle.baseline_tco2e < 0
    assert idle.project_tco2e + busy.project_tco2e - whole.project_tco2e == approx(
        -0.01 * idle.baseline_tco2e
    )
