"""Checks that the wells, zones, fuels and vehicles which a reading names exist in its project."""

from collections.abc import Iterator
from difflib import get_close_matches

from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import READING_MODELS, AnyReading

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

    def errors(self, reading: AnyReading) -> Iterator[FieldError]:
        values = reading.__dict__
        for field in _NAMING_FIELDS[reading.kind]:
            name, known = values[field], self.by_field[field]
            if name is not None and name not in known:
                nearest = get_close_matches(name, known, n=1)
                hint = f"; the nearest is '{nearest[0]}'" if nearest else ""
                yield FieldError(field=field, message=f"the project has no {field} '{name}'{hint}")
