"""Parses and documents the bodies, which each route reads itself."""

from typing import Any, TypeVar

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from fluxledger_calculation.collector import collector_paused
from fluxledger_kit.bodies import parsing

M = TypeVar("M", bound=BaseModel)

_REFERENCE = "#/components/schemas/{model}"
_documented: list[type[BaseModel]] = []


def parsed(model: type[M], content: bytes) -> M:
    with parsing(content), collector_paused():
        return model.model_validate_json(content)


def takes(model: type[BaseModel], example: dict[str, Any]) -> dict[str, Any]:
    """The `openapi_extra` of a route that parses its own body."""
    _documented.append(model)
    media = {"schema": {"$ref": _REFERENCE.format(model=model.__name__)}, "example": example}
    return {"requestBody": {"required": True, "content": {"application/json": media}}}


def document_bodies(app: FastAPI) -> None:
    """Adds the schemas that `takes` refers to, which FastAPI has not seen, to the OpenAPI document."""
    without_bodies = app.openapi

    def openapi() -> dict[str, Any]:
        document = without_bodies()
        _, found = models_json_schema(
            [(model, "validation") for model in _documented], ref_template=_REFERENCE
        )
        document["components"]["schemas"] = dict(
            sorted((found["$defs"] | document["components"]["schemas"]).items())
        )
        return document

    app.openapi = openapi  # type: ignore[method-assign]
