from datetime import datetime, timedelta
from itertools import pairwise
from uuid import UUID

import pytest
from pytest import approx  # noqa: PT013

from fluxledger_calculation import engine
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0025.plant import PROJECT, YEAR_ONE, YEAR_TWO, timed
from tests.calculation.shorthand import blocking, days, found

GAS_PLANT = {key: PROJECT[key] for key in ("id", "name", "timezone", "start", "instruments")}
GAS_PLANT["methodology"] = "EB48-13"
T_3 = 3.182446305
#: 1 February, 3 May, 2 August and 1 November, each at 10:00.
QUARTERLY = {"first_at": "2025-02-01T10:00:00", "step_hours": 91 * 24}


def samples(*ch4_pct, **values):
    taken = ("2025-02-01", "2025-05-03", "2025-08-02", "2025-11-01", "2025-12-01")
    return [
        timed("methane", day, ch4_pct=value, **values) for day, value in zip(taken, ch4_pct, strict=False)
    ]


def dossier(readings=(), excluded=(), rounds=(), **project):
    numbered = [{"id": UUID(int=n), **reading} for n, reading in enumerate([*readings, *excluded])]
    change = {"position": 9, "author": "Manager 1", "at": "2026-01-01T00:00:00Z", "reason": "Looks odd"}
    amendments = [change | {"action": "excluded", "before": reading} for reading in numbered[len(readings) :]]
    return Dossier.model_validate(
        {
            "project": GAS_PLANT | project,
            "readings": numbered[: len(readings)],
            "amendments": amendments,
            "rounds": rounds,
        }
    )


def calculate(readings, period=YEAR_ONE, **rest):
    return engine.calculate(dossier(readings, **rest), days(*period))


def test_a_year_takes_the_lower_bound_of_all_its_samples_whatever_the_period():
    [year] = calculate(samples(48, 48, 52, 52), ("2025-01-01", "2025-01-02")).years

    assert (year.year, year.samples, year.mean) == (1, 4, approx(0.5))
    assert year.lower_bound == approx(0.5 - T_3 * (0.0016 / 3) ** 0.5 / 2)


def test_a_year_with_under_four_samples_has_no_bound_and_blocks():
    result = calculate(samples(48, 50, 52), ("2025-12-31", "2026-01-01"))

    assert [(year.samples, year.mean, year.lower_bound) for year in result.years] == [
        (3, approx(0.5), None),
        (0, None, None),
    ]
    assert blocking(result) == {"too_few_samples"}


def test_a_lapsed_analyser_lowers_its_values():
    result = calculate(samples(50, 50, 50, 50, instrument="LAPSED"))

    assert result.years[0].lower_bound == approx(0.49)
    assert found(result, "calibration_lapsed")


@pytest.mark.parametrize("odd_pct", [20, 51, 80])
def test_excluding_a_sample_never_raises_the_bound(odd_pct):
    *usual, odd = samples(48, 49, 52, 52, odd_pct)
    bounds = [calculate(readings).years[0].lower_bound for readings in (usual, [*usual, odd])]

    result = calculate(usual, excluded=[odd])

    assert result.years[0].lower_bound == min(bounds)
    assert found(result, "sample_excluded")


def test_an_excluded_sample_does_not_make_up_the_four():
    *kept, excluded = samples(48, 48, 52, 52)

    assert blocking(calculate(kept, excluded=[excluded])) == {"too_few_samples"}


def test_a_corrected_sample_counts_as_corrected():
    excluded = dossier(samples(50, 50, 50, 50), excluded=samples(5))
    [amendment] = excluded.amendments
    corrected = amendment.model_copy(update={"action": "corrected", "replaced_by": UUID(int=0)})

    result = engine.calculate(excluded.model_copy(update={"amendments": [corrected]}), days(*YEAR_ONE))

    assert result.years[0].lower_bound == approx(0.5)


def test_without_a_schedule_the_check_is_skipped():
    [finding] = calculate(samples(50, 50, 50, 50)).findings

    assert (finding.code, finding.severity) == ("no_schedule", "info")


def test_one_years_schedule_does_not_pass_for_the_next_years():
    alone = calculate([], YEAR_TWO, schedules=[QUARTERLY])
    both = calculate([], ("2025-01-01", "2026-12-31"), schedules=[QUARTERLY])

    assert alone == calculate([], YEAR_TWO)
    assert [finding.place.project_year for finding in found(both, "no_schedule")] == [2]
    assert len(found(both, "sample_missed")) == 4


@pytest.mark.parametrize(
    ("taken_at", "missed"), [("2025-05-04T10:00:00", []), ("2025-05-04T10:01:00", ["2025-Q2"])]
)
def test_a_sample_beyond_its_leeway_is_missed_but_still_counts(taken_at, missed):
    readings = samples(50, 50, 50, 50)
    readings[1]["taken_at"] = taken_at

    result = calculate(readings, schedules=[QUARTERLY])

    assert [finding.place.quarter for finding in found(result, "sample_missed")] == missed
    assert [cell.quarter for cell in result.coverage if cell.have < cell.need] == missed
    assert result.years[0].samples == 4


def test_only_the_periods_own_missed_samples_are_listed():
    result = calculate(samples(50), ("2025-01-01", "2025-06-30"), schedules=[QUARTERLY])

    assert [finding.place.quarter for finding in found(result, "sample_missed")] == ["2025-Q2"]


def test_one_measurement_keeps_only_one_scheduled_sample():
    twice_a_day = {"first_at": "2025-02-01T04:00:00", "step_hours": 12}

    result = calculate(samples(50), ("2025-02-01", "2025-02-01"), schedules=[twice_a_day])

    assert [(cell.have, cell.need) for cell in result.coverage] == [(1, 2)]


class TestPlan:
    def draw(self, seed, period=YEAR_ONE, **project):
        return engine.draw_plan(dossier(**project).project, "methane", days(*period), seed)

    @pytest.mark.parametrize("seed", range(5))
    def test_it_steps_evenly_through_the_year_from_a_random_hour(self, seed):
        times = [stop.due_at for stop in self.draw(seed).stops]

        assert len(times) == 12
        assert {later - earlier for earlier, later in pairwise(times)} == {timedelta(hours=730)}
        assert timedelta(0) <= times[0] - datetime(2025, 1, 1) < timedelta(hours=730)

    def test_the_seed_alone_decides_it(self):
        assert self.draw(1) == self.draw(1)
        assert len({self.draw(seed).stops[0].due_at for seed in range(20)}) > 15

    def test_a_single_day_still_gets_a_sample(self):
        assert len(self.draw(1, ("2025-03-01", "2025-03-01")).stops) == 1

    def test_more_than_a_year_is_refused(self):
        with pytest.raises(BadInputError, match="one for each project year"):
            self.draw(1, ("2025-01-01", "2026-06-30"))

    def test_a_rounds_schedule_is_checked(self):
        plan = self.draw(3)
        round_ = {"id": UUID(int=99), "kind": "methane", "period": days(*YEAR_ONE), "seed": 3, "plan": plan}
        readings = [samples(50)[0] | {"taken_at": stop.due_at} for stop in plan.stops[1:]]

        finding, note = calculate(readings, rounds=[round_]).findings

        assert (finding.code, note.code) == ("sample_missed", "plan_undated")
        assert plan.stops[0].name in finding.message
