"""Quarters, months and project years, as runs of days."""

from calendar import monthrange
from datetime import date, timedelta

from fluxledger_schemas.base import Period

DAY = timedelta(days=1)


def span(first_day: date, last_day: date) -> Period:
    """Unchecked, as a project year may end beyond the last date that a user may give."""
    return Period.model_construct(first_day=first_day, last_day=last_day)


def months(start: date, skipped: int, count: int) -> Period:
    """`count` months, the first of which begins `skipped` months after `start`."""
    return span(_months_later(start, skipped), _months_later(start, skipped + count) - DAY)


def project_year(start: date, number: int) -> Period:
    return months(start, 12 * (number - 1), 12)


def quarter_of(day: date) -> Period:
    return months(date(day.year, 1, 1), (day.month - 1) // 3 * 3, 3)


def _months_later(day: date, count: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
