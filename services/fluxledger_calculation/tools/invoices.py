"""Cross-checks of the records against invoices. They change no figure."""

from collections import defaultdict
from collections.abc import Collection
from math import fsum
from typing import Any

from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.tools.meters import electricity_uses
from fluxledger_schemas.base import Period
from fluxledger_schemas.cross_checks import CrossCheck
from fluxledger_schemas.readings import CompostReading, FuelReading, InvoiceReading
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import Ruling

TOLERANCE_PCT = 5

_TITLES_AND_UNITS = {
    "electricity_kwh": ("Electricity", "kWh"),
    "fuel_litres": ("Fuel", "l"),
    "compost_t": ("Compost", "t"),
}
_RULING = Ruling(
    code="cross_check",
    text="The invoices that touch the period are added up and set beside the records of the same run of "
    f"days. A difference of more than {TOLERANCE_PCT}% is a warning, and changes no figure.",
)


def cross_check(run: Run[Any], items: Collection[str]) -> None:
    """Adds a check to the run for each of these items that has invoices in the period."""
    period = Span(run.period.first_day, run.period.last_day)
    by_item: dict[str, list[InvoiceReading]] = {item: [] for item in items}
    for invoice in run.readings.of(InvoiceReading):
        if invoice.item in by_item and period.shared_days(invoice.first_day, invoice.last_day):
            by_item[invoice.item].append(invoice)
    for item, invoices in by_item.items():
        for fuel, of_fuel in _by_fuel(item, invoices).items():
            _report(run, _compare(run, item, fuel, of_fuel))
    unchecked = [
        _TITLES_AND_UNITS[item][0].lower()
        for item, invoices in by_item.items()
        if not invoices and _recorded(run, item, None, period)
    ]
    if unchecked:
        message = f"The period has no invoices for {some_of(unchecked)}. Add them to cross-check the records."
        run.findings.add("no_invoices", "info", message)


def _by_fuel(item: str, invoices: list[InvoiceReading]) -> dict[str | None, list[InvoiceReading]]:
    """Fuels are checked one by one only if every invoice names its own."""
    named = item == "fuel_litres" and all(invoice.fuel for invoice in invoices)
    groups = defaultdict(list)
    for invoice in invoices:
        groups[invoice.fuel if named else None].append(invoice)
    return groups


def _compare(run: Run[Any], item: str, fuel: str | None, invoices: list[InvoiceReading]) -> CrossCheck:
    span = Span(min(bill.first_day for bill in invoices), max(bill.last_day for bill in invoices))
    recorded, invoiced = _recorded(run, item, fuel, span), fsum(bill.quantity for bill in invoices)
    difference_pct = 100 * (recorded - invoiced) / (max(recorded, invoiced) or 1)
    title, unit = _TITLES_AND_UNITS[item]
    return CrossCheck(
        item=item,
        fuel=fuel,
        title=f"{title} ({fuel})" if fuel else title,
        unit="m³" if fuel == "natural_gas" else unit,
        period=Period(first_day=span.first_day, last_day=span.last_day),
        recorded=recorded,
        invoiced=invoiced,
        difference_pct=difference_pct,
        agrees=abs(difference_pct) <= TOLERANCE_PCT,
        invoices=[bill.id for bill in invoices],
    )


def _recorded(run: Run[Any], item: str, fuel: str | None, span: Span) -> float:
    readings, days = run.readings, (span.first_day, span.last_day)
    if item == "compost_t":
        return fsum(taken.reading.net_t for taken in readings.taken(CompostReading, *days))
    if item == "fuel_litres":
        records = (taken.reading for taken in readings.taken(FuelReading, *days))
        return fsum(record.litres for record in records if fuel in (None, record.fuel))
    uses = electricity_uses(run)
    return fsum(use.kwh * span.shared_days(use.first_day, use.last_day) / use.days for use in uses)


def _report(run: Run[Any], check: CrossCheck) -> None:
    run.cross_checks.append(check)
    run.record.rule(_RULING)
    if not check.agrees:
        run.findings.add(
            "cross_check_mismatch",
            "warning",
            f"{check.title}: the records give {check.recorded:,.1f} {check.unit} from "
            f"{check.period.first_day} to {check.period.last_day}, and the invoices {check.invoiced:,.1f} "
            f"{check.unit}. Add what is missing from either, or explain the difference, such as a change in "
            "stock.",
            readings=check.invoices,
            item=check.fuel or check.item,
            first_day=check.period.first_day,
            last_day=check.period.last_day,
        )
