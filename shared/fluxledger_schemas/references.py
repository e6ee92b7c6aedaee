"""Checks that the wells, zones, fuels and vehicles which a reading names exist in its project."""

from difflib import get_close_matches

from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import READING_MODELS, AnyReading

#: Finding the nearest name compares it with every known one, which is too slow for each row of a file.
_MAX_HINTS = 100

_NAMING_FIELDS = {
    kind: [field for field in ("well", "zone", "fuel", "vehicle") if field in model.model_fields]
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

    def errors(self, reading: AnyReading) -> list[FieldError]:
        values, errors = reading.__dict__, []
        for field in _NAMING_FIELDS[values["kind"]]:
            name = values[field]
            if name is not None and name not in self.by_field[field]:
                message = f"the project has no {field} '{name}'{self._hint(field, name)}"
                errors.append(FieldError(field=field, message=message))
        return errors

    def _hint(self, field: str, name: str) -> str:
        if (field, name) not in self._hints and len(self._hints) < _MAX_HINTS:
            nearest = get_close_matches(name, self.by_field[field], n=1)
            self._hints[field, name] = f"; the nearest is '{nearest[0]}'" if nearest else ""
        return self._hints.get((field, name), "")
