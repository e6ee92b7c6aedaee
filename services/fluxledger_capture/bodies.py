"""Parses and documents the bodies that a route reads itself."""

import json
from typing import Any, TypeVar

from pydantic import BaseModel
from pydantic_core import from_json

from fluxledger_kit.bodies import parsing
from fluxledger_schemas.problems import BadInputError

M = TypeVar("M", bound=BaseModel)


def parse_body(model: type[M], content: bytes) -> M:
    with parsing(content):
        return model.model_validate(_parse_json(content))


def _parse_json(content: bytes) -> object:
    try:
        return from_json(content, cache_strings="keys")
    except ValueError:
        pass
    # The slower parser lets through half a surrogate pair, or a number of any length. Only the item that
    # holds it is then refused.
    try:
        return json.loads(
            content, parse_int=lambda digits: int(digits) if len(digits) < 20 else float(digits)
        )
    except RecursionError as error:
        raise BadInputError("the body is nested too deeply") from error
    except ValueError as error:
        raise BadInputError(f"the body is not JSON in UTF-8: {error}") from error


def documented_body(schema: type[BaseModel] | dict[str, Any], *media_types: str) -> dict[str, Any]:
    """The `openapi_extra` of a route that takes a `RawBody`."""
    if not isinstance(schema, dict):
        schema = schema.model_json_schema()
        schema = _inlined(schema, schema.pop("$defs", {}))
    content = {media_type: {"schema": schema} for media_type in media_types or ["application/json"]}
    return {"requestBody": {"required": True, "content": content}}


def _inlined(schema: Any, definitions: dict[str, Any]) -> Any:
    if isinstance(schema, list):
        return [_inlined(each, definitions) for each in schema]
    if not isinstance(schema, dict):
        return schema
    if "$ref" in schema:
        return _inlined(definitions[schema["$ref"].rpartition("/")[2]], definitions)
    return {key: _inlined(value, definitions) for key, value in schema.items()}
