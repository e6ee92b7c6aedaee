from math import pi, sqrt

import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0093.site import (
    AREA_M2,
    CH4_T_M3,
    FIRST_YEAR,
    N2O_T_M3,
    PIPE_M2,
    QUARTER_TCO2E,
    START,
    WELL_T_S,
    YEAR_ONE_TCO2E,
    ZONE,
    T,
    box,
    calculate,
    ch4,
    chamber,
    crediting,
    emitted,
    flux,
    fluxes,
    fuel,
    grid,
    quarters,
    starting,
    upper,
    vent,
    vents,
    well,
)
from tests.calculation.shorthand import codes, found

DEFAULT_N2O_TCO2E_YEAR = 265 * 0.00002 * 25_000


def names(count):
    return [f"W{n + 1}" for n in range(count)]


def test_the_usual_quarter():
    result = calculate()

    assert ch4(result) == approx(76.44, abs=0.01)
    assert ch4(result) == approx(emitted())
    assert result.reductions_tco2e == approx(QUARTER_TCO2E - emitted() - DEFAULT_N2O_TCO2E_YEAR * 90 / 365)
    assert (result.leakage_tco2e, result.withheld_tco2e, result.creditable_tco2e) == (0, 0, 186)


class TestAWell:
    def flux_t_m2_s(self, *readings, **changes):
        """Of W1, as the result shows it."""
        result = calculate(at_vents=[*vents(names(4)[1:]), *readings], **changes)
        return (ch4(result) - emitted(3 * WELL_T_S)) / emitted(PIPE_M2, 0)

    def test_mean_velocity_and_mean_content_are_multiplied_not_each_pair(self):
        pairs = vent("W1", velocity_m_s=1, ch4_pct=1), vent("W1", velocity_m_s=3, ch4_pct=9)

        assert self.flux_t_m2_s(*pairs) == approx(2 * 0.05 * CH4_T_M3)

    def test_inflow_counts_as_zero_before_the_mean(self):
        breathing = vent("W1", velocity_m_s=-3), vent("W1", velocity_m_s=1)

        assert self.flux_t_m2_s(*breathing) == approx(0.5 * 0.02 * CH4_T_M3)

    def test_each_content_is_at_its_own_temperature_and_pressure(self):
        readings = vent("W1", gas_temp_c=60, pressure_hpa=900), vent("W1", ch4_pct=4)

        thinner = 900 / 1_013.25 * 273.15 / 333.15
        assert self.flux_t_m2_s(*readings) == approx(0.1 * (0.02 * thinner + 0.04) / 2 * CH4_T_M3)

    @pytest.mark.parametrize(
        ("gas_basis", "rh_pct", "vapour_pa"), [("dry", 80, 0.8 * 7_382.4), ("dry", None, 0), ("wet", 80, 0)]
    )
    def test_dry_gas_is_thinned_by_the_water_that_was_measured(self, gas_basis, rh_pct, vapour_pa):
        warm = vent("W1", gas_temp_c=40, rh_pct=rh_pct)

        expected = 0.1 * 0.02 * CH4_T_M3 * 273.15 / 313.15 * (1 - vapour_pa / 101_325)
        assert self.flux_t_m2_s(warm, parameters={"gas_basis": gas_basis}) == approx(
            expected, rel=1e-5, abs=0
        )

    def test_a_well_of_the_baseline_phase_is_neither_counted_nor_missed(self):
        wells = [*grid(4), well("OLD", phase="baseline"), well("OLDER", phase="baseline")]

        result = calculate(wells=wells, more=vents(["OLD"], velocity_m_s=50))

        assert (ch4(result), result.withheld_tco2e) == (approx(emitted()), 0)

    def test_readings_of_the_first_quarter_from_before_the_start_do_not_count(self):
        early = [*vents(day="2025-01-31", velocity_m_s=50), *fluxes([9] * 14, "2025-01-31")]

        result = calculate(("2025-02-01", "2025-03-31"), more=early, **starting("2025-02-01"))

        assert ch4(result) == approx(emitted() * 59 / 90)


class TestASampleOfWells:
    def calculate(self, readings, wells=None, **changes):
        wells = wells or grid(40, columns=8)
        return calculate(wells=wells, at_vents=readings, parameters={"vent_option": 2}, **changes)

    def test_the_mean_is_weighted_by_area_and_its_bound_spread_over_all_wells(self):
        wells = [one | {"diameter_m": 0.1 if n < 15 else 0.2} for n, one in enumerate(grid(40, columns=8))]
        readings = [*vents(names(15), velocity_m_s=0.6), *vents(names(30)[15:], velocity_m_s=0.1)]

        result = self.calculate(readings, wells)

        # The wide pipes have four times the area, so μ is (0.6 + 4 × 0.1) / 5.
        sigma = sqrt(10 / 39) * sqrt((15 * 0.4**2 + 15 * 0.1**2) / 29)
        all_pipes_m2 = 15 * pi * 0.05**2 + 25 * pi * 0.1**2
        vent_t_s = (0.2 + T[30] * sigma / sqrt(30)) * 0.02 * CH4_T_M3 * all_pipes_m2
        assert (ch4(result), result.withheld_tco2e) == (approx(emitted(vent_t_s), rel=1e-5), 0)

    def test_a_sample_of_every_well_is_option_one(self):
        readings = [*vents(names(3)), *vents(["W4"], velocity_m_s=0.5)]

        assert ch4(self.calculate(readings, grid(4))) == approx(emitted(8 * WELL_T_S))

    @pytest.mark.parametrize(("read", "wells_counted"), [(29, 40), (2, 40), (1, 0)])
    def test_too_small_a_sample_still_counts_from_two_values_on(self, read, wells_counted):
        result = self.calculate(vents(names(read), velocity_m_s=0.01))

        assert ch4(result) == approx(emitted(wells_counted * WELL_T_S / 10))
        assert f"{read} of 30 wells" in found(result, "quarter_incomplete")[0].message

    @pytest.mark.parametrize(
        ("area_m2", "wells", "points"),
        [(2_499, 30, 13), (2_500, 30, 14), (100_000, 53, 53), (102_400, 54, 54), (1_000_000, 60, 156)],
    )
    def test_checks_round_the_size_to_the_nearest_and_only_wells_have_a_floor(self, area_m2, wells, points):
        result = self.calculate(vents(), grid(60, columns=8), zones=[ZONE | {"area_m2": area_m2}])

        assert {cell.subject: cell.need for cell in result.coverage} == {"vents": wells, "surface": points}


class TestTheSurface:
    def mg_m2_s(self, readings):
        """The zone's flux, as the result shows it."""
        return (ch4(calculate(at_surface=readings)) - emitted(surface_t_s=0)) / emitted(0, 1e-9 * AREA_M2)

    def test_mass_fluxes_take_their_upper_bound(self):
        values = [0.01, 0.02, 0.5] + [0.05] * 11

        assert self.mg_m2_s(fluxes(values)) == approx(upper(values), rel=1e-5)

    def test_uptake_is_zero_before_repeats_are_averaged_into_one_point(self):
        readings = [*fluxes()[1:], flux(0, -5), flux(0, 0.4)]

        assert self.mg_m2_s(readings) == approx(upper([0.2] + [0.05] * 13), rel=1e-5)

    def test_repeats_do_not_make_up_for_missing_points(self):
        result = calculate(at_surface=fluxes()[1:] * 2)

        assert "13 of 14 points in zone A" in found(result, "quarter_incomplete")[0].message

    def test_flux_boxes_bound_flux_and_content_separately_at_normal_conditions(self):
        flows, contents = [1e-6, 3e-6] * 7, [8, 2] * 7
        air = {"gas_temp_c": 30, "pressure_hpa": 950}
        boxes = [box(n, *pair, **air) for n, pair in enumerate(zip(flows, contents, strict=True))]

        normal_flow = upper(flows) * 950 / 1_013.25 * 273.15 / 303.15
        assert self.mg_m2_s(boxes) == approx(normal_flow * upper(contents) / 100 * CH4_T_M3 * 1e9, rel=1e-5)

    def test_a_chamber_series_uses_its_slope_and_its_mean_temperature_and_pressure(self):
        air = {"gas_temp_c": [20, 20, 20, 30, 30, 30], "pressure_hpa": [1_001] * 3 + [999] * 3}

        g_m2_s = 0.5e-6 * 100_000 * 16.04 / (8.314462618 * 298.15) * 0.05 / 0.25
        assert self.mg_m2_s([chamber(n, **air) for n in range(14)]) == approx(g_m2_s * 1_000)

    @pytest.mark.parametrize(
        ("ppm", "slope_ppm_s", "weak"),
        [
            ((0, 30, 60, 90, 120), 0.5, True),
            # r² is 0.771 and 0.889.
            ((0, 0, 0, 70, 70, 70), 0.3, True),
            ((0, 30, 90, 60, 120, 150), 33 / 70, False),
        ],
    )
    def test_a_weak_fit_warns_and_still_counts(self, ppm, slope_ppm_s, weak):
        series = [chamber(n, ppm) for n in range(14)]

        assert self.mg_m2_s(series) == approx(slope_ppm_s * 1e-6 * CH4_T_M3 * 0.2 * 1e9)
        assert ("weak_chamber_fit" in codes(calculate(at_surface=series), "warning")) == weak

    @pytest.mark.parametrize(("boxes", "box_pct"), [(1, 50), (2, 50), (2, 1)])
    def test_a_zone_with_two_or_more_boxes_among_other_ways_takes_the_higher(self, boxes, box_pct):
        readings = [*fluxes()[boxes:], *(box(n, 1e-6, box_pct) for n in range(boxes))]

        box_mg_m2_s = 1e-6 * box_pct / 100 * CH4_T_M3 * 1e9
        together = upper([box_mg_m2_s] * boxes + [0.05] * (14 - boxes))
        assert self.mg_m2_s(readings) == approx(max(together, box_mg_m2_s * (boxes > 1)), rel=1e-5)
        assert bool(found(calculate(at_surface=readings), "mixed_surface_methods")) == (boxes > 1)


class TestNitrousOxide:
    def test_the_default_ends_with_the_tenth_project_year(self):
        result = calculate(("2034-12-22", "2035-03-31"))

        assert result.project_by_source["n2o"] == approx(DEFAULT_N2O_TCO2E_YEAR * 10 / 365)

    @pytest.mark.parametrize("option", [1, 2])
    def test_measured_it_follows_methane_over_the_readings_that_carry_it(self, option):
        result = calculate(
            at_vents=[*vents(n2o_ppm=20), *vents(velocity_m_s=0.3)],
            at_surface=[*fluxes(n2o_flux_mg_m2_s=0.001), flux(99)],
            parameters={"n2o_option": option},
        )

        expected = emitted(4 * 0.1 * 20e-6 * N2O_T_M3 * PIPE_M2, 0.001e-9 * AREA_M2, gwp=265)
        assert result.project_by_source["n2o"] == approx(expected)
        assert result.withheld_tco2e == 0

    def test_a_well_without_it_makes_the_quarter_incomplete_and_it_is_set_against_the_baseline(self):
        result = calculate(
            at_vents=[*vents(names(3), n2o_ppm=20), *vents(["W4"])],
            at_surface=fluxes(n2o_flux_mg_m2_s=0.001),
            parameters={"n2o_option": 1},
        )

        assert "1 well unread (W4) for N₂O" in found(result, "quarter_incomplete")[0].message
        assert result.project_by_source["n2o"] > 0
        assert result.reductions_tco2e == approx(0, abs=1e-9)


class TestAnIncompleteQuarter:
    def test_an_unread_well_takes_the_highest_flux_through_its_own_pipe(self):
        wells = [*grid(3), grid(4)[3] | {"diameter_m": 0.1}]

        result = calculate(wells=wells, at_vents=[*vents(names(2)), *vents(["W3"], velocity_m_s=0.4)])

        assert ch4(result) == approx(emitted((1 + 1 + 4 + 4 / 4) * WELL_T_S))

    def test_it_earns_nothing_and_still_pays_for_energy_and_default_n2o(self):
        result = calculate(at_surface=fluxes()[:1], more=[fuel("2025-01-05", 1_000)])

        assert ch4(result) == approx(emitted(surface_t_s=0))
        assert result.withheld_tco2e == approx(QUARTER_TCO2E - ch4(result))
        diesel = 1_000 * 0.84 * 43.3 * 74.8e-6
        assert result.reductions_tco2e == approx(-diesel - DEFAULT_N2O_TCO2E_YEAR * 90 / 365)

    def test_a_loss_is_not_withheld(self):
        result = calculate(at_vents=vents(names(3), velocity_m_s=5))

        assert result.withheld_tco2e == 0
        assert ch4(result) == approx(emitted(200 * WELL_T_S))

    @pytest.mark.parametrize(("recorded", "severity"), [("2025-Q1", "warning"), ("2025-Q2", "blocking")])
    def test_it_blocks_until_that_quarter_is_recorded(self, recorded, severity):
        deviation = {"code": "quarter_incomplete", "quarter": recorded, "reason": "Flooded."}

        result = calculate(FIRST_YEAR, at_vents=quarters()[6:], at_surface=[], deviations=[deviation])

        (finding,) = found(result, "quarter_incomplete")
        assert (finding.severity, finding.place.quarter) == (severity, "2025-Q1")
        assert (finding.reason, result.creditable_tco2e) == (
            ("Flooded.", 537) if severity == "warning" else (None, 0)
        )


def test_nothing_is_earned_from_the_first_crediting_period_with_enforced_flaring_on():
    periods = [
        crediting(START, "2025-01-31", 49.9),
        crediting("2025-02-01", "2025-06-30", 50),
        crediting("2025-07-01", "2030-12-31", 10),
    ]
    site = {"at_vents": quarters(), "at_surface": [], "crediting_periods": periods}

    result = calculate(FIRST_YEAR, **site)

    net_tco2e_day = YEAR_ONE_TCO2E / 365 - emitted() / 90
    assert result.withheld_tco2e == approx(334 * net_tco2e_day)
    assert "regulation_enforced" in codes(result, "warning") - codes(result, "blocking")
    assert not found(calculate(("2025-01-01", "2025-01-31"), **site), "regulation_enforced")
