"""Electricity and fuel, which every monitored methodology counts alike."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Term, listing, records
from fluxledger_schemas.base import Period
from fluxledger_schemas.readings import ElectricityReading, FuelReading, MeterReading
from fluxledger_schemas.registers import intervals_of
from fluxledger_schemas.spans import DAY, Span

_ELECTRICITY = records("electricity", "Electricity records, of any year.", "from to kwh")
_METERS = records(
    "meters", "Electricity meters' registers, as each day began.", "meter date register_kwh rollover_kwh"
)
_FUEL = records("fuel", "Fuel records.", "date fuel litres", tco2e=Formula("fuel_burnt(fuel_kg=fuel_mass())"))
_USES = listing(
    "Electricity use",
    "Each record, and each interval between two readings of a meter, spread evenly over its days.",
    "first_day last_day",
    days=(Term("electricity_within.record_days"), "last_day - first_day + 1"),
    kwh=Term("electricity_within.record_kwh"),
    daily_kwh=("Used a day", "highest_daily_use(record_kwh=kwh, record_days=days)"),
)
_SHARES = listing(
    "Electricity by slice",
    "The part of each record that falls in each slice.",
    "slice_from slice_to",
    days=("Days that they share", "MIN(slice_to, use.last_day) - MAX(slice_from, use.first_day) + 1"),
    new_days=(
        "Those that no earlier record covers",
        "MAX(0, MIN(slice_to, use.last_day) - MAX(slice_from, use.first_day, MAX(earlier.last_day) + 1) + 1)",
    ),
    kwh=Formula("electricity_within(record_kwh=use.kwh, shared_days=days, record_days=use.days)"),
)
_BETWEEN_READINGS = Formula("register_rise(before_kwh=before.register_kwh, after_kwh=after.register_kwh)")


class Energy:
    def __init__(self, book: Book, period: Period | Span) -> None:
        self._book = book
        uses = sorted(_uses(book), key=lambda use: use[0].first_day)
        self._days = [days for days, _ in uses]
        self._rows = [book.add(_USES, **vars(days), **given) for days, given in uses]
        self._fuel = DatedRows(
            (taken.day, book.add_reading(_FUEL, taken, item=taken.reading.fuel))
            for taken in book.taken(FuelReading, period.first_day, period.last_day)
        )

    def within(self, days: Period | Span) -> dict[str, Any]:
        """What a slice's formulas need: `gap_days`, the rows of electricity, and those of `fuel`."""
        first_day, last_day, rows = days.first_day, days.last_day, self._rows
        met = [
            n for n, use in enumerate(self._days) if use.first_day <= last_day and use.last_day >= first_day
        ]
        uses_none = self._book.project.electricity.source == "none"
        return {
            "gap_days": 0 if uses_none else Formula("days - SUM(metered.new_days)"),
            "metered": [
                self._book.add(
                    _SHARES, slice_from=first_day, slice_to=last_day, use=rows[n], earlier=rows[met[0] : n]
                )
                for n in met
            ],
            "uses": rows,
            "fuel": self._fuel.between(first_day, last_day),
        }


def _uses(book: Book) -> Iterator[tuple[Span, dict[str, Any]]]:
    """The days of each record and of each meter's interval, and what its row is given."""
    for taken in book.taken(ElectricityReading):
        yield Span(taken.day, taken.reading.last_day), {"kwh": book.add_reading(_ELECTRICITY, taken)["kwh"]}
    by_meter = sorted(book.taken(MeterReading), key=lambda taken: taken.reading.meter)
    for _, of_meter in groupby(by_meter, lambda taken: taken.reading.meter):
        read = [(taken.reading, book.add_reading(_METERS, taken)) for taken in of_meter]
        rows = {reading.id: row for reading, row in read}
        valid = (row for reading, row in read if reading.register_kwh < (reading.rollover_kwh or 0))
        given = {"kwh": _BETWEEN_READINGS, "rollover_kwh": next(valid, read[0][1])["rollover_kwh"]}
        for before, after, _, doubt in intervals_of(reading for reading, _ in read):
            if not doubt:
                ends = {"before": rows[before.id], "after": rows[after.id]}
                yield Span(before.date, after.date - DAY), given | ends
