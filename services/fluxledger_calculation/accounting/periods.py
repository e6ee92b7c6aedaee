"""The slices that a period is cut into."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from fluxledger_calculation.equations.recorder import Where
from fluxledger_schemas.base import Period
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.spans import DAY, Span, project_year_of, project_year_span, quarter_span

SECONDS_A_DAY = 86_400

AnyPeriod = TypeVar("AnyPeriod", bound=Period)


@dataclass(frozen=True)
class Slice(Span):
    """Days that lie in one quarter, one project year and one crediting period."""

    project_year: int
    year_days: int

    @property
    def quarter(self) -> str:
        return quarter_name(self.first_day)

    @property
    def where(self) -> Where:
        return Where(
            quarter=self.quarter,
            project_year=self.project_year,
            first_day=self.first_day,
            last_day=self.last_day,
        )


def project_years_of(start: date, period: Period) -> range:
    """Those that the period touches."""
    return range(project_year_of(start, period.first_day), project_year_of(start, period.last_day) + 1)


def quarter_name(day: date) -> str:
    return f"{day.year}-Q{(day.month + 2) // 3}"


def check_period(start: date, period: Period) -> None:
    if period.first_day < start:
        raise BadInputError(f"the period begins on {period.first_day}, before the project's start on {start}")


def crediting_period_of(periods: Sequence[AnyPeriod], day: date) -> AnyPeriod:
    for period in periods:
        if period.covers(day):
            return period
    if not periods:
        raise BadInputError("crediting_periods: there is none; add one that begins on the project's start")
    raise BadInputError(
        f"the period reaches {day}, outside the crediting periods, which run from "
        f"{periods[0].first_day} to {periods[-1].last_day}"
    )


def cut_slices(
    start: date, period: Period | Span, crediting_periods: Sequence[Period], also_at: Iterable[date] = ()
) -> list[Slice]:
    """A slice begins at each new quarter, project year and crediting period, and on each day of `also_at`."""
    crediting_period_of(crediting_periods, period.last_day)
    cuts = sorted({*also_at, *(crediting.first_day for crediting in crediting_periods)}, reverse=True)
    slices = []
    day = period.first_day
    while day <= period.last_day:
        while cuts and cuts[-1] <= day:
            cuts.pop()
        number = project_year_of(start, day)
        year = project_year_span(start, number)
        last_day = min(period.last_day, year.last_day, quarter_span(day).last_day)
        if cuts:
            last_day = min(last_day, cuts[-1] - DAY)
        slices.append(Slice(day, last_day, number, year.days))
        day = last_day + DAY
    return slices


def joined(spans: Iterable[Span]) -> Iterator[Span]:
    """The same days, with spans that adjoin or overlap made one."""
    current = None
    for span in sorted(Span(span.first_day, span.last_day) for span in spans):
        if current and span.first_day <= current.last_day + DAY:
            current = Span(current.first_day, max(current.last_day, span.last_day))
            continue
        if current:
            yield current
        current = span
    if current:
        yield current
