"""Dates and times in the usual spellings. The order of day and month is never guessed from one cell."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple, get_args
from zoneinfo import ZoneInfo, available_timezones

from fluxledger_files.faults import UnreadableError, quoted
from fluxledger_files.sheets.sheet import Typed
from fluxledger_schemas.imports import DateOrder

#: Safe for `datetime.fromisoformat`, which also takes spellings that mean something else to a person.
ISO = re.compile(
    r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?", re.ASCII
)
_OFFSET = r"(?:z|utc|gmt)|(?:utc|gmt)? ?(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?"
_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|[ ,_]+(?:at |- )?)(?P<hour>\d\d?)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|(?= ?[ap]\.? ?m))"
    rf" ?(?:(?P<half>[ap])\.? ?m\.?)? ?(?P<offset>{_OFFSET})?$"
)
#: Times written without colons: 20240131T083000, and 31/01/2024 08.30 as in Indonesia and Finland.
_BARE_CLOCK = re.compile(r"(?<=^\d{8}t)(\d\d)(\d\d)(\d\d)?(?!\d)")
_DOTTED_CLOCK = re.compile(r"(?:(?<=\d\d )|(?<=\d\d, )|^(?=\d\d\.\d\d$))(\d\d?)\.(\d\d)(?:\.(\d\d))?$")
_NUMBERS = re.compile(r"(\d{1,4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d{1,4})[.日]?")
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_UNIX = re.compile(r"(\d{10}(?:\.\d+)?)|(\d{13})")
#: What databases and pandas put before a time of day that has no date.
_NO_DAYS = ("1899-12-30", "1899-12-31", "1900-01-01")
_YEARS_BEFORE_START = 4
_SERIAL_ZERO = datetime(1899, 12, 30)
_FILLERS = re.compile(
    r"(?<=\d)(st|nd|rd|th)\b|\b(of|de|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b"
)
#: English, French, Spanish, Portuguese, German and Indonesian. Any beginning of three letters will do.
_MONTHS = [
    "january janvier enero janeiro januar januari",
    "february février febrero fevereiro februar februari",
    "march mars marzo março märz mrz maret",
    "april avril abril",
    "may mai mayo maio mei",
    "june juin junio junho juni",
    "july juillet julio julho juli",
    "august août agosto agustus",
    "september septembre septiembre setembro",
    "october octobre octubre outubro oktober",
    "november novembre noviembre novembro",
    "december décembre diciembre dezembro dezember desember",
]


class Stamp(NamedTuple):
    """A cell's day and time of day; either may be absent."""

    #: The day under each order that gives one. All orders agree where the spelling leaves no doubt.
    days: dict[DateOrder, date]
    #: From midnight, so that 24:00 is the end of its day.
    clock: timedelta | None = None
    zone: tzinfo | None = None


def read_stamp(cell: str) -> Stamp:
    text = " ".join(unicodedata.normalize("NFKC", cell).lower().replace("−", "-").removeprefix("'").split())
    try:
        if numbered := _counted_time(text, is_typed=isinstance(cell, Typed)):
            return numbered
        if ":" not in text and not isinstance(cell, Typed):
            text = _DOTTED_CLOCK.sub(_with_colons, _BARE_CLOCK.sub(_with_colons, text))
        clock = _CLOCK.search(text)
        day = text[: clock.start()] if clock else text
        day = "" if clock and day in _NO_DAYS else day
        return Stamp(_days(day) if day else {}, *(_clock(clock) if clock else ()))
    except ValueError as error:
        raise UnreadableError(f"{quoted(cell)} is not a date or a time") from error


def _with_colons(clock: re.Match[str]) -> str:
    return ":".join(filter(None, clock.groups()))


def read_zone(text: str) -> tzinfo | None:
    """A header's `UTC`, `GMT+08:00` or `Asia/Dhaka`."""
    if found := re.fullmatch(_OFFSET, text.strip().lower()):
        return _offset(found) if int(found["hours"] or 0) <= 14 else None
    return ZoneInfo(text) if re.fullmatch(r"[A-Z][\w/+-]+", text) and text in available_timezones() else None


def _counted_time(text: str, *, is_typed: bool) -> Stamp | None:
    """A spreadsheet's serial number or fraction of a day, or Unix time."""
    if _SERIAL.fullmatch(text):
        moment = _SERIAL_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
        return _stamp(moment) if not text.isdecimal() else Stamp(_any_order(moment.date()))
    if re.fullmatch(r"0([.,]\d+)?" if is_typed else r"0([.,](5|25|75|\d{3,}))?", text):
        return Stamp({}, timedelta(seconds=round(float(text.replace(",", ".")) * 86_400)))
    if unix := _UNIX.fullmatch(text):
        return _stamp(datetime.fromtimestamp(float(unix[1] or int(unix[2]) / 1000), UTC))
    return None


def _stamp(moment: datetime) -> Stamp:
    midnight = datetime.combine(moment.date(), time(), moment.tzinfo)
    return Stamp(_any_order(moment.date()), moment - midnight, moment.tzinfo)


def _clock(found: re.Match[str]) -> tuple[timedelta, tzinfo | None]:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if hour > 12:
            raise ValueError("no such hour")
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    clock = timedelta(hours=hour, minutes=minute, seconds=second + float(f"0.{found['fraction'] or 0}"))
    if minute > 59 or second > 59 or clock > timedelta(days=1):
        raise ValueError("no such time")
    return clock, _offset(found) if found["offset"] else None


def _offset(found: re.Match[str]) -> tzinfo:
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    return timezone(-offset if found["sign"] == "-" else offset)


@lru_cache(maxsize=1_024)
def _days(text: str) -> dict[DateOrder, date]:
    if not (found := _NUMBERS.fullmatch(text) or _COMPACT.fullmatch(text)):
        return _any_order(_named_day(text))
    first, second, third = found.groups()
    if len(first) == 4:
        return _any_order(date(int(first), int(second), int(third)))
    readings: dict[DateOrder, tuple[str, str, str]] = {
        "day-first": (third, second, first),
        "month-first": (third, first, second),
        "year-first": (first, second, third),
    }
    days = {}
    for order, (year, month, day) in readings.items():
        try:
            days[order] = date(_year(year), int(month), int(day))
        except ValueError:
            continue
    if not days:
        raise ValueError("no such day")
    return days


def _named_day(text: str) -> date:
    words = re.findall(r"[^\W\d_]+|\d+", _FILLERS.sub(" ", text))
    (name,) = (word for word in words if not word.isdecimal())
    (month,) = (n for n, names in enumerate(_MONTHS, 1) if len(name) > 2 and f" {name}" in f" {names}")
    first, last = (word for word in words if word.isdecimal())
    day, year = (last, first) if len(first) == 4 else (first, last)
    return date(_year(year), month, int(day))


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError("no such year")
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 70 else 1900)


def _any_order(day: date) -> dict[DateOrder, date]:
    return dict.fromkeys(_ORDERS, day)


_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)


@dataclass
class Orders:
    """What the dates of one column show of the order of day and month."""

    #: When the project began, where there is one.
    start: date | None = None
    #: For each order, the first cell that rules it out, and its row.
    against: dict[DateOrder, tuple[int, str]] = field(default_factory=dict)
    #: The first cell that reads differently under two orders.
    doubtful: dict[frozenset[DateOrder], tuple[int, str]] = field(default_factory=dict)
    spans: dict[DateOrder, tuple[date, date]] = field(default_factory=dict)
    #: Of the dates that a workbook holds as dates: whether one has a day over 12, or could have been swapped.
    typed_past_12: bool = False
    typed_swappable: tuple[int, str] | None = None
    #: A long log has many rows for each day, and only the first says anything new.
    _last_days: dict[DateOrder, date] | None = None

    def see(self, row: int, cell: str, days: dict[DateOrder, date]) -> None:
        if isinstance(cell, Typed):
            day = days["day-first"]
            self.typed_past_12 |= day.day > 12
            if day.day != day.month:
                self.typed_swappable = self.typed_swappable or (row, cell)
            return
        if cell[:4].isdecimal() or days == self._last_days:
            return
        self._last_days = days
        for order in _ORDERS:
            if order not in days:
                self.against.setdefault(order, (row, cell))
                continue
            day = days[order]
            first, last = self.spans.get(order, (day, day))
            self.spans[order] = min(first, day), max(last, day)
            for other, other_day in days.items():
                if other_day != day:
                    self.doubtful.setdefault(frozenset({order, other}), (row, cell))

    @property
    def possible(self) -> set[DateOrder]:
        orders = {order for order in _ORDERS if order not in self.against}
        if "year-first" in orders and "year-first" in self.spans and len(orders) > 1:
            # 13/01/24 could be 24 January 2013, but not in a project that began ten years later.
            first, last = self.spans["year-first"]
            if (self.start or last).year - first.year > _YEARS_BEFORE_START:
                orders.remove("year-first")
        return orders

    @property
    def seems_swapped(self) -> bool:
        """A spreadsheet in another locale turns 01/02 into a date, wrongly, and leaves 13/02 as text."""
        return bool(self.against and self.typed_swappable and not self.typed_past_12)

    def settle(self, neighbours: list["Orders"]) -> DateOrder | None:
        """The column's order, or None if nothing hangs on it. Raises where it can't be known."""
        if self.seems_swapped and self.typed_swappable:
            row, cell = self.typed_swappable
            raise UnreadableError(
                f"some dates are text, and the others, like {quoted(cell)}, all have a day under 13: "
                "the spreadsheet may have swapped their day and month. Check them",
                "date_order",
                row=row,
            )
        if not self.possible:
            (row, cell), (other_row, other) = sorted(self.against[order] for order in _ORDERS[:2])
            raise UnreadableError(
                f"{quoted(cell)} and {quoted(other)} in row {other_row} put day and month differently",
                "date_order",
                row=row,
            )
        possible = self.possible.intersection(*(column.possible for column in neighbours)) or self.possible
        for orders, (row, cell) in self.doubtful.items():
            if orders <= possible:
                either = " or ".join(order for order in _ORDERS if order in orders)
                raise UnreadableError(
                    f"{quoted(cell)} may be {either}, and no date in the column shows which",
                    "date_order",
                    row=row,
                )
        return (
            next(order for order in _ORDERS if order in possible) if self.against or self.doubtful else None
        )
