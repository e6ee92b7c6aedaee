"""Writes a table as someone's computer might. It shares nothing with the reader, not even a unit's factor."""

import csv
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from io import StringIO

from hypothesis import strategies as st

from tests.files.reading import xlsx

#: By field, other headers, each with the factor and the offset from our unit to its own.
HEADERS = {
    "well": [("Well ID", 1, 0)],
    "taken_at": [("Date/Time", 1, 0), ("Timestamp", 1, 0)],
    "velocity_m_s": [("Velocity (m/s)", 1, 0), ("Velocity cm/s", 100, 0)],
    "ch4_pct": [("CH4 %", 1, 0), ("Methane (ppm)", 10_000, 0)],
    "ch4_ppm": [("CH4 (ppb)", 1_000, 0)],
    "n2o_ppm": [("N2O [ppb]", 1_000, 0)],
    "o2_pct": [("Oxygen (%)", 1, 0)],
    "gas_temp_c": [("Temp. (°F)", "1.8", 32), ("Temperature K", 1, "273.15")],
    "pressure_hpa": [("Pressure (kPa)", "0.1", 0), ("Baro mbar", 1, 0), ("Pressure, Pa", 100, 0)],
    "tonnes": [("Weight (kg)", 1_000, 0)],
    "kwh": [("Consumption (MWh)", "0.001", 0)],
    "diameter_m": [("Diameter (mm)", 1_000, 0)],
    "area_m2": [("Area (m²)", 1, 0)],
    "food_kg": [("Food waste (g)", 1_000, 0)],
}
#: Each with the order that settles it.
DAYS = {
    "%Y-%m-%d": None,
    "%Y/%m/%d": None,
    "%d %b %Y": None,
    "%B %-d, %Y": None,
    "%d/%m/%Y": "day-first",
    "%-d.%-m.%y": "day-first",
    "%-m/%-d/%Y": "month-first",
    "%m-%d-%y": "month-first",
    "%y/%m/%d": "year-first",
    "serial": None,
}


@dataclass(frozen=True)
class Dialect:
    #: None for a workbook, whose numbers and dates are typed.
    separator: str | None
    encoding: str
    line_end: str
    quoting: int
    declares_separator: bool
    decimal: str
    thousands: str
    percent_signs: bool
    day: str
    clock: str
    clock_apart: bool
    missing: str
    padding: str
    case: str
    headers: int
    titles: list[list[str]]
    extra_column: bool
    empty_rows: bool
    total_row: bool

    @property
    def answers(self):
        """What its user would say when asked."""
        return {"date_order": DAYS[self.day], "decimal": "point" if self.decimal == "." else "comma"}

    def write(self, rows):
        columns = [column for field in rows[0] for column in self._columns(field, [r[field] for r in rows])]
        columns += [["Weather", *["dry; warm, calm"] * len(rows)]] * self.extra_column
        lines = [list(line) for line in zip(*columns, strict=True)]
        if self.empty_rows:
            lines.insert(2, [""] * len(columns))
        lines = [*self.titles, *lines] + [["Total", *[""] * (len(columns) - 1)]] * self.total_row
        if self.separator is None:
            return xlsx({"Sheet1": lines})
        text = StringIO()
        text.write(f"sep={self.separator}{self.line_end}" * self.declares_separator)
        writer = csv.writer(
            text, delimiter=self.separator, lineterminator=self.line_end, quoting=self.quoting
        )
        writer.writerows([f"{self.padding}{cell}{self.padding}" for cell in line] for line in lines)
        return text.getvalue().encode(self.encoding)

    def _columns(self, field, values):
        if isinstance(values[0], datetime) and self.clock_apart:
            clocks = [f"{v:{self.clock}}" if self.separator else (v.time(), "hh:mm:ss") for v in values]
            return [["Date", *(self._time(value.date()) for value in values)], ["Time", *clocks]]
        headers = [(field, 1, 0), *HEADERS.get(field, [])]
        header, factor, offset = headers[self.headers % len(headers)]

        def cell(value):
            if isinstance(value, Decimal):
                is_percent = field.endswith("_pct") and factor == 1 and self.percent_signs
                return self._number(value * Decimal(factor) + Decimal(offset), is_percent)
            if isinstance(value, date):
                return self._time(value)
            is_listed = field in ("well", "zone", "fuel", "vehicle", "phase") or "instrument" in field
            return self.missing if value is None else getattr(value, self.case)() if is_listed else str(value)

        return [[getattr(header, self.case)(), *map(cell, values)]]

    def _number(self, value, is_percent):
        if self.separator is None:
            return (float(value / 100), "0.00%") if is_percent else float(value)
        marks = {ord("."): self.decimal, ord(","): self.thousands}
        return f"{value.normalize():,f}".translate(marks) + "%" * is_percent

    def _time(self, value):
        if self.separator is None:
            return value
        if self.day != "serial":
            return (
                f"{value:{self.day} {self.clock}}" if isinstance(value, datetime) else f"{value:{self.day}}"
            )
        days = (datetime(*value.timetuple()[:6]) - datetime(1899, 12, 30)).total_seconds() / 86_400
        return f"{days:.12g}".replace(".", self.decimal)


@st.composite
def dialects(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    separator, decimal = one_of(",", ";", "\t", None), one_of(".", ",")
    # Between commas, 1.234 is what a clean file calls a little over one; no program means thousands by it.
    grouping = "," if decimal == "." else "." if separator != "," else ""
    titles = [["Monitoring data, simulated"], ["Site:", "North"], ["Printed on 3 March 2025"], []]
    return Dialect(
        separator=separator,
        encoding=one_of("utf-8", "utf-8-sig", "utf-16", "cp1252"),
        line_end=one_of("\n", "\r\n", "\r"),
        quoting=one_of(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
        decimal=decimal,
        thousands=one_of("", grouping, "\xa0", "'"),
        day=one_of(*DAYS),
        clock=one_of("%H:%M:%S", "%-I:%M:%S %p"),
        missing=one_of("", "NA", "-", "n/a"),
        padding=one_of("", " "),
        case=one_of("strip", "upper", "lower", "title"),
        headers=draw(st.integers(0, 11)),
        titles=draw(st.lists(st.sampled_from(titles), max_size=3)),
        **{
            flag: draw(st.booleans())
            for flag in Dialect.__annotations__
            if Dialect.__annotations__[flag] is bool
        },
    )
