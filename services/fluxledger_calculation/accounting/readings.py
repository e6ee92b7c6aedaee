"""A dossier's readings by kind, in the order in which they were taken."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import date, datetime, time
from functools import cached_property
from itertools import repeat
from operator import attrgetter, itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.field_checks import FieldChecks
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import AnyReading, CheckReading, TimedReading
from fluxledger_schemas.references import KnownNames

R = TypeVar("R", bound=AnyReading, covariant=True)

_NAMING_FIELDS = ("well", "zone", "fuel", "vehicle")
_DAY = itemgetter(0)


class Taken(NamedTuple, Generic[R]):
    """A reading with its day and time on the site's clocks. One that has only a date is at midnight."""

    day: date
    at: datetime
    #: Settles ties, so that a dossier's order changes nothing.
    rank: int
    reading: R


class Readings:
    def __init__(self, dossier: Dossier) -> None:
        self._project = dossier.project
        self._by_model: dict[type, list[Any]] = defaultdict(list)
        self._in_order: dict[type, list[Taken[Any]]] = {}
        for reading in dossier.readings:
            self._by_model[type(reading)].append(reading)
        _refuse_repeated_ids(dossier.readings)
        for readings in self._by_model.values():
            _refuse_unknown_names(KnownNames(dossier.project), readings)

    @cached_property
    def field_checks(self) -> FieldChecks:
        return FieldChecks(self._project, self._by_model[CheckReading])

    def of(self, model: type[R]) -> list[R]:
        return [taken.reading for taken in self.taken(model)]

    def as_listed(self, model: type[R]) -> list[R]:
        """In the dossier's own order, which is a ledger's order of arrival. No figure may depend on it."""
        return self._by_model[model]

    def taken(self, model: type[R], first_day: date = date.min, last_day: date = date.max) -> list[Taken[R]]:
        """Those of these days, both included."""
        if model not in self._in_order:
            self._in_order[model] = sorted(self._with_times(model), key=itemgetter(1, 2))
        ordered = self._in_order[model]
        return ordered[bisect_left(ordered, first_day, key=_DAY) : bisect_right(ordered, last_day, key=_DAY)]

    def _with_times(self, model: type[R]) -> list[Taken[R]]:
        readings, project = self._by_model[model], self._project
        if issubclass(model, TimedReading):
            times = [project.local_time(reading.taken_at) for reading in readings]
        else:
            times = [datetime.combine(reading.day(project), time.min) for reading in readings]
        ranks = map(attrgetter("id.int"), readings)
        rows = zip(map(datetime.date, times), times, ranks, readings, strict=True)
        # As `Taken._make` does, but with no Python call for each reading.
        return list(map(tuple.__new__, repeat(Taken), rows))


def _refuse_repeated_ids(readings: list[AnyReading]) -> None:
    seen = set()
    for reading in readings:
        if (number := reading.id.int) in seen:
            raise BadInputError(f"readings: {reading.id} is listed twice")
        seen.add(number)


def _refuse_unknown_names(known: KnownNames, readings: list[AnyReading]) -> None:
    """One reading for each name is enough to check."""
    for field in _NAMING_FIELDS:
        if field in type(readings[0]).model_fields:
            for reading in dict(zip(map(attrgetter(field), readings), readings, strict=True)).values():
                for error in known.errors(reading):
                    raise BadInputError(f"{reading.kind} reading {reading.id}: {error.message}")
