import pytest
from pytest import approx  # noqa: PT013

from tests.calculation.am0025.plant import calculate, timed
from tests.calculation.shorthand import found

RECORDS = [
    timed("compost", "2025-01-10", tonnes=100),
    timed("compost", "2025-02-10", tonnes=900),
    {"kind": "fuel", "date": "2025-01-05", "fuel": "diesel", "litres": 100},
    {"kind": "fuel", "date": "2025-01-06", "fuel": "gasoline", "litres": 50},
    {"kind": "meter", "date": "2025-01-01", "meter": "M1", "register_kwh": 0},
    {"kind": "meter", "date": "2025-03-04", "meter": "M1", "register_kwh": 200},
]


def invoice(item, quantity, first="2025-01-01", last="2025-01-31", **more):
    return {"kind": "invoice", "item": item, "quantity": quantity, "from": first, "to": last, **more}


def checked(*invoices):
    return calculate([*RECORDS, *invoices], ("2025-01-01", "2025-02-28"), electricity={"source": "diesel"})


@pytest.mark.parametrize(
    ("item", "fuel"), [("compost_t", None), ("fuel_litres", "diesel"), ("electricity_kwh", None)]
)
@pytest.mark.parametrize(("billed", "agrees"), [(95, True), (94, False), (120, False)])
def test_records_are_compared_over_the_invoices_days_and_no_figure_changes(item, fuel, billed, agrees):
    result = checked(invoice(item, billed, fuel=fuel))

    [check] = result.cross_checks
    assert (check.recorded, check.agrees) == (approx(100), agrees)
    assert len(found(result, "cross_check_mismatch")) == (not agrees)
    assert result.reductions_tco2e == checked().reductions_tco2e


def test_sales_to_several_buyers_are_added_up():
    [check] = checked(invoice("compost_t", 400), invoice("compost_t", 600, last="2025-02-28")).cross_checks

    assert (check.recorded, check.invoiced, check.agrees) == (1_000, 1_000, True)


def test_an_invoice_that_names_no_fuel_is_checked_against_all_of_them():
    [check] = checked(invoice("fuel_litres", 150)).cross_checks

    assert check.agrees


def test_another_periods_invoice_is_left_out_and_the_skipped_checks_are_named():
    result = checked(invoice("compost_t", 1, "2025-03-01", "2025-03-31"))

    assert result.cross_checks == []
    assert "compost, fuel and electricity" in found(result, "no_invoices")[0].message
