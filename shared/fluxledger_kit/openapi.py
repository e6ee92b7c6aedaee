"""Documents the JSON bodies that a route reads itself, which FastAPI does not see."""

import json
from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

_REFERENCE = "#/components/schemas/{model}"
#: By reference, those of every service in this process.
_models: dict[str, type[BaseModel]] = {}


def takes(model: type[BaseModel], example: dict[str, Any], *others: type[BaseModel]) -> dict[str, Any]:
    """The `openapi_extra` of a route whose body is this model, or one of the others."""
    named = {_REFERENCE.format(model=each.__name__): each for each in (model, *others)}
    _models.update(named)
    choices = [{"$ref": reference} for reference in named]
    media = {"schema": {"anyOf": choices} if others else choices[0], "example": example}
    return {"requestBody": {"required": True, "content": {"application/json": media}}}


def document_bodies(app: FastAPI) -> None:
    """Adds the schemas that the app's `takes` refer to."""
    without_bodies = app.openapi

    def openapi() -> dict[str, Any]:
        document = without_bodies()
        paths = json.dumps(document["paths"])
        taken = [model for reference, model in _models.items() if f'"{reference}"' in paths]
        _, found = models_json_schema([(model, "validation") for model in taken], ref_template=_REFERENCE)
        document["components"]["schemas"] = dict(
            sorted((found["$defs"] | document["components"]["schemas"]).items())
        )
        return document

    app.openapi = openapi  # type: ignore[method-assign]
