"""The options that settle how files are read, shared by every command that reads them."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from fluxledger_schemas.dossier import Dossier
    from fluxledger_schemas.imports import Fault, ReadOptions
    from fluxledger_schemas.readings import ChamberSeries

Options = TypeVar("Options", bound="ReadOptions")


def reading_option(name: str, metavar: str | None, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel="Reading files", show_default=False)


Closures = Annotated[
    Path | None,
    reading_option("--closures", "FILE", "A table of closures that cuts an analyser's log into series."),
]


@dataclass(frozen=True)
class Reader:
    """Each field is an option of the command."""

    date_order: Annotated[
        str | None, reading_option("--date-order", "ORDER", "day-first, month-first or year-first.")
    ] = None
    decimal: Annotated[str | None, reading_option("--decimal", "MARK", "point or comma, for 1,234.")] = None
    encoding: Annotated[str | None, reading_option("--encoding", "NAME", "Of text that is not Unicode.")] = (
        None
    )
    timezone: Annotated[
        str | None, reading_option("--file-timezone", "ZONE", "Of the files' clock, if not the project's.")
    ] = None
    sheet: Annotated[str | None, reading_option("--sheet", "NAME", "Which sheets to read; * is all.")] = None
    columns: Annotated[
        list[str] | None,
        reading_option("--map", "HEADER=FIELD[:UNIT]", "Read a column as a field; HEADER= leaves it out."),
    ] = None
    values: Annotated[
        list[str] | None, reading_option("--set", "FIELD=VALUE", "A value for a field that has no column.")
    ] = None
    mappings: Annotated[
        Path | None, reading_option("--mappings", "FILE", "Saved mappings, like a folder's mappings.toml.")
    ] = None
    skip_bad_rows: Annotated[
        bool, reading_option("--skip-bad-rows", None, "Go on without the rows that can't be read.")
    ] = False

    def folder(self, path: Path) -> "Dossier":
        from fluxledger_files import ReadOptions, read_folder

        return read_folder(path, self.options(ReadOptions), warn=warn)

    def chamber_series(self, path: Path, closures: Path | None = None) -> "list[ChamberSeries]":
        from fluxledger_files import ReadOptions, read_chamber_series

        return read_chamber_series(path, self.options(ReadOptions), closures=closures, warn=warn)

    def options(self, model: type[Options], **more: object) -> Options:
        from pydantic import ValidationError

        from fluxledger_files.folder import read_mappings
        from fluxledger_schemas.problems import BadInputError, field_errors

        columns = {}
        for header, target in _pairs("--map", self.columns, str.rpartition):
            field, _, unit = target.partition(":")
            columns[header] = {"field": field or None, "unit": unit or None}
        given = vars(self) | {
            "columns": columns,
            "values": dict(_pairs("--set", self.values, str.partition)),
            "mappings": read_mappings(self.mappings) if self.mappings else [],
        }
        try:
            return model.model_validate(given | more)
        except ValidationError as error:
            raise BadInputError(f"the option {field_errors(error.errors())[0]}") from error


def warn(fault: "Fault") -> None:
    print(f"fluxledger: warning: {fault}", file=sys.stderr)


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Shows a command's `reader: Reader` parameter as the reader's options."""
    own = [parameter for name, parameter in signature(command).parameters.items() if name != "reader"]
    shared = [p.replace(kind=Parameter.KEYWORD_ONLY) for p in signature(Reader).parameters.values()]

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        reader = Reader(**{parameter.name: arguments.pop(parameter.name) for parameter in shared})
        command(**arguments, reader=reader)

    with_options.__signature__ = signature(command).replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in [*own, *shared]}
    return with_options


def _pairs(
    option: str, texts: list[str] | None, split: Callable[[str, str], tuple[str, str, str]]
) -> list[tuple[str, str]]:
    for text in texts or ():
        if "=" not in text:
            raise typer.BadParameter(f"'{text}' has no =", param_hint=option)
    return [(name.strip(), value.strip()) for name, _, value in (split(text, "=") for text in texts or ())]
