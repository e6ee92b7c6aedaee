"""The options that settle how files are read, shared by every command that reads them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fluxledger_schemas.dossier import Dossier
    from fluxledger_schemas.readings import ChamberSeries


@dataclass(frozen=True)
class Reader:
    """Each field is an option of the command."""

    def folder(self, path: Path) -> "Dossier":
        from fluxledger_files import read_folder

        return read_folder(path)

    def chamber_series(self, path: Path) -> "list[ChamberSeries]":
        from fluxledger_files import read_chamber_series

        return read_chamber_series(path)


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
