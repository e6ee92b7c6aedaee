import pytest
from pytest import approx  # noqa: PT013

from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0025.plant import (
    DIESEL_TCO2_L,
    START,
    YEAR_TWO,
    calculate,
    delivery,
    oxygen,
    sortings,
    timed,
)
from tests.calculation.shorthand import blocking, found

WASTE = [delivery("2025-03-01"), *sortings()]
Z = 1.96


def wilson(low, samples):
    p = low / samples
    spread = Z * (p * (1 - p) / samples + Z**2 / 4 / samples**2) ** 0.5
    return (p + Z**2 / 2 / samples + spread) / (1 + Z**2 / samples)


def anaerobic_share(result):
    return result.project_by_source["ch4"] / result.baseline_tco2e


def test_a_share_known_to_a_fifth_is_used_as_measured():
    result = calculate([*WASTE, *oxygen(low=104)])

    assert anaerobic_share(result) == approx(0.2)
    assert not found(result, "oxygen_precision")


def test_a_share_known_less_well_takes_wilsons_bound_and_says_how_many_samples_are_missing():
    result = calculate([*WASTE, *oxygen(low=52)])

    assert anaerobic_share(result) == approx(wilson(52, 520))
    assert "345 more" in found(result, "oxygen_precision")[0].message  # 1.96² × 0.9 / (0.2² × 0.1) = 864.4


def test_exactly_ten_per_cent_is_aerobic_unless_the_certificate_has_lapsed():
    assert anaerobic_share(calculate([*WASTE, *oxygen(o2_pct=10)])) == approx(wilson(0, 520))
    assert anaerobic_share(calculate([*WASTE, *oxygen(o2_pct=10, instrument="LAPSED")])) == approx(1)


def test_without_oxygen_samples_all_the_methane_counts_as_emitted():
    result = calculate(WASTE)

    assert result.reductions_tco2e == approx(0)
    assert found(result, "oxygen_gap")


@pytest.mark.parametrize(("day", "share"), [("03", 1), ("04", 0.2), ("18", 0.2), ("19", 1)])
def test_a_sample_covers_seven_days_on_each_side(day, share):
    samples = [reading | {"taken_at": "2025-03-11T23:00:00"} for reading in oxygen(low=104)]

    result = calculate([delivery(f"2025-03-{day}"), *sortings(), *samples])

    assert anaerobic_share(result) == approx(share)


def test_a_sample_of_the_next_year_covers_the_end_of_this_one():
    early = [reading | {"taken_at": "2025-03-11T10:00:00"} for reading in oxygen(low=104)]
    next_year = timed("oxygen", "2026-01-02", windrow="W1", o2_pct=3)

    result = calculate([delivery("2025-12-28"), *sortings(), *early, next_year], ("2025-12-26", "2025-12-31"))

    assert anaerobic_share(result) == approx(0.2)
    assert not found(result, "oxygen_gap")


def test_compost_on_a_lapsed_weighbridge_counts_as_heavier():
    result = calculate([timed("compost", "2025-03-01", tonnes=100, instrument="LAPSED")])

    assert result.project_by_source["n2o"] == approx(102 * 0.043e-3 * 265)


def test_transport_is_leakage_at_the_fuels_own_factors():
    trips = {"kind": "transport", "date": "2025-03-01", "vehicle": "tipper", "trips": 10, "extra_km": 20}

    assert calculate([trips]).leakage_tco2e == approx(60 * DIESEL_TCO2_L)
    own = calculate([trips], fuels={"diesel": {"ef_tco2_tj": 80}})
    assert own.leakage_tco2e == approx(60 * DIESEL_TCO2_L * 80 / 74.1)


def test_a_period_without_fuel_compost_or_transport_is_warned_of_each():
    assert len(found(calculate(WASTE), "no_records")) == 3


def test_the_grid_has_no_default_factor():
    with pytest.raises(BadInputError, match="ef_tco2_mwh"):
        calculate(WASTE, electricity={})


class TestFixedOnePercent:
    OPTION = {"parameters": {"fixed_one_percent": True}}
    CLEAN_YEAR = [*WASTE, *oxygen()]

    def test_later_years_need_no_oxygen_or_energy_records(self):
        used = {"kind": "electricity", "from": "2025-01-01", "to": "2025-12-31", "kwh": 10}

        result = calculate(
            [*self.CLEAN_YEAR, used], YEAR_TWO, electricity={"source": "diesel"}, **self.OPTION
        )

        assert (
            result.project_tco2e == result.project_by_source["fixed"] == approx(result.baseline_tco2e / 100)
        )
        assert not {"oxygen_gap", "oxygen_precision", "electricity_gap", "no_records"} & {
            finding.code for finding in result.findings
        }

    def test_leakage_in_the_first_year_can_forfeit_it(self):
        trips = {"kind": "transport", "date": "2025-12-01", "vehicle": "tipper", "trips": 50, "extra_km": 20}

        result = calculate([*self.CLEAN_YEAR, trips], YEAR_TWO, **self.OPTION)

        assert "fixed" not in result.project_by_source
        assert found(result, "one_percent_not_met")

    def test_each_crediting_period_is_tested_on_its_first_whole_year(self):
        periods = [
            {"from": START, "to": "2026-06-30", "adjustment_factor": 0},
            {"from": "2026-07-01", "to": "2031-12-31", "adjustment_factor": 0},
        ]

        result = calculate(
            [*self.CLEAN_YEAR, *oxygen(2027)], (START, "2028-12-31"), crediting_periods=periods, **self.OPTION
        )

        fixed = {part.quarter for part in result.slices if part.project_by_source.get("fixed")}
        assert fixed == {"2026-Q1", "2026-Q2", "2028-Q1", "2028-Q2", "2028-Q3", "2028-Q4"}

    def test_a_negative_baseline_gives_no_negative_emissions(self):
        periods = [{"from": START, "to": "2031-12-31", "md_reg_tch4_year": 0.9}]

        result = calculate(
            [*WASTE, *oxygen(samples=1_040)],
            ("2031-01-01", "2031-12-31"),
            crediting_periods=periods,
            **self.OPTION,
        )

        assert result.baseline_tco2e < 0
        assert result.project_tco2e == 0


@pytest.mark.parametrize(
    ("declared", "code"),
    [
        ({"aerobic": False}, "not_aerobic"),
        ({"baseline_scenario": "landfill_power"}, "baseline_scenario"),
        ({"additional": False}, "not_additional"),
        ({"aerobic": None}, "undeclared"),
    ],
)
def test_a_failed_or_missing_declaration_blocks_the_credits(declared, code):
    declarations = {"aerobic": True, "baseline_scenario": "landfill_flaring", "additional": True} | declared

    result = calculate([*WASTE, *oxygen()], declarations=declarations)

    assert blocking(result) == {code}
    assert result.reductions_tco2e > 1
    assert result.creditable_tco2e == 0
