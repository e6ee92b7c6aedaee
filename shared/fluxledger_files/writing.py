"""A dossier as a project folder, and CSV that is safe to open in a spreadsheet."""

import csv
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from io import StringIO
from pathlib import Path
from typing import Any

import tomli_w
from pydantic import BaseModel
from pydantic_core import to_json

from fluxledger_files.project_file import HISTORY_FILE, OUTLINES_FILE, PROJECT_FILE, History
from fluxledger_files.tables import PER_POINT, PROJECT_TABLES, SITE_TABLES, TABLES, Table
from fluxledger_files.values.words import guarded
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError

TABLE_NAMES = tuple(table.name for table in PROJECT_TABLES)


def write_folder(dossier: Dossier, path: Path) -> None:
    """Into a new or empty folder, since a table left from before would be read back with the rest."""
    if path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise BadInputError(f"{path}: it is there already, and is not an empty folder")
    path.mkdir(parents=True, exist_ok=True)
    # The project file goes last, so that a folder left half written can't be read as a whole one.
    for name, content in sorted(folder_files(dossier).items(), key=lambda file: file[0] == PROJECT_FILE):
        (path / name).write_bytes(content)


def folder_files(dossier: Dossier) -> dict[str, bytes]:
    """By name, the files of a folder that reads back to the same project, readings, rounds and amendments."""
    project = dossier.project
    files = {PROJECT_FILE: _project_toml(project)}
    files |= {f"{t.name}.csv": table_csv(dossier, t.name) for t in PROJECT_TABLES if _items(dossier, t)}
    if features := [
        {"type": "Feature", "properties": {"zone": zone.zone}, "geometry": zone.outline.model_dump()}
        for zone in project.zones
        if zone.outline
    ]:
        files[OUTLINES_FILE] = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    history = History.model_construct(**{name: getattr(dossier, name) for name in History.model_fields})
    if any(dict(history).values()):
        files[HISTORY_FILE] = history.model_dump_json(indent=1).encode()
    return files


def table_csv(dossier: Dossier, name: str) -> bytes:
    """One of `TABLE_NAMES`. An optional column with nothing in it is left out."""
    table = TABLES[name]
    items = _items(dossier, table)
    fields = [
        field
        for field in table.fields.values()
        if field.required
        or field.name in table.one_of[:1]
        or any(getattr(item, field.attribute) is not None for item in items)
    ]
    rows = ({field.name: getattr(item, field.attribute) for field in fields} for item in items)
    if table.is_series:
        rows = (point for series in rows for point in _points(series))
    return csv_bytes([field.name for field in fields], (list(row.values()) for row in rows))


def csv_bytes(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8, with a byte-order mark if Excel needs one. Text that it would run goes behind an apostrophe."""
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, heads))
    writer.writerows(map(_cell, row) for row in rows)
    written = text.getvalue()
    return written.encode("ascii" if written.isascii() else "utf-8-sig")


def _cell(value: object) -> object:
    match value:
        case str():
            return guarded(value)
        case bool():
            return "yes" if value else "no"
        case date():
            return value.isoformat()
        case list() | dict() | BaseModel():
            return to_json(value, exclude_none=True).decode()
    return value


def _items(dossier: Dossier, table: Table) -> Sequence[BaseModel]:
    if table.kind:
        return [reading for reading in dossier.readings if reading.kind == table.kind]
    items: Sequence[BaseModel] = getattr(dossier.project, table.name)
    return items


def _points(series: dict[str, Any]) -> Iterator[dict[str, Any]]:
    lists = {name: series[name] for name in PER_POINT if isinstance(series.get(name), list)}
    for index in range(len(series["elapsed_s"])):
        yield series | {name: values[index] for name, values in lists.items()}


def _project_toml(project: Project) -> bytes:
    values = project.model_dump(exclude_none=True, exclude={table.name for table in SITE_TABLES})
    first = {name: values[name] for name in ("id", "name", "methodology")}
    return tomli_w.dumps(
        first | {name: value for name, value in values.items() if value not in ([], {})}
    ).encode()
