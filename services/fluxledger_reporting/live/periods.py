"""The days that a project can have a result for."""

from datetime import date, timedelta

from fluxledger_reporting.tables import now
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError

_DAY = timedelta(days=1)


def today_at(project: Project) -> date:
    return project.local_time(now()).date()


def is_monitored(project: Project) -> bool:
    return bool(project.reading_kinds)


def last_day_so_far(project: Project) -> date:
    """Today at the site, or the end of the crediting periods if that came first."""
    crediting: list[Period] = getattr(project, "crediting_periods", [])
    return min(today_at(project), crediting[-1].last_day if crediting else date.max)


def unreported_periods(project: Project, first_day: date) -> tuple[Period | None, Period | None]:
    """From this day on: those that are ready to report, and those whose quarter is still running."""
    today, so_far = today_at(project), last_day_so_far(project)
    quarter_began = date(today.year, today.month - (today.month - 1) % 3, 1)
    # Once the crediting periods are over, no more of their last quarter is to come.
    last_ready = so_far if so_far < today else quarter_began - _DAY
    return _days(first_day, last_ready), _days(max(first_day, last_ready + _DAY), so_far)


def _days(first_day: date, last_day: date) -> Period | None:
    return Period(first_day=first_day, last_day=last_day) if first_day <= last_day else None


def period_or_so_far(project: Project, first_day: date | None, last_day: date | None) -> Period:
    first_day = first_day or project.start
    last_day = last_day or max(first_day, last_day_so_far(project))
    if last_day < first_day:
        raise BadInputError(f"the period ends on {last_day}, before it begins on {first_day}")
    return Period(first_day=first_day, last_day=last_day)
