import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from tests.calculation.am0025.plant import calculate
from tests.calculation.shorthand import blocking, found

JANUARY = ("2025-01-01", "2025-01-31")


def register(day, kwh, meter="M1", **values):
    return {"kind": "meter", "date": f"2025-{day}", "meter": meter, "register_kwh": kwh, **values}


def record(first, last, kwh):
    return {"kind": "electricity", "from": f"2025-{first}", "to": f"2025-{last}", "kwh": kwh}


def january(readings):
    """At 1,000 t a MWh, the emissions are the kWh."""
    return calculate(readings, JANUARY, electricity={"ef_tco2_mwh": 1_000})


@pytest.mark.parametrize(
    ("readings", "kwh"),
    [
        ([register("02-01", 800), register("01-01", 500)], 300),
        (
            [
                register("01-01", 99_900, rollover_kwh=100_000),
                register("01-11", 99_950),
                register("02-01", 30),
            ],
            130,
        ),
        (
            [
                register("01-01", 500),
                register("01-11", 600),
                register("01-11", 7, "M2"),
                register("02-01", 57, "M2"),
            ],
            150,
        ),
        ([record("01-01", "01-10", 40), register("01-11", 600), register("02-01", 660)], 100),
        ([register("01-01", 500), register("01-01", 500), register("02-01", 800)], 300),
        ([register("01-01", 0), register("03-04", 620)], 310),
    ],
    ids=["in any order", "roll-over", "meter change", "after a record", "read twice", "spread over its days"],
)
def test_registers_give_the_use_between_them(readings, kwh):
    result = january(readings)

    assert result.project_by_source["electricity"] == approx(kwh)
    assert not blocking(result)


def test_the_days_between_two_meters_are_a_gap():
    old, new = (
        [register("01-01", 0), register("01-11", 100)],
        [register("01-22", 0, "M2"), register("02-01", 50, "M2")],
    )

    result = january(old + new)

    assert result.project_by_source["electricity"] == approx(150 + 11 * 10)
    assert blocking(result) == {"electricity_gap"}


@pytest.mark.parametrize(
    ("readings", "kwh", "cause"),
    [
        (
            [record("01-01", "01-15", 1), record("01-15", "01-31", 2)],
            3,
            "2025-01-15 overlaps the record of 2 kWh",
        ),
        (
            [record("01-05", "01-06", 1), register("01-01", 0), register("02-01", 9)],
            10,
            "meter 'M1' from 2025-01-01 to 2025-01-31 overlaps",
        ),
        (
            [register(day, kwh, name) for name in ("M1", "M2") for day, kwh in (("01-01", 0), ("02-01", 5))],
            10,
            "overlaps meter 'M2'",
        ),
    ],
)
def test_days_that_are_covered_twice_count_twice(readings, kwh, cause):
    result = january(readings)

    [finding] = found(result, "electricity_overlap")
    assert cause in finding.message
    assert result.project_by_source["electricity"] == approx(kwh)
    assert not blocking(result)


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        ([register("01-01", 500), register("02-01", 400)], "400 kWh on 2025-02-01, which is less than"),
        ([register("01-01", 500), register("01-01", 501), register("02-01", 600)], "also 500 kWh that day"),
        ([register("01-01", 500, rollover_kwh=100), register("02-01", 600)], "returns to zero at 100"),
        (
            [register("01-01", 5, rollover_kwh=100), register("02-01", 6, rollover_kwh=10)],
            "a rollover_kwh other than 100",
        ),
    ],
)
def test_days_that_a_meter_leaves_in_doubt_block_and_take_the_highest_daily_use(readings, cause):
    result = january([*readings, record("06-01", "06-10", 70)])

    assert cause in found(result, "meter_conflict")[0].message
    assert blocking(result) == {"meter_conflict", "electricity_gap"}
    assert result.project_by_source["electricity"] == approx(31 * 7)


@pytest.mark.parametrize("slip", [1_080, 108_000], ids=["a digit too few", "a digit too many"])
def test_a_slip_bears_only_on_the_months_beside_it(slip):
    def month(number, march_kwh):
        registers = (10_200, 10_500, march_kwh, 11_100, 11_400)
        readings = [register(f"{n:02}-01", kwh) for n, kwh in enumerate(registers, start=1)]
        period = (f"2025-{number:02}-01", f"2025-{number:02}-28")
        return calculate(readings, period, electricity={"ef_tco2_mwh": 1_000})

    for beside in (2, 3):
        assert "meter_conflict" in blocking(month(beside, slip))
    for other in (1, 4):
        slipped, right = month(other, slip), month(other, 10_800)
        assert (slipped.project_tco2e, slipped.findings) == (right.project_tco2e, right.findings)
    assert month(6, slip).project_tco2e == approx(28 * 10), "a gap takes the highest use that is not in doubt"


def test_electricity_at_a_plant_that_has_none_blocks_only_its_own_days():
    readings = [record("01-01", "01-31", 1_000)]

    with_it, later = calculate(readings, JANUARY), calculate(readings, ("2025-02-01", "2025-02-28"))

    assert blocking(with_it) == {"electricity_factor_missing"}
    assert with_it.project_by_source["electricity"] == approx(1.3)
    assert (blocking(later), later.project_by_source["electricity"]) == (set(), 0)


DAYS = st.sampled_from(["01-01", "01-02", "01-15", "01-31", "02-01", "03-01"])
KWH = st.sampled_from([0, 5, 99, 100, 1e12])


@given(
    st.lists(
        st.builds(register, DAYS, KWH, st.sampled_from("AB"), rollover_kwh=st.sampled_from([None, 50, 100]))
        | st.builds(lambda one, other, kwh: record(*sorted([one, other]), kwh), DAYS, DAYS, KWH),
        max_size=8,
    )
)
def test_any_electricity_has_a_result_whose_parts_add_up(readings):
    whole, *halves = (
        calculate(readings, (f"2025-01-{first}", f"2025-01-{last}"), electricity={"ef_tco2_mwh": 1})
        for first, last in (("01", "31"), ("01", "10"), ("11", "31"))
    )

    assert min(half.project_tco2e for half in halves) >= 0
    assert whole.project_tco2e == approx(sum(half.project_tco2e for half in halves))
