"""Request bodies, which may be large, and so are read only once the caller has been checked."""

from typing import Annotated, Any, TypeVar

from fastapi import Depends, FastAPI, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ValidationError
from pydantic.json_schema import models_json_schema

M = TypeVar("M", bound=BaseModel)

#: Parsed, a short value takes many times its size as text, so a limit in bytes alone would not bound memory.
MAX_VALUES = 16_000_000
MAX_CONTAINERS = 2_500_000

_REFERENCE = "#/components/schemas/{model}"
_documented: list[type[BaseModel]] = []


async def _content(request: Request) -> bytes:
    return await request.body()


#: A router's own dependencies, which check the caller, run before this one.
Content = Annotated[bytes, Depends(_content)]


def parsed(model: type[M], content: bytes) -> M:
    if content.count(b",") > MAX_VALUES or content.count(b"[") + content.count(b"{") > MAX_CONTAINERS:
        raise HTTPException(
            413, f"the body has over {MAX_VALUES:,} values, or over {MAX_CONTAINERS:,} lists and objects"
        )
    try:
        return model.model_validate_json(content)
    except ValidationError as error:
        errors = error.errors(include_url=False)
        raise RequestValidationError([{**one, "loc": ("body", *one["loc"])} for one in errors]) from error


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
