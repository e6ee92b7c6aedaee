"""Faults: how they are raised, collected and worded."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from fluxledger_files.limits import MAX_FAULTS_LISTED
from fluxledger_schemas.imports import Fault, Preview, Remedy, SheetPreview
from fluxledger_schemas.problems import BadInputError

_SHOWN_IN_AN_ERROR = 20
_LEFT_OUT_LISTED = 5


class UnreadableError(ValueError):
    """A cell, column or file can't be read. Whoever catches it knows the rest of the place."""

    def __init__(
        self, cause: str, remedy: Remedy | None = None, *, row: int | None = None, column: str | None = None
    ) -> None:
        super().__init__(cause)
        self.remedy = remedy
        self.row = row
        self.column = column


class Place(NamedTuple):
    file: str
    sheet: str | None = None

    def fault(
        self, cause: str, row: int | None = None, column: str | None = None, remedy: Remedy | None = None
    ) -> Fault:
        return Fault(
            file=self.file, sheet=self.sheet, row=row, column=column, cause=printable(cause), remedy=remedy
        )

    def fault_of(self, error: UnreadableError) -> Fault:
        return self.fault(str(error), error.row, error.column, error.remedy)


@dataclass
class Log:
    """All that reading found, so that one run shows every fault."""

    sheets: list[SheetPreview] = field(default_factory=list)
    problems: list[Fault] = field(default_factory=list)
    bad_rows: list[Fault] = field(default_factory=list)
    bad_row_count: int = 0
    warnings: list[Fault] = field(default_factory=list)
    _left_out: Counter[tuple[str | None, ...]] = field(default_factory=Counter)

    def bad_row(self, *faults: Fault) -> None:
        self.bad_row_count += 1
        self.bad_rows += faults[: MAX_FAULTS_LISTED - len(self.bad_rows)]

    def warn(self, fault: Fault) -> None:
        if len(self.warnings) < MAX_FAULTS_LISTED:
            self.warnings.append(fault)

    def leave_out(self, fault: Fault) -> None:
        """A cell that its row can do without. A column of them must not crowd out the other warnings."""
        column = fault.file, fault.sheet, fault.column
        self._left_out[column] += 1
        if self._left_out[column] <= _LEFT_OUT_LISTED:
            more = ", as is any later one like it" if self._left_out[column] == _LEFT_OUT_LISTED else ""
            self.warn(fault.model_copy(update={"cause": f"{fault.cause}; the value is left out{more}"}))

    def preview(self) -> Preview:
        return Preview(**vars(self))


def refuse_faults(preview: Preview, *, skip_bad_rows: bool) -> None:
    """Raise `BadInputError` unless what was read may be used."""
    faults = preview.problems + ([] if skip_bad_rows else preview.bad_rows)
    if not faults:
        return
    lines = [str(fault) for fault in faults[:_SHOWN_IN_AN_ERROR]]
    if len(faults) > _SHOWN_IN_AN_ERROR:
        lines.append("... and more: `fluxledger import --dry-run` lists them")
    if preview.bad_row_count and not skip_bad_rows:
        lines.append(f"{counted(preview.bad_row_count, 'bad row')}: mend the files, or use --skip-bad-rows")
    raise BadInputError("\n".join(lines))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def printable(text: str) -> str:
    """A user's text with nothing in it that could drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
