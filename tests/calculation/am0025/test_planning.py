from collections import Counter

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_calculation.accounting.periods import quarter_name
from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0025.plant import YEAR_ONE, YEAR_TWO, calculate, delivery, dossier, oxygen, sortings
from tests.calculation.shorthand import days, found

WINDROWS = {"windrows": ["A", "B", "C", "D", "E"]}


def draw(kind, period=YEAR_ONE, seed=1, **project):
    return engine.draw_plan(dossier([], **project).project, kind, days(*period), seed)


def advise(readings, period=YEAR_ONE):
    return engine.advise(dossier(readings), days(*period))


def gain(before, after):
    return calculate(after).reductions_tco2e - calculate(before).reductions_tco2e


def test_a_years_oxygen_plan_is_enough_for_the_share_that_the_project_expects():
    expects = {"years": 1, "region": "Eastern Asia", "compost_yield": 0.3, "anaerobic_share": 0.25}
    planned = sum(stop.needs[0].count for stop in draw("oxygen", estimate=expects).stops)

    assert not found(calculate(oxygen(samples=planned, low=planned // 4)), "oxygen_precision")
    assert planned < 1.2 * 1.96**2 * 0.75 / (0.2**2 * 0.25)


def test_a_weeks_oxygen_samples_are_dealt_evenly_from_a_windrow_that_the_seed_draws():
    plans = [draw("oxygen", ("2025-01-01", "2025-01-07"), seed, parameters=WINDROWS) for seed in range(30)]

    counts = {tuple(stop.needs[0].count for stop in plan.stops) for plan in plans}
    assert {tuple(sorted(deal)) for deal in counts} == {(3, 3, 3, 4, 4)}
    assert len(counts) == 5


@pytest.mark.parametrize("seed", range(5))
def test_a_sorting_plan_has_its_samples_in_every_quarter(seed):
    plan = draw("sorting", ("2025-01-01", "2025-07-01"), seed)

    assert Counter(quarter_name(stop.due_at) for stop in plan.stops) == {
        "2025-Q1": 3,
        "2025-Q2": 3,
        "2025-Q3": 1,
    }
    assert len({stop.name for stop in plan.stops}) == 7
    assert plan == draw("sorting", ("2025-01-01", "2025-07-01"), seed) != draw("sorting", seed=seed + 1)


@pytest.mark.parametrize("kind", ["oxygen", "sorting"])
def test_a_round_of_over_a_year_is_refused(kind):
    with pytest.raises(BadInputError, match="366 days at most"):
        draw(kind, ("2025-01-01", "2026-01-02"))


def test_the_grid_shows_quarters_that_lack_sorting_or_oxygen_samples():
    until_june = [sample for sample in oxygen() if sample["taken_at"] < "2025-06-22"]

    result = calculate([*sortings()[:3], *until_june])

    lacking = {(cell.quarter[-2:], cell.subject): cell.need - cell.have for cell in result.coverage}
    assert {place: count for place, count in lacking.items() if count} == {
        ("Q4", "sorting samples"): 1,
        ("Q2", "days with oxygen samples"): 2,
        ("Q3", "days with oxygen samples"): 92,
        ("Q4", "days with oxygen samples"): 92,
    }
    assert found(result, "sorting_missed")[0].place.quarter == "2025-Q4"


def test_more_oxygen_samples_win_what_the_advice_expects():
    waste = [delivery("2025-03-01"), *sortings()]
    few, twice = ([*waste, *oxygen(samples=104 * n, low=13 * n)] for n in (1, 2))

    [action] = [action for action in advise(few).actions if action.code == "oxygen_precision"]

    assert action.title == "Take 104 more oxygen samples a year than in project year 1"
    assert action.gain_tco2e == approx(gain(few, twice))


@pytest.mark.parametrize("code", ["oxygen_precision", "composition_precision"])
def test_a_years_own_action_is_not_spread_over_the_years_before_it(code):
    readings = [delivery("2026-03-01"), *sortings(2026, (50, 50, 70, 70)), *oxygen(2026, samples=104, low=13)]

    [alone], [longer] = (
        [action for action in advise(readings, period).actions if action.code == code]
        for period in (YEAR_TWO, ("2025-01-01", "2026-12-31"))
    )

    assert longer.gain_tco2e_year == approx(alone.gain_tco2e_year) == alone.gain_tco2e


def test_each_loss_is_what_mending_its_cause_would_win():
    def plant(instrument="LAPSED", food_kg=(50, 50, 70, 70)):
        return [delivery("2025-03-01", instrument=instrument), *sortings(food_kg=food_kg), *oxygen(low=104)]

    lost = {loss.code: loss.lost_tco2e for loss in advise(plant()).losses}

    assert lost["calibration_lapsed"] == approx(gain(plant(), plant(instrument="GOOD")))
    assert lost["composition_precision"] == approx(gain(plant(), plant(food_kg=[60] * 4)))
    assert found(calculate(plant()), "composition_precision")[0].effect_tco2e == lost["composition_precision"]


def test_an_oxygen_gap_costs_the_reductions_of_its_days():
    waste = [delivery("2025-09-01"), *sortings()]
    spring = [sample | {"taken_at": "2025-03-01T10:00:00"} for sample in oxygen(low=104)]

    [gap] = found(calculate([*waste, *spring]), "oxygen_gap")

    assert gap.effect_tco2e == approx(gain([*waste, *spring], [*waste, *oxygen(low=104)]))
