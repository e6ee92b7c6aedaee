"""A project folder as a dossier."""

import csv
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from uuid import NAMESPACE_URL, uuid5

from pydantic import BaseModel, ValidationError

from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.imports import ReadOptions
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.problems import BadInputError, field_errors
from fluxledger_schemas.readings import READING_MODELS, AnyReading, ChamberSeries
from fluxledger_schemas.references import KnownNames

_AS_MARKED = ReadOptions()
_TABLES = {"vent": "vents", "core": "cores", "chamber": "chambers", "delivery": "deliveries"}
_TABLES |= {kind: f"{kind}s" for kind in ("meter", "invoice", "logger")}
_PER_POINT = ("elapsed_s", "ch4_ppm", "n2o_ppm", "gas_temp_c", "pressure_hpa")


def read_folder(path: Path, options: ReadOptions = _AS_MARKED) -> Dossier:
    try:
        values = tomllib.loads((path / "project.toml").read_text("utf-8-sig"))
        for name in ("zones", "wells", "waste"):
            values.setdefault(name, [row for _, row in _rows(path / f"{name}.csv")])
        project = PROJECT.validate_python(values)
    except ValidationError as error:
        raise BadInputError(f"project.toml: {field_errors(error.errors(), skip=1)[0]}") from error
    except (OSError, ValueError) as error:
        raise BadInputError(f"project.toml: {error}") from error
    readings: list[AnyReading] = []
    seen: Counter[str] = Counter()
    known = KnownNames(project)
    for kind, model in READING_MODELS.items():
        file = path / f"{_TABLES.get(kind, kind)}.csv"
        for number, row in _series(file) if kind == "chamber" else _rows(file):
            meaning = f"{project.id} {kind} {sorted(row.items())}"
            seen[meaning] += 1
            reading = _valid(
                model, row | {"id": uuid5(NAMESPACE_URL, f"{meaning} {seen[meaning]}")}, file, number
            )
            for fault in known.errors(reading):
                raise BadInputError(f"{file.name}, row {number}, column {fault}")
            readings.append(reading)
    return Dossier(project=project, readings=readings)


def read_chamber_series(path: Path, options: ReadOptions = _AS_MARKED) -> list[ChamberSeries]:
    return [_valid(ChamberSeries, row, path, number) for number, row in _series(path)]


def _valid(model: type[BaseModel], row: dict[str, Any], file: Path, number: int) -> Any:
    try:
        return model.model_validate(row)
    except ValidationError as error:
        raise BadInputError(f"{file.name}, row {number}, column {field_errors(error.errors())[0]}") from error


def _rows(file: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    if file.exists():
        with file.open(encoding="utf-8-sig", newline="") as lines:
            for number, row in enumerate(csv.DictReader(lines), start=2):
                yield number, {name: text for name, text in row.items() if text}


def _series(file: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    groups: dict[Any, list[tuple[int, dict[str, Any]]]] = {}
    for number, row in _rows(file):
        groups.setdefault((row.get("zone"), row.get("point"), row.get("taken_at")), []).append((number, row))
    for rows in groups.values():
        lists = {name: [row.get(name) for _, row in rows] for name in _PER_POINT}
        yield rows[0][0], rows[0][1] | {name: values for name, values in lists.items() if any(values)}
