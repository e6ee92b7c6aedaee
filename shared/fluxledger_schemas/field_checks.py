"""Which field checks failed, and on which days each puts its instrument's values in doubt.

The calculation, the workbook and the report all ask here. Issued reports are verified by it: to change it is
a revision.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby
from operator import attrgetter

from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import CheckReading, fits


@dataclass(frozen=True, eq=False)
class Failure:
    """The failed checks between two times at which an instrument was known to be right."""

    instrument: str
    #: In order of time.
    checks: list[CheckReading]
    #: Both included. With no good check or certificate on that side, `date.min` or `date.max`.
    first_day: date
    last_day: date

    @property
    def worst(self) -> CheckReading:
        return max(self.checks, key=attrgetter("error_pct"))

    @property
    def days_in_words(self) -> str:
        if self.first_day == date.min:
            return "of every day" if self.last_day == date.max else f"up to {self.last_day}"
        if self.first_day == self.last_day:
            return f"of {self.first_day}"
        return f"from {self.first_day} {'on' if self.last_day == date.max else f'to {self.last_day}'}"


class FieldChecks:
    def __init__(self, project: ProjectBase, checks: Iterable[CheckReading]) -> None:
        self._project = project
        self._listed = {instrument.id: instrument for instrument in project.instruments}
        self._largest_pct = max((each.max_error_pct for each in project.instruments), default=0)
        # An analyser that is right in per cent may be wrong in ppm, so each range has a series of its own.
        by_range = defaultdict(list)
        for check in sorted(checks, key=lambda check: (self._time_of(check), check.id)):
            by_range[check.instrument, "t" if check.unit == "kg" else check.unit].append(check)
        series = [by_range[key] for key in sorted(by_range)]
        self._by_range = [failures for each in series if (failures := self._failures_in(each))]
        #: By instrument, range and time.
        self.checks = [check for each in series for check in each]
        self.failures = [failure for each in self._by_range for failure in each]

    def max_error_pct(self, name: str | None) -> float:
        """Of an instrument that is not listed, the largest in the project."""
        return self._listed[name].max_error_pct if name in self._listed else self._largest_pct

    def fails(self, check: CheckReading) -> bool:
        return check.fails(self.max_error_pct(check.instrument))

    def bearing_on(self, name: str | None, kind: str, column: str, day: date) -> list[Failure]:
        """On a value of this day. With no fitting instrument named, any that fits may have given it."""
        is_known = name in self._listed and fits(self._listed[name], kind, column)
        found = []
        for failures in self._by_range:
            failed = failures[0].instrument
            may_fit = failed not in self._listed or fits(self._listed[failed], kind, column)
            if failed == name if is_known else may_fit:
                first = bisect_left(failures, day, key=attrgetter("last_day"))
                found += failures[first : bisect_right(failures, day, key=attrgetter("first_day"))]
        return found

    def _failures_in(self, series: list[CheckReading]) -> list[Failure]:
        name = series[0].instrument
        good = [self._time_of(check) for check in series if not self.fails(check)]
        certificates = self._listed[name].calibrations if name in self._listed else []
        certified = sorted(certificate.first_day for certificate in certificates)

        def days_in_doubt(check: CheckReading) -> tuple[date, date]:
            """What may have come before or after it counts for neither: a certificate has no time of day."""
            at = self._time_of(check)
            before, after = bisect_left(good, at), bisect_right(good, at)
            earlier = [each.date() for each in good[max(0, before - 1) : before]]
            later = [each.date() for each in good[after : after + 1]]
            return (
                max(earlier + [day for day in certified if day < at.date()], default=date.min),
                min(later + [day for day in certified if day > at.date()], default=date.max),
            )

        failed = groupby(filter(self.fails, series), days_in_doubt)
        return [Failure(name, list(checks), *days) for days, checks in failed]

    def _time_of(self, check: CheckReading) -> datetime:
        return self._project.local_time(check.taken_at)
