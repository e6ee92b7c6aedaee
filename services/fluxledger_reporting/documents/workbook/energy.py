"""Electricity and fuel, which every monitored methodology counts alike."""

from datetime import date, timedelta
from itertools import groupby
from typing import Any, NamedTuple

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Term, records, workings
from fluxledger_schemas.base import Period
from fluxledger_schemas.readings import ElectricityReading, FuelReading, MeterReading
from fluxledger_schemas.registers import intervals_of

#: Tonnes of CO2 from a litre, given `fuel_factors`.
PER_LITRE = "density_kg_l * ncv_mj_kg * ef_tco2_tj * 1E-6"
#: For a row that has `days`, and is given `Energy.within`.
USED_MWH = Formula("electricity_used(electricity_within=metered.kwh, daily_kwh=MAX(uses.daily_kwh))")

_ELECTRICITY = records("electricity", "Electricity records, of any year.", "from to kwh")
_METERS = records(
    "meters", "Electricity meters' registers, as each day began.", "meter date register_kwh rollover_kwh"
)
_FUEL = records("fuel", "Fuel records.", "date fuel litres", tco2e=Formula("fuel_burnt(fuel_kg=fuel_mass())"))
_USES = workings(
    "Electricity use",
    "Each record, and each interval between two readings of a meter, spread evenly over its days.",
    first_day="",
    last_day="",
    days=(Term("electricity_within.record_days"), "last_day - first_day + 1"),
    kwh=Term("electricity_within.record_kwh"),
    daily_kwh=("Used a day", "highest_daily_use(record_kwh=kwh, record_days=days)"),
)
_SHARES = workings(
    "Electricity by slice",
    "The part of each record that falls in each slice.",
    slice_from="",
    slice_to="",
    days=("Days that they share", "MIN(slice_to, use.last_day) - MAX(slice_from, use.first_day) + 1"),
    kwh=Formula("electricity_within(record_kwh=use.kwh, shared_days=days, record_days=use.days)"),
)
_BETWEEN_READINGS = Formula(
    "after.register_kwh - before.register_kwh + IF(after.register_kwh < before.register_kwh, rollover_kwh, 0)"
)


class _Use(NamedTuple):
    first_day: date
    last_day: date
    given: dict[str, Any]


def fuel_factors(book: Book, fuel: str) -> dict[str, Cell]:
    return {
        name: book.parameters.named(name, item=fuel) for name in ("density_kg_l", "ncv_mj_kg", "ef_tco2_tj")
    }


class Energy:
    def __init__(self, book: Book, period: Period) -> None:
        self._book = book
        self._uses = sorted([*_recorded(book), *_metered(book)], key=lambda use: use.first_day)
        self._rows = [
            book.add(_USES, first_day=use.first_day, last_day=use.last_day, **use.given) for use in self._uses
        ]
        self._fuel = DatedRows(
            (taken.day, book.add_reading(_FUEL, taken, item=taken.reading.fuel))
            for taken in book.taken(FuelReading, period.first_day, period.last_day)
        )

    def within(self, days: Period) -> dict[str, Any]:
        """What a slice's formulas need: `gap_days`, the rows behind `USED_MWH`, and those of `fuel`."""
        metered = [
            self._book.add(_SHARES, slice_from=days.first_day, slice_to=days.last_day, use=row)
            for use, row in zip(self._uses, self._rows, strict=True)
            if use.first_day <= days.last_day and use.last_day >= days.first_day
        ]
        uses_none = self._book.project.electricity.source == "none"
        again = _days_counted_again(self._uses, days)
        return {
            "gap_days": 0 if uses_none else Formula(f"days - SUM(metered.days){f' + {again}' * bool(again)}"),
            "metered": metered,
            "uses": self._rows,
            "fuel": self._fuel.between(days.first_day, days.last_day),
        }


def _recorded(book: Book) -> list[_Use]:
    return [
        _Use(taken.day, taken.reading.last_day, {"kwh": book.add_reading(_ELECTRICITY, taken)["kwh"]})
        for taken in book.taken(ElectricityReading)
    ]


def _metered(book: Book) -> list[_Use]:
    uses = []
    by_meter = sorted(book.taken(MeterReading), key=lambda taken: taken.reading.meter)
    for _, of_meter in groupby(by_meter, lambda taken: taken.reading.meter):
        read = [(taken.reading, book.add_reading(_METERS, taken)) for taken in of_meter]
        rows = {reading.id: row for reading, row in read}
        valid = (row for reading, row in read if reading.register_kwh < (reading.rollover_kwh or 0))
        rollover = next(valid, read[0][1])["rollover_kwh"]
        for before, after, _, doubt in intervals_of(reading for reading, _ in read):
            if not doubt:
                ends = {"before": rows[before.id], "after": rows[after.id]}
                given = {"kwh": _BETWEEN_READINGS, **ends, "rollover_kwh": rollover}
                uses.append(_Use(before.date, after.date - timedelta(days=1), given))
    return uses


def _days_counted_again(uses: list[_Use], days: Period) -> int:
    """How far the uses' shares of these days add up to more than the days that they cover."""
    shares = [
        range(
            max(use.first_day, days.first_day).toordinal(), min(use.last_day, days.last_day).toordinal() + 1
        )
        for use in uses
    ]
    return sum(map(len, shares)) - len(set().union(*shares))
