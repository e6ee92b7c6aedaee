import pytest
from pytest import approx  # noqa: PT013

from fluxledger_schemas.problems import BadInputError
from tests.calculation.am0025.plant import calculate
from tests.calculation.shorthand import blocking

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
    ("readings", "cause"),
    [
        (
            [record("01-01", "01-15", 1), record("01-15", "01-31", 2)],
            "2025-01-15 overlaps the record of 2 kWh",
        ),
        (
            [record("01-05", "01-06", 1), register("01-01", 0), register("02-01", 9)],
            "meter 'M1' from .* overlaps",
        ),
        (
            [
                register("01-01", 0),
                register("01-20", 5),
                register("01-19", 0, "M2"),
                register("02-01", 5, "M2"),
            ],
            "overlaps meter 'M2'",
        ),
        (
            [register("01-01", 500), register("02-01", 400)],
            "'M1' reads 400 kWh on 2025-02-01.*give rollover_kwh",
        ),
        ([register("01-01", 500), register("01-01", 501)], "also read 500 kWh that day"),
        ([register("01-01", 500, rollover_kwh=100)], "returns to zero at 100"),
        (
            [register("01-01", 5, rollover_kwh=100), register("02-01", 6, rollover_kwh=10)],
            "rollover_kwh differs",
        ),
    ],
)
def test_records_that_contradict_each_other_are_refused_with_place_and_cause(readings, cause):
    with pytest.raises(BadInputError, match=cause):
        january(readings)
