from math import exp

import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0093.site import (
    AREA_M2,
    CAMPAIGN_DAYS,
    CH4_T_M3,
    FIRST_YEAR,
    MODELLED_TCH4,
    PIPE_M2,
    POTENTIAL_TCH4,
    QUARTER_TCO2E,
    START,
    YEAR_ONE_TCO2E,
    ZONE,
    T,
    box,
    calculate,
    campaign,
    chamber,
    core,
    crediting,
    fluxes,
    grid,
    lower,
    ratio,
    vents,
    well,
)
from tests.calculation.shorthand import codes, found

DAY_S = 86_400
#: September to November.
CAMPAIGN_S = 91 * DAY_S
#: What a campaign at 0.2 mg/m²/s gives.
LOW_RATIO = 0.2e-9 * AREA_M2 * CAMPAIGN_S / MODELLED_TCH4


def test_the_usual_site_earns_its_modelled_baseline_with_nothing_blocked():
    result = calculate()

    assert result.baseline_tco2e == approx(295.655, abs=1e-3)
    assert codes(result, "blocking") == set()
    assert codes(result, "warning") == {"no_records"}


@pytest.mark.parametrize(
    ("parameters", "factor"),
    [
        ({"site_type": "unmanaged_deep"}, 0.8),
        ({"site_type": "semi_aerobic"}, 0.5),
        ({"site_type": "unmanaged_shallow"}, 0.4),
        ({"oxidising_cover": True}, 0.9),
        ({"captured_fraction": 0.25}, 0.75),
    ],
)
def test_each_factor_scales_the_baseline(parameters, factor):
    assert calculate(parameters=parameters).baseline_tco2e == approx(factor * QUARTER_TCO2E)


@pytest.mark.parametrize(
    ("climate", "rates"),
    [
        ("temperate_dry", (0.045, 0.035, 0.030)),
        ("temperate_wet", (0.100, 0.060, 0.045)),
        ("tropical_dry", (0.055, 0.045, 0.035)),
        ("tropical_wet", (0.170, 0.100, 0.050)),
    ],
)
def test_k_is_fixed_by_the_age_at_the_start_and_kept_in_later_years(climate, rates):
    young, middle, old = rates
    for age, k in ((2, young), (2.01, middle), (10, middle), (10.01, old)):
        result = calculate(
            ("2029-01-01", "2029-12-31"),
            zones=[ZONE | {"waste_age_years": age}],
            parameters={"climate": climate},
        )

        assert result.baseline_tco2e == approx(0.9 * 28 * POTENTIAL_TCH4 * exp(-4 * k) * (1 - exp(-k)))


def test_a_crediting_period_may_have_its_own_captured_fraction():
    periods = [crediting(START, "2025-02-09"), crediting("2025-02-10", "2030-12-31", captured_fraction=0.5)]

    result = calculate(FIRST_YEAR, crediting_periods=periods, parameters={"captured_fraction": 0.1})

    assert result.baseline_tco2e == approx(YEAR_ONE_TCO2E * (40 * 0.9 + 325 * 0.5) / 365)


class TestCores:
    def test_l0_is_their_lower_bound_and_the_degradable_share_their_mean(self):
        l0, shares = (0.036, 0.040, 0.041, 0.047), (30, 40, 50, 60)
        cores = [core(f"C{n}", *values) for n, values in enumerate(zip(l0, shares, strict=True))]

        assert ratio(calculate(cores=cores)) == approx(lower(l0) / 0.04 * 45 / 50, rel=1e-5)

    def test_a_bound_below_zero_is_zero(self):
        assert calculate(cores=[core("C1", 0.01), core("C2", 0.07)]).baseline_tco2e == 0

    def test_one_core_has_no_bound(self):
        result = calculate(cores=[core("C1")])

        assert result.baseline_tco2e == 0
        assert found(result, "single_core")

    @pytest.mark.parametrize(
        ("day", "counts"),
        [("2024-01-01", False), ("2024-01-02", True), ("2024-12-31", True), ("2025-01-01", False)],
    )
    def test_only_those_of_the_365_days_before_the_start_count(self, day, counts):
        result = calculate(cores=[core("C1"), core("C2"), core("C3", degradable_pct=20, day=day)])

        assert ratio(result) == approx(0.8 if counts else 1)
        assert bool(found(result, "cores_not_counted")) != counts

    def test_one_that_awaits_the_laboratory_does_not_count(self):
        result = calculate(more=[core("C3", None, None, awaiting_laboratory=True)])

        assert ratio(result) == approx(1)
        assert "C3" in found(result, "cores_not_counted")[0].message

    @pytest.mark.parametrize(("area_m2", "too_few"), [(5_000, False), (5_001, True)])
    def test_four_are_needed_a_hectare_rounded_up(self, area_m2, too_few):
        result = calculate(zones=[ZONE | {"area_m2": area_m2}])

        assert ("too_few_cores" in codes(result, "blocking")) == too_few


class TestCampaign:
    def test_r_is_measured_over_modelled_with_no_surface_factor(self):
        assert ratio(calculate(in_campaign=campaign(0.2))) == approx(LOW_RATIO)

    def test_the_model_leaves_out_the_captured_fraction_but_not_the_cover_or_the_site_type(self):
        parameters = {"captured_fraction": 0.5, "oxidising_cover": True, "site_type": "unmanaged_deep"}

        assert ratio(calculate(in_campaign=campaign(0.2), parameters=parameters)) == approx(0.5 * LOW_RATIO)

    def test_each_month_takes_its_own_lower_bound_for_its_own_days(self):
        scattered = [0.1, 0.3] * 7
        readings = [*campaign(0.2, CAMPAIGN_DAYS[::2]), *fluxes(scattered, CAMPAIGN_DAYS[1])]

        expected = LOW_RATIO * (60 + 31 * lower(scattered) / 0.2) / 91
        assert ratio(calculate(in_campaign=readings)) == approx(expected, rel=1e-5)

    def test_two_bounds_below_zero_do_not_multiply_into_a_gain(self):
        spike = [box(0, 1e-3, 90, day) for day in CAMPAIGN_DAYS]
        rest = [box(point, 0, 0, day) for day in CAMPAIGN_DAYS for point in range(1, 14)]

        assert calculate(in_campaign=spike + rest).baseline_tco2e == 0

    def test_a_zone_with_too_few_points_adds_nothing_to_its_month(self):
        result = calculate(in_campaign=campaign(0.2)[:-1])

        assert ratio(result) == approx(LOW_RATIO * 61 / 91)
        (finding,) = found(result, "campaign_incomplete")
        assert (finding.severity, finding.place.month) == ("warning", "2024-11")
        assert finding.effect_tco2e == approx(QUARTER_TCO2E * LOW_RATIO * 30 / 91)

    @pytest.mark.parametrize("weak", [(2, 32, 62, 92, 122), (2, 150, 20, 160, 40, 170)])
    def test_a_short_or_crooked_chamber_series_counts_as_zero(self, weak):
        series = [chamber(point, day=day) for day in CAMPAIGN_DAYS for point in range(1, 14)]
        result = calculate(in_campaign=[*series, *(chamber(0, weak, day) for day in CAMPAIGN_DAYS)])

        sound_mg_m2_s = 0.5e-6 * CH4_T_M3 * 0.2 * 1e9
        assert ratio(result) == approx(LOW_RATIO * lower([0] + [sound_mg_m2_s] * 13) / 0.2, rel=1e-5)
        assert len(found(result, "weak_chamber_fit")[0].readings) == 3

    @pytest.mark.parametrize("box_pct", [10, 60])
    def test_a_zone_measured_two_ways_takes_the_lower(self, box_pct):
        readings = [
            reading
            for day in CAMPAIGN_DAYS
            for reading in (
                *fluxes([0.2] * 12, day),
                box(12, 1e-6, box_pct, day),
                box(13, 1e-6, box_pct, day),
            )
        ]

        box_mg_m2_s = 1e-6 * box_pct / 100 * CH4_T_M3 * 1e9
        least = min(box_mg_m2_s, lower([0.2] * 12 + [box_mg_m2_s] * 2))
        assert ratio(calculate(in_campaign=readings)) == approx(LOW_RATIO * least / 0.2, rel=1e-5)

    @pytest.mark.parametrize(
        ("given", "valid"),
        [
            (None, False),
            ({"from": "2024-09-01", "months": 2}, False),
            ({"from": "2024-10-01", "months": 3}, True),
            ({"from": "2024-11-01", "months": 3}, False),
            ({"from": "2023-11-01", "months": 3}, True),
            ({"from": "2023-10-01", "months": 3}, False),
        ],
    )
    def test_it_lasts_three_months_and_ends_in_the_year_before_the_start(self, given, valid):
        assert ("campaign_invalid" not in codes(calculate(baseline_campaign=given), "blocking")) == valid


class TestCampaignVents:
    """Old wells at 0.01 m/s and 50% methane, on a surface that emits nothing."""

    ONE_WELL = 0.01 * 0.5 * CH4_T_M3 * PIPE_M2 * CAMPAIGN_S / MODELLED_TCH4
    WELLS = (*grid(4), well("OLD", phase="baseline"), well("KEPT", phase="both"))

    def calculate(self, names, wells=WELLS, parameters=None, **values):
        read = {"velocity_m_s": 0.01, "ch4_pct": 50, "rh_pct": 0} | values
        readings = [reading for day in CAMPAIGN_DAYS for reading in vents(names, day, **read)]
        return calculate(wells=wells, in_campaign=readings + campaign(0), parameters=parameters or {})

    def test_only_the_wells_that_existed_then_count(self):
        result = self.calculate(["OLD", "KEPT", "W1"])

        assert ratio(result) == approx(2 * self.ONE_WELL)
        assert not found(result, "campaign_incomplete")

    def test_an_unread_well_adds_nothing(self):
        result = self.calculate(["OLD"])

        assert ratio(result) == approx(self.ONE_WELL)
        assert "KEPT" in found(result, "campaign_incomplete")[0].message

    def test_too_small_a_sample_adds_nothing(self):
        wells = [*self.WELLS, well("THIRD", phase="baseline")]

        assert self.calculate(["OLD", "KEPT"], wells, {"vent_option": 2}).baseline_tco2e == 0

    def test_gas_of_unmeasured_humidity_is_taken_as_saturated(self):
        assert ratio(self.calculate(["OLD"], rh_pct=None)) == approx(self.ONE_WELL * (1 - 611.21 / 101_325))

    def test_uncalibrated_values_are_lowered(self):
        result = self.calculate(["OLD"], flow_instrument="LAPSED", gas_instrument="COARSE")

        assert ratio(result) == approx(self.ONE_WELL * 0.95 * 0.9)

    def test_a_sample_takes_its_lower_bound(self):
        old = [well(f"OLD{n}", phase="baseline") for n in range(40)]
        speeds = [0.1, 0.3] * 15
        readings = [
            reading
            for day in CAMPAIGN_DAYS
            for n, speed in enumerate(speeds)
            for reading in vents([f"OLD{n}"], day, velocity_m_s=speed / 100, ch4_pct=50, rh_pct=0)
        ]

        result = calculate(wells=grid(4) + old, in_campaign=readings, parameters={"vent_option": 2})

        sigma = (10 / 39) ** 0.5 * (30 * 0.1**2 / 29) ** 0.5
        assert ratio(result) == approx(40 * self.ONE_WELL * (0.2 - T[30] * sigma / 30**0.5), rel=1e-5)
