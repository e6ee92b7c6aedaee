"""Checks that the wells, zones, fuels and vehicles which a reading names exist in its project."""

from difflib import get_close_matches
from functools import partial
from heapq import nlargest
from os.path import commonprefix

from fluxledger_schemas.problems import FieldError, RefusalCode, coded_error
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import READING_MODELS, AnyReading

#: Finding the nearest name looks at every known one, which is too slow for each row of a file.
_MAX_HINTS = 20
#: difflib is slow, so it gets only this many: those that begin and end most like the name.
_SHORTLIST = 30

_UNKNOWN: dict[str, RefusalCode] = {
    "well": "unknown_well",
    "zone": "unknown_zone",
    "fuel": "unknown_fuel",
    "vehicle": "unknown_vehicle",
}
_NAMING_FIELDS = {
    kind: [field for field in _UNKNOWN if field in model.model_fields]
    for kind, model in READING_MODELS.items()
}


class KnownNames:
    """Instruments are not checked here: an unlisted one costs tonnes, but its reading still counts."""

    def __init__(self, project: ProjectBase) -> None:
        self.by_field = {
            "well": {well.well for well in project.wells},
            "zone": {zone.zone for zone in project.zones},
            "fuel": project.fuel_names,
            "vehicle": set(project.vehicles),
        }
        self._hints: dict[tuple[str, str], str] = {}

    def errors(self, reading: AnyReading, *, hints: bool = True) -> list[FieldError]:
        """With `hints`, they name the nearest known name, which takes a while at a large site."""
        values, errors = reading.__dict__, []
        for field in _NAMING_FIELDS[values["kind"]]:
            name = values[field]
            if name is not None and name not in self.by_field[field]:
                message = f"the project has no {field} '{name}'{self._hint(field, name) if hints else ''}"
                errors.append(coded_error(_UNKNOWN[field], field, message, **{field: name}))
        return errors

    def _hint(self, field: str, name: str) -> str:
        if (field, name) not in self._hints and len(self._hints) < _MAX_HINTS:
            likely = nlargest(_SHORTLIST, self.by_field[field], key=partial(_likeness, name))
            nearest = get_close_matches(name, likely, n=1)
            self._hints[field, name] = f"; the nearest is '{nearest[0]}'" if nearest else ""
        return self._hints.get((field, name), "")


def _likeness(name: str, known: str) -> tuple[int, str]:
    """One slip leaves all but a letter or two of a name in its beginning and its end."""
    ends = ([name, known], [name[::-1], known[::-1]])
    shared = sum(len(commonprefix(both)) for both in ends)  # noqa: RUF071  (of letters, not of paths)
    return shared - abs(len(name) - len(known)), known
