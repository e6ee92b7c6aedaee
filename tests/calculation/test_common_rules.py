"""Time, warming potentials, calibration, energy and credits, seen through a small landfill."""

from math import exp

import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0093.site import (
    CH4_T_M3,
    DAY,
    FIRST_YEAR,
    START,
    SURFACE_T_S,
    WELL_T_S,
    YEAR_ONE_TCO2E,
    box,
    calculate,
    ch4,
    chamber,
    crediting,
    electricity,
    emitted,
    fluxes,
    fuel,
    quarters,
    starting,
    vents,
)
from tests.calculation.shorthand import codes, found


class TestTime:
    def test_a_period_is_cut_at_quarters_project_years_and_crediting_periods(self):
        periods = [crediting("2024-02-29", "2025-01-14"), crediting("2025-01-15", "2030-12-31")]

        result = calculate(
            ("2024-12-01", "2025-04-02"), **starting("2024-02-29") | {"crediting_periods": periods}
        )

        assert [(str(one.period.first_day), one.project_year) for one in result.slices] == [
            ("2024-12-01", 1),
            ("2025-01-01", 1),
            ("2025-01-15", 1),
            ("2025-02-28", 2),
            ("2025-04-01", 2),
        ]

    def test_a_leap_years_baseline_is_shared_among_366_days(self):
        result = calculate(("2028-02-29", "2028-02-29"))

        assert result.baseline_tco2e == approx(YEAR_ONE_TCO2E * exp(-0.3) / 366)

    @pytest.mark.parametrize(
        ("taken_at", "counts"),
        [
            ("2025-03-31T23:59:59", True),
            ("2025-03-31T20:59:59Z", True),
            ("2025-03-31T21:00:00Z", False),
            ("2025-04-01T03:00:00+08:00", True),
        ],
    )
    def test_a_reading_belongs_to_its_day_at_the_site_three_hours_east(self, taken_at, counts):
        result = calculate(at_surface=fluxes(taken_at=taken_at))

        assert ch4(result) == approx(emitted(surface_t_s=SURFACE_T_S * counts))

    def test_a_slice_uses_its_quarters_readings_from_outside_the_period(self):
        result = calculate(("2025-01-01", "2025-01-09"))

        assert (ch4(result), result.withheld_tco2e) == (approx(emitted() / 10), 0)

    def test_findings_of_other_quarters_are_not_listed(self):
        later = vents(["W1"], "2025-05-10", gas_instrument="LAPSED")[:2]

        assert calculate(more=later).findings == calculate().findings


@pytest.mark.parametrize(
    ("year", "pinned", "of_ch4", "of_n2o", "warns"),
    [
        (2012, None, 21, 310, False),
        (2013, None, 25, 298, False),
        (2020, None, 25, 298, False),
        (2021, None, 28, 265, False),
        (2021, "AR5", 28, 265, False),
        (2021, "AR6", 27, 273, True),
    ],
)
def test_warming_potentials_follow_the_calendar_year_unless_pinned(year, pinned, of_ch4, of_n2o, warns):
    result = calculate((f"{year}-01-01", f"{year}-12-31"), gwp=pinned, **starting(f"{year}-01-01"))

    assert result.baseline_tco2e == approx(YEAR_ONE_TCO2E / 28 * of_ch4)
    assert result.project_by_source["n2o"] == approx(0.5 * of_n2o)
    assert ("gwp_pinned" in codes(result, "warning")) == warns


class TestCalibration:
    @pytest.mark.parametrize(
        ("instruments", "factor", "code"),
        [
            ({"flow_instrument": "LAPSED"}, 1.05, "calibration_lapsed"),
            ({"flow_instrument": "LAPSED", "gas_instrument": "LAPSED"}, 1.05**2, "calibration_lapsed"),
            ({"gas_instrument": None}, 1.1, "instrument_unknown"),
            ({"gas_instrument": "BORROWED"}, 1.1, "instrument_unknown"),
        ],
    )
    def test_each_value_is_raised_by_its_instruments_error_or_the_largest(self, instruments, factor, code):
        result = calculate(at_vents=vents(**instruments))

        assert ch4(result) == approx(emitted(4 * WELL_T_S * factor))
        (finding,) = found(result, code)
        assert (finding.severity, len(finding.readings)) == ("warning", 24)
        assert finding.effect_tco2e == approx(ch4(result) - emitted())

    @pytest.mark.parametrize(
        ("first", "last", "factor"),
        [(DAY, DAY, 1), ("2025-01-01", "2025-02-09", 1.05), ("2025-02-11", "2025-12-31", 1.05)],
    )
    def test_a_certificate_covers_both_its_ends(self, first, last, factor):
        dated = {"id": "DATED", "max_error_pct": 5, "calibrations": [{"from": first, "to": last}]}
        exact = {"id": "GOOD", "max_error_pct": 0}

        result = calculate(at_vents=vents(gas_instrument="DATED"), instruments=[dated, exact])

        assert ch4(result) == approx(emitted(4 * WELL_T_S * factor))

    @pytest.mark.parametrize(
        ("readings", "mg_m2_s"),
        [
            (fluxes(gas_instrument="LAPSED", flow_instrument="COARSE"), 0.05 * 1.05),
            ([chamber(n, gas_instrument="LAPSED") for n in range(14)], 100 * CH4_T_M3 * 1.05),
            (
                [box(n, gas_instrument="LAPSED", flow_instrument="COARSE") for n in range(14)],
                50 * CH4_T_M3 * 1.05 * 1.1,
            ),
        ],
    )
    def test_only_a_flux_box_has_a_flow_instrument_at_the_surface(self, readings, mg_m2_s):
        assert ch4(calculate(at_surface=readings)) == approx(emitted(surface_t_s=mg_m2_s * 1e-9 * 2_500))

    def test_with_no_instruments_listed_values_stand_as_a_deviation(self):
        owned_up = [{"code": "instrument_unknown", "reason": "The certificates were lost."}]

        result, recorded = calculate(instruments=[]), calculate(instruments=[], deviations=owned_up)

        assert (ch4(result), codes(result, "blocking")) == (approx(emitted()), {"instrument_unknown"})
        assert recorded.creditable_tco2e == calculate().creditable_tco2e


class TestEnergy:
    @pytest.mark.parametrize(
        ("own", "tco2e_mwh"), [({}, 1.3 * 1.2), ({"ef_tco2_mwh": 0.5, "losses_pct": 0}, 0.5)]
    )
    def test_an_electricity_record_is_spread_evenly_over_its_days(self, own, tco2e_mwh):
        records = [
            electricity("2024-12-22", "2025-01-10", 2_000),
            electricity("2025-01-11", "2025-03-31", 80),
        ]

        result = calculate(more=records, electricity=own)

        assert result.project_by_source["electricity"] == approx(1.08 * tco2e_mwh)
        assert not found(result, "electricity_gap")

    @pytest.mark.parametrize(("source", "kwh"), [("grid", 31 + 59 * 50), ("none", 31)])
    def test_an_uncovered_day_takes_the_highest_daily_use_of_any_record(self, source, kwh):
        records = [electricity(START, "2025-01-31", 31), electricity("2027-06-01", "2027-06-02", 100)]

        result = calculate(more=records, electricity={"source": source})

        assert result.project_by_source["electricity"] == approx(kwh / 1_000 * 1.3 * 1.2)
        assert codes(result, "blocking") == ({"electricity_gap"} if source == "grid" else set())

    @pytest.mark.parametrize(
        ("name", "own", "factors"),
        [
            ("diesel", {}, 0.84 * 43.3 * 74.8),
            ("gasoline", {}, 0.74 * 44.8 * 73.0),
            ("lpg", {}, 0.54 * 52.2 * 65.6),
            ("natural_gas", {}, 0.7 * 50.4 * 58.3),
            ("residual_fuel_oil", {}, 0.94 * 41.7 * 78.8),
            ("kerosene", {}, 0.8 * 45.2 * 73.7),
            ("diesel", {"ncv_mj_kg": 42}, 0.84 * 42 * 74.8),
            ("blend", {"density_kg_l": 0.9, "ncv_mj_kg": 40, "ef_tco2_tj": 60}, 0.9 * 40 * 60),
        ],
    )
    def test_fuel_counts_on_its_date_with_the_projects_factors_or_the_upper_defaults(
        self, name, own, factors
    ):
        result = calculate(
            more=[fuel("2025-03-31", 500, name), fuel("2025-04-01", 9, name)], fuels={name: own}
        )

        assert result.project_by_source["fuel"] == approx(500 * factors * 1e-6)
        assert not found(result, "no_records")


class TestCredits:
    """The usual site gains 2.0727 t a day in 2025: 186.54 t in the first quarter, 188.62 t in the second."""

    SITE = {"at_vents": quarters((2025, 2026, 2027)), "at_surface": []}

    @pytest.mark.parametrize(
        ("credited", "deficit", "credits"),
        [(None, 0, 188), (186, 0, 188), (200, 13.46, 175), (900, 713.46, 0)],
    )
    def test_what_was_credited_beyond_the_data_is_repaid_first(self, credited, deficit, credits):
        result = calculate(("2025-04-01", "2025-06-30"), credited_before_tco2e=credited, **self.SITE)

        assert (result.deficit_tco2e, result.creditable_tco2e) == (approx(deficit, abs=0.01), credits)

    def test_an_earlier_loss_is_repaid_though_it_was_credited_with_nothing(self):
        site = self.SITE | {"more": [fuel(DAY, 100_000)]}

        loss = calculate(**site)
        after = calculate(("2025-04-01", "2025-06-30"), credited_before_tco2e=0, **site)

        assert (loss.reductions_tco2e, loss.creditable_tco2e) == (approx(186.54 - 272.06, abs=0.01), 0)
        assert after.creditable_tco2e == 103

    def test_vintages_share_the_credits_and_an_odd_tonne_goes_to_the_year_that_earned_it(self):
        result = calculate(("2025-12-31", "2027-01-01"), **self.SITE)

        assert [one.reductions_tco2e for one in result.vintages] == approx([2.07, 642.41, 1.48], abs=0.01)
        assert [one.creditable_tco2e for one in result.vintages] == [2, 642, 1]

    def test_a_year_that_lost_has_no_credits_and_the_others_bear_its_loss(self):
        result = calculate((START, "2026-12-31"), more=[fuel("2026-06-01", 300_000)], **self.SITE)

        assert result.vintages[1].reductions_tco2e < 0
        assert [one.creditable_tco2e for one in result.vintages] == [int(result.reductions_tco2e), 0]

    def test_the_result_is_set_beside_the_estimate_for_the_same_days(self):
        planned = {
            "estimate": {"years": 2, "composition_pct": {"food": 100}},
            "waste": [{"year": 2024, "tonnes": 25_000}],
        }

        year, quarter = calculate(FIRST_YEAR, **planned), calculate(**planned)

        made_tch4 = 16 / 12 * 0.5 * 25_000 * 0.5 * 0.15 * exp(-0.4) * (1 - exp(-0.4))
        assert year.estimated_reductions_tco2e == approx((0.75 - 0.5) * 0.9 * made_tch4 * 28 - 265 * 0.5)
        assert quarter.estimated_reductions_tco2e == approx(year.estimated_reductions_tco2e * 90 / 365)
        assert calculate().estimated_reductions_tco2e is None
