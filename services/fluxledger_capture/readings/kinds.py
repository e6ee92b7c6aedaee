"""The kinds of reading, for the forms that are made from them."""

from typing import Any

from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import other_units
from fluxledger_schemas.readings import READING_MODELS

READING_SCHEMAS: dict[str, dict[str, Any]] = {
    kind: model.model_json_schema() for kind, model in READING_MODELS.items()
}
OTHER_UNITS = {
    field: units
    for model in READING_MODELS.values()
    for field in model.model_fields
    if (units := other_units(field))
}


def schemas_for(project: Project) -> dict[str, dict[str, Any]]:
    """Of the kinds that are offered in the field. The ledger takes any kind, in any project."""
    return {kind: READING_SCHEMAS[kind] for kind in project.reading_kinds}
