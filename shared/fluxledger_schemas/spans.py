"""Months, quarters and project years as runs of days, which every service must count alike."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta

DAY = timedelta(days=1)


@dataclass(frozen=True, order=True)
class Span:
    """Whole days, both ends included."""

    first_day: date
    last_day: date

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def shared_days(self, first_day: date, last_day: date) -> int:
        return max(0, (min(self.last_day, last_day) - max(self.first_day, first_day)).days + 1)

    def __str__(self) -> str:
        return str(self.first_day) if self.days == 1 else f"{self.first_day} to {self.last_day}"


def add_months(day: date, months: int) -> date:
    """A month's last day stands in for one that it lacks, as 28 February for the 29th. A time is kept."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return day.replace(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def project_year_span(start: date, number: int) -> Span:
    return Span(add_months(start, 12 * (number - 1)), add_months(start, 12 * number) - DAY)


def year_before(start: date) -> Span:
    return Span(start - 365 * DAY, start - DAY)


def project_year_of(start: date, day: date) -> int:
    """1, 2, ...; 0 or less for a day before the start."""
    years = day.year - start.year
    return years + (day >= add_months(start, 12 * years))


def quarter_span(day: date) -> Span:
    first_day = date(day.year, day.month - (day.month - 1) % 3, 1)
    return Span(first_day, add_months(first_day, 3) - DAY)
