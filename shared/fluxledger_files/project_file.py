"""The files of a folder that are not tables: project.toml, mappings, outlines, rounds and history."""

import json
import re
import tomllib
from collections.abc import Callable
from contextlib import suppress
from difflib import get_close_matches
from functools import reduce
from operator import getitem
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fluxledger_files.faults import Log, Place, UnreadableError
from fluxledger_files.limits import MAX_DOCUMENT_BYTES, MAX_HISTORY_BYTES
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.sheets.text import encoding_of, guess_warning
from fluxledger_files.tables import TABLES
from fluxledger_files.values.names import Names
from fluxledger_files.values.words import folded
from fluxledger_schemas.base import Input
from fluxledger_schemas.dossier import Amendment, Change
from fluxledger_schemas.imports import Choices
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.problems import field_errors
from fluxledger_schemas.rounds import Round
from fluxledger_schemas.site import Outline

PROJECT_FILE = "project.toml"
MAPPINGS_FILE = "mappings.toml"
OUTLINES_FILE = "zones.geojson"
HISTORY_FILE = "history.json"

M = TypeVar("M", bound=BaseModel)


class History(Input):
    """What an export holds beside the project and its readings."""

    rounds: list[Round] = []
    amendments: list[Amendment] = []
    project_changes: list[Change] = []


def document_text(source: Source, log: Log, chosen_encoding: str | None = None) -> str:
    limit_bytes = MAX_HISTORY_BYTES if source.name.lower() == HISTORY_FILE else MAX_DOCUMENT_BYTES
    if len(source.content) > limit_bytes:
        raise UnreadableError(f"it is over the limit of {limit_bytes // 10**6} MB for its kind")
    encoding = encoding_of(source.content, chosen_encoding)
    if encoding.guessed:
        log.warn(Place(source.name).fault(guess_warning(encoding.name), remedy="encoding"))
    return source.content.decode(encoding.name).replace("\r\n", "\n").replace("\r", "\n")


def read_document(source: Source, log: Log, encoding: str | None = None) -> dict[str, Any] | None:
    """TOML or JSON, by the name. None if it can't be read, and the log says why."""
    is_toml = source.suffix == ".toml"
    parse: Callable[[str], Any] = _parse_toml if is_toml else json.loads
    try:
        document = parse(document_text(source, log, encoding))
        if isinstance(document, dict):
            return document
        error = UnreadableError("it should hold one JSON object")
    except UnreadableError as unreadable:
        error = unreadable
    except (ValueError, RecursionError) as invalid:
        error = UnreadableError(f"it is not {'TOML' if is_toml else 'JSON'}: {invalid}")
    log.problems.append(Place(source.name).fault_of(error))
    return None


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Text that was copied from a web page has no-break spaces, which nobody can see.
        return tomllib.loads(text.replace("\xa0", " "))


def read_project(values: dict[str, Any], place: Place, log: Log) -> Project | None:
    """A choice may be in any letter case, and a numbered one in quotes."""
    while True:
        try:
            return PROJECT.validate_python(values)
        except ValidationError as error:
            errors = error.errors()
        respelled = [each for each in errors if _respell_choice(values, each)]
        if not respelled:
            log.problems += [place.fault(_worded(str(each))) for each in field_errors(errors, skip=1)]
            return None


def _respell_choice(values: Any, error: ErrorDetails) -> bool:
    context = error.get("ctx", {})
    *path, key = error["loc"][1:] or ["methodology"]
    expected = re.findall(r"'([^']*)'|(\d+)", context.get("expected") or context.get("expected_tags", ""))
    with suppress(LookupError, TypeError):
        table = reduce(getitem, path, values)
        for choice in (text or int(number or 0) for text, number in expected):
            given = table[key]
            if isinstance(given, str) and given != choice and folded(given) == folded(str(choice)):
                table[key] = choice
                return True
    return False


def _worded(cause: str) -> str:
    """pydantic speaks of tags and discriminators."""
    if cause.startswith("Unable to extract tag"):
        return "methodology: it is missing"
    if cause.startswith("Input tag"):
        return f"methodology: it should be one of {cause.partition('expected tags: ')[2]}"
    return cause


def read_model(source: Source, model: type[M], log: Log) -> M | None:
    document = read_document(source, log)
    try:
        return None if document is None else model.model_validate(document)
    except ValidationError as error:
        log.problems += [Place(source.name).fault(str(each)) for each in field_errors(error.errors())]
        return None


def check_choices(choices: Choices) -> None:
    """Raises `UnreadableError` for a table or a field that there is not."""
    if choices.table and choices.table not in TABLES:
        raise UnreadableError(f"there is no table '{choices.table}'; they are {', '.join(TABLES)}")
    tables = [TABLES[choices.table]] if choices.table else TABLES.values()
    if choices.table in ("chambers", "gas_log", "closures"):
        tables = [TABLES["chambers"], TABLES["gas_log"], TABLES["closures"]]
    known = {name for table in tables for name in table.fields}
    for name in (*choices.values, *(rule.field for rule in choices.columns.values() if rule.field)):
        if name not in known:
            nearest = get_close_matches(name.lower(), known, n=1, cutoff=0)[0]
            raise UnreadableError(
                f"{choices.table or 'a table'} has no field '{name}'; the nearest is '{nearest}'"
            )


def add_outlines(source: Source, zones: dict[Any, dict[str, Any]], names: Names, log: Log) -> None:
    """Gives each zone the polygon of the GeoJSON feature whose `zone` or `name` is its name."""
    if (document := read_document(source, log)) is None:
        return
    features = document.get("features", [document])
    seen = set()
    for number, feature in enumerate(features if isinstance(features, list) else [None], start=1):
        try:
            name, outline = _outline(feature, names)
            if name not in zones:
                raise UnreadableError(f"the project has no zone '{name}'")
            if name in seen:
                raise UnreadableError(f"zone '{name}' has an outline already")
            seen.add(name)
            zones[name]["outline"] = outline.model_dump()
        except UnreadableError as error:
            log.problems.append(Place(source.name).fault(f"feature {number}: {error}"))


def _outline(feature: Any, names: Names) -> tuple[str | None, Outline]:
    try:
        properties = {key.lower(): value for key, value in feature["properties"].items()}
        name = str(next(properties[key] for key in ("zone", "name", "id") if key in properties))
        shape, rings = feature["geometry"]["type"], feature["geometry"]["coordinates"]
        if shape == "MultiPolygon" and len(rings) == 1:
            shape, rings = "Polygon", rings[0]
        if shape != "Polygon":
            raise UnreadableError(f"a zone's outline is one polygon, and this is a {shape}")
        # A third number is the height.
        return names.read("zone", name), Outline(
            coordinates=[[point[:2] for point in ring] for ring in rings]
        )
    except ValidationError as error:
        cause = field_errors(error.errors())[0]
        raise UnreadableError(f"{cause}; positions are longitude and latitude, in degrees") from error
    except (KeyError, TypeError, AttributeError, StopIteration) as error:
        raise UnreadableError("it needs a polygon, and a property `zone` with the zone's name") from error
