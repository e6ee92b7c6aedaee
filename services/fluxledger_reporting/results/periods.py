"""The days that a project can have a result for."""

from datetime import date

from fluxledger_reporting.tables import now
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError


def today_at(project: Project) -> date:
    return project.local_time(now()).date()


def is_monitored(project: Project) -> bool:
    return project.methodology != "JICA-23"


def last_day_so_far(project: Project) -> date:
    """Today at the site, or the end of the crediting periods if that came first."""
    crediting: list[Period] = getattr(project, "crediting_periods", [])
    return min(today_at(project), crediting[-1].last_day if crediting else date.max)


def period_or_so_far(project: Project, first_day: date | None, last_day: date | None) -> Period:
    first_day = first_day or project.start
    last_day = last_day or max(first_day, last_day_so_far(project))
    if last_day < first_day:
        raise BadInputError(f"the period ends on {last_day}, before it begins on {first_day}")
    return Period(first_day=first_day, last_day=last_day)
