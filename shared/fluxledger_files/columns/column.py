"""A column's reader, and those for cells that need no look at the whole column."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fluxledger_files.columns.headers import Meaning
from fluxledger_files.faults import UnreadableError, quoted
from fluxledger_files.values.names import Names
from fluxledger_files.values.words import DITTO_MARKS, folded, is_missing, unguarded
from fluxledger_schemas.imports import Choices
from fluxledger_schemas.project import ProjectBase

_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_SPREADSHEET_ERRORS = ("#error", "#formula", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "####")


@dataclass(frozen=True)
class Context:
    """What reading a cell depends on, beyond its column."""

    choices: Choices
    names: Names
    project: ProjectBase | None
    #: In comma-separated text, 1.234 has a decimal point unless the file shows otherwise.
    point_is_usual: bool


class Column:
    """Each is shown all its cells (`see`), settles how they are written (`settle`), then reads them."""

    def __init__(self, index: int, header: str, meaning: Meaning, context: Context) -> None:
        self.index = index
        self.header = header
        self.field, self.rank, self.unit = meaning
        self.context = context
        #: Whether `entered` has anything to say.
        self.alters = False

    def see(self, row: int, cell: str) -> None:
        pass

    def settle(self, neighbours: Sequence["Column"]) -> None:
        """Raises `UnreadableError` if the column is ambiguous."""

    def read(self, cell: str) -> Any:
        """None for no value. Raises `UnreadableError`."""
        if is_missing(cell):
            return None
        match self.field.type:
            case "flag" if cell.lower() in _FLAGS:
                return _FLAGS[cell.lower()]
            case "flag":
                raise UnreadableError(f"{quoted(cell)} is neither yes nor no")
            case "json":
                try:
                    return json.loads(cell)
                except (ValueError, RecursionError) as error:
                    raise UnreadableError(f"{quoted(cell)} is not JSON, such as [5, 10]") from error
        return unguarded(cell)

    def entered(self, cell: str) -> str | None:
        """The cell as it was written, if what is stored is another number."""
        return None

    def how(self) -> str:
        return ""

    def doubts(self) -> list[UnreadableError]:
        """What was read, but deserves a look."""
        return []


class NameColumn(Column):
    def read(self, cell: str) -> str | None:
        if cell.startswith(_SPREADSHEET_ERRORS):
            raise UnreadableError("the cell holds a spreadsheet's error, not a name")
        if cell in DITTO_MARKS and not self.context.names.is_listed(self.field.name, cell):
            raise UnreadableError(f"{quoted(cell)} points to another row; write the name out")
        name = self.context.names.read(self.field.name, cell)
        if name is None or not self.field.choices:
            return name
        return next((choice for choice in self.field.choices if folded(choice) == folded(name)), name)
