"""The tables and their fields. Both come from the models, so a new kind of reading needs nothing here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo as ModelField

from fluxledger_files.instruments.models import Closure, LogPoint
from fluxledger_files.values.units import Unit, unit_of_field, units_of
from fluxledger_schemas.imports import FieldInfo, TableInfo
from fluxledger_schemas.readings import KINDS, READING_MODELS, ChamberSeries, ReadingBase
from fluxledger_schemas.readings.facts import Is, fields_with
from fluxledger_schemas.site import WasteYear, Well, Zone

#: The column in which an export gives each reading's id. Such rows are read exactly as they stand.
ID_HEADER = "fluxledger_id"

FieldType = Literal["number", "name", "text", "day", "moment", "flag", "json"]

#: A chamber series has one of each for every row.
PER_POINT = ("elapsed_s", "ch4_ppm", "n2o_ppm", "gas_temp_c", "pressure_hpa")

_NOT_IN_TABLES = ("kind", "corrects", "reason", "outline")
_TYPES: dict[Any, FieldType] = {float: "number", int: "number", date: "day", datetime: "moment", bool: "flag"}


@dataclass(frozen=True)
class Field:
    name: str
    attribute: str
    type: FieldType
    required: bool
    #: The name without its unit.
    stem: str
    unit: Unit | None
    choices: tuple[str, ...]
    only_in_exports: bool
    is_detail: bool

    @property
    def symbol(self) -> str | None:
        return self.unit.symbol if self.unit else None

    @property
    def is_time(self) -> bool:
        return self.type in ("day", "moment")


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    model: type[BaseModel]
    #: Of its readings, if it holds readings.
    kind: str | None = None
    #: Optional fields of which it needs at least one.
    one_of: tuple[str, ...] = ()
    fields: dict[str, Field] = field(init=False)

    def __post_init__(self) -> None:
        found = [
            self._field(*item) for item in self.model.model_fields.items() if item[0] not in _NOT_IN_TABLES
        ]
        # What and when first, then the values, then what any reading may carry, then the details.
        found.sort(
            key=lambda f: (
                f.is_detail,
                f.attribute in ReadingBase.model_fields,
                not (f.required and f.type == "name"),
                not f.is_time,
            )
        )
        object.__setattr__(self, "fields", {each.name: each for each in found})

    @property
    def is_series(self) -> bool:
        return issubclass(self.model, ChamberSeries)

    @property
    def open_fields(self) -> list[Field]:
        """Those that people fill in."""
        return [each for each in self.fields.values() if not each.only_in_exports]

    def _field(self, attribute: str, info: ModelField) -> Field:
        leaves = list(_leaves(info.annotation))
        name = ID_HEADER if attribute == "id" else info.serialization_alias or attribute
        field_type: FieldType = next((_TYPES[leaf] for leaf in leaves if leaf in _TYPES), "name")
        if attribute == "note":
            field_type = "text"
        elif attribute == "position" or dict in leaves or (list in leaves and not self.is_series):
            field_type = "json"
        stem, unit = unit_of_field(name) if field_type == "number" else (name, None)
        only_in_exports = attribute in ReadingBase.model_fields and attribute != "note"
        return Field(
            name=name,
            attribute=attribute,
            type=field_type,
            required=info.is_required() and not only_in_exports,
            stem=stem,
            unit=unit,
            choices=tuple(leaf for leaf in leaves if isinstance(leaf, str)),
            only_in_exports=only_in_exports,
            is_detail=Is.DETAIL in info.metadata,
        )


def _leaves(annotation: Any) -> Iterator[Any]:
    origin = get_origin(annotation)
    yield origin or annotation
    for argument in get_args(annotation)[: 1 if origin is Annotated else None]:
        yield from _leaves(argument)


SITE_TABLES = [Table("zones", Zone), Table("wells", Well), Table("waste", WasteYear)]
READING_TABLES = {
    kind: Table(KINDS[kind].table or kind, model, kind, fields_with(model, Is.ONE_OF))
    for kind, model in READING_MODELS.items()
}
CHAMBERS = READING_TABLES["chamber"]
#: Chamber series outside a project, which need no zone or time, and may be of either gas.
LONE_SERIES = Table(CHAMBERS.name, ChamberSeries, one_of=("ch4_ppm", "n2o_ppm"))
GAS_LOG = Table("gas_log", LogPoint, one_of=("ch4_ppm", "n2o_ppm"))
CLOSURES = Table("closures", Closure, one_of=("duration_s", "ended_at"))

PROJECT_TABLES = [*SITE_TABLES, *READING_TABLES.values()]
TABLES = {table.name: table for table in (*PROJECT_TABLES, GAS_LOG, CLOSURES)}


def describe_tables() -> list[TableInfo]:
    return [
        TableInfo(
            name=table.name,
            fields=[
                FieldInfo(
                    name=each.name,
                    type="text" if each.type == "json" else each.type,
                    required=each.required,
                    units=_symbols(each.unit) if each.unit else [],
                )
                for each in table.open_fields
            ],
        )
        for table in TABLES.values()
    ]


def _symbols(own: Unit) -> list[str]:
    return [own.symbol, *(unit.symbol for unit in units_of(own.quantity) if unit is not own)]
