"""How to read users' files, what reading them found, and what importing them does."""

import codecs
from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID
from zoneinfo import available_timezones

from pydantic import ConfigDict, Field, field_validator

from fluxledger_schemas.base import Input, Model, Name, Note, Section, Title
from fluxledger_schemas.ledger import KeptFile, LedgerHead
from fluxledger_schemas.paging import MAX_PAGE_ITEMS
from fluxledger_schemas.problems import Problem
from fluxledger_schemas.reports import WhatIf

EVENTS_MEDIA_TYPE = "application/x-ndjson"
MAX_MAPPINGS = 200

DateOrder = Literal["day-first", "month-first", "year-first"]
DecimalMark = Literal["point", "comma"]

#: The option that would settle a fault.
Remedy = Literal[
    "table", "sheet", "columns", "unit", "values", "date_order", "decimal", "encoding", "closures"
]

_ON_THE_COMMAND_LINE: dict[Remedy, str] = {
    "table": "--table NAME",
    "sheet": "--sheet NAME",
    "columns": "--map 'HEADER=FIELD', or --map 'HEADER=' to leave a column out",
    "unit": "--map 'HEADER=FIELD:UNIT'",
    "values": "--map 'HEADER=FIELD' for a column, or --set FIELD=VALUE for all rows",
    "date_order": "--date-order day-first, month-first or year-first",
    "decimal": "--decimal point or comma",
    "encoding": "--encoding NAME, such as cp1251",
    "closures": "--closures FILE",
}


class ColumnRule(Section):
    field: Name | None = Field(default=None, description="Without one, the column is left out.")
    unit: Name | None = Field(default=None, description="For a time, the zone of its clock.")


class Choices(Section):
    """Settles what a file leaves open."""

    table: Name | None = None
    sheet: Title | None = Field(default=None, description="Which sheets to read; `*` and `?` are wildcards.")
    encoding: Name | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    timezone: Name | None = Field(default=None, description="Of the file's clock, if not the project's.")
    columns: dict[Title, ColumnRule] = Field(default={}, max_length=1_000, description="By header.")
    values: dict[Name, Title] = Field(default={}, max_length=50, description="For fields with no column.")

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, name: str | None) -> str | None:
        try:
            if name:
                # Python also lists codecs that are no text encodings, or that can't read a stream.
                "a".encode(name)
                codecs.getincrementaldecoder(name)("replace").decode(b"a")
        except (LookupError, ValueError) as error:
            raise ValueError(f"'{name}' is not an encoding; try one such as utf-8 or cp1252") from error
        return name

    @field_validator("timezone")
    @classmethod
    def _is_a_time_zone(cls, name: str | None) -> str | None:
        if name and name not in available_timezones():
            raise ValueError(f"'{name}' is not a time zone; use an IANA name such as UTC or Asia/Dhaka")
        return name


class ColumnMapping(Choices):
    """Choices for some files: those that match `file`, or else those that have all of `columns`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "name": "Analyser",
                    "table": "vents",
                    "columns": {"Gas T": {"field": "gas_temp_c", "unit": "°F"}},
                }
            ]
        }
    )

    name: Name | None = None
    file: Title | None = Field(default=None, description="A file's name; `*` and `?` are wildcards.")
    skip: bool = Field(default=False, description="Leave out what matches `file` and `sheet`.")


Mappings = Annotated[list[ColumnMapping], Field(max_length=MAX_MAPPINGS)]


class MappingList(Section):
    """A project's saved mappings: `mappings.toml` in a folder. The first that matches is used."""

    mappings: Mappings = []


class ReadOptions(Choices):
    """Choices for every file. They override a mapping's."""

    mappings: Mappings = []
    skip_bad_rows: bool = False


class Fault(Model):
    """Something wrong or doubtful, and where."""

    file: str
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    cause: str
    remedy: Remedy | None = None

    def __str__(self) -> str:
        place = [self.file, self.sheet and f"sheet {self.sheet}", self.row and f"row {self.row}"]
        place.append(self.column and f"column {self.column}")
        hint = f". Use {_ON_THE_COMMAND_LINE[self.remedy]}" if self.remedy else ""
        return f"{', '.join(str(part) for part in place if part)}: {self.cause}{hint}"


class Sample(Model):
    entered: str
    read: str | None = None


class ColumnPreview(Model):
    header: str
    field: str | None = Field(default=None, description="Absent where the column is not read.")
    unit: str | None = None
    how: str = Field(default="", description="In words: the conversion, the order of day and month.")
    samples: list[Sample] = []


class SheetPreview(Model):
    """How one file, or one sheet of a workbook, was read."""

    file: str
    sheet: str | None = None
    format: str
    table: str | None = None
    header_row: int | None = None
    rows: int = Field(default=0, description="Data rows, good and bad.")
    columns: list[ColumnPreview] = []
    used_mapping: str | None = Field(default=None, description="The name of the saved mapping that matched.")
    mapping: ColumnMapping = Field(
        default=ColumnMapping(), description="Reads other such files the same way."
    )


class Preview(Model):
    sheets: list[SheetPreview] = []
    problems: list[Fault] = Field(default=[], description="Each stops the import until it is settled.")
    bad_rows: list[Fault] = Field(default=[], description="The first 10,000 faults in single rows.")
    bad_row_count: int = 0
    warnings: list[Fault] = []


#: For a changed row: correct the stored reading, count both, or leave the row out for now.
Decision = Literal["correct", "add", "hold"]


class ImportOptions(ReadOptions):
    dry_run: bool = Field(default=False, description="Say what would happen, and store nothing.")
    changed_rows: Decision = "hold"
    decisions: dict[UUID, Decision] = Field(default={}, max_length=10_000, description="By a change's `id`.")
    reason: Note | None = Field(default=None, description="Why; a correction needs one.")
    overwrite: bool = Field(default=False, description="Let the folder's set-up replace edits made since.")


class Difference(Model):
    field: str
    before: str | None = None
    after: str | None = None


class ChangedRow(Model):
    """A row that seems to be a stored reading with other values."""

    id: UUID
    reading_id: UUID = Field(description="The stored reading.")
    file: str
    sheet: str | None = None
    row: int
    differences: list[Difference]
    was_excluded: bool = Field(default=False, description="If so, only a decision by `id` brings it back.")
    same_file: bool = Field(
        default=False,
        description="The stored reading is from this very file, read another way: in another unit, say.",
    )
    decision: Decision


class TableTally(Model):
    """What became of a table's readings."""

    table: str
    new: int = 0
    unchanged: int = 0
    corrected: int = 0
    held: int = Field(default=0, description="Changed rows that wait for a decision.")
    withdrawn: int = Field(default=0, description="Corrected or excluded since they were imported.")
    missing: int = Field(default=0, description="In an earlier version of the file only. They still count.")


class Foretold(Model):
    """A preview has one of these, unless it would change nothing or its files have problems."""

    effect: WhatIf | None = Field(default=None, description="On each report, and on the days after them.")
    effect_unknown: str | None = Field(default=None, description="Why the effect is not known.")


class ImportOutcome(Foretold, Preview):
    id: str | None = Field(default=None, description="Withdraws the import. Null where nothing was stored.")
    stored: bool = Field(description="False for a dry run, whose figures say what would happen.")
    project: Literal["created", "updated", "unchanged"] = "unchanged"
    project_changes: list[Difference] = Field(default=[], description="The first 1,000.")
    tables: list[TableTally] = []
    changed_rows: list[ChangedRow] = Field(default=[], description="The first 10,000.")
    ledger: LedgerHead | None = None


class ImportCursor(Input):
    after: str | None = Field(default=None, pattern=r"^[0-9]{0,9}$", description="The last page's `next`.")
    limit: int = Field(default=100, ge=1, le=MAX_PAGE_ITEMS)


class WithdrawalRequest(Input):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"reason": "These are another plant's tickets."}]}
    )

    reason: Note


class Withdrawal(Model):
    author: str
    at: datetime
    reason: str | None
    ledger_position: int


class ImportRecord(Model):
    """One upload that stored something."""

    id: str
    author: str
    at: datetime
    ledger_position: int = Field(description="Of its first file.")
    files: list[KeptFile] = Field(description="But for any that were kept before, and added nothing.")
    project: Literal["created", "updated", "unchanged"]
    readings: dict[str, int] = Field(description="By kind, those that it added or corrected.")
    counting: int = Field(description="How many of them count now, as they were or as since corrected.")
    withdrawal: Withdrawal | None = None


class WithdrawalOutcome(Foretold):
    """What withdrawing an import did, or would do."""

    id: str
    excluded: int = Field(description="Readings that it had added, and that stop counting.")
    restored: int = Field(description="Readings that it had corrected, and that are again as they were.")
    project_changes: list[Difference] = Field(default=[], description="What is put back; the first 1,000.")
    notes: list[str] = Field(default=[], description="In words: what stays, and what to do next.")
    ledger: LedgerHead | None = Field(default=None, description="Null in a preview.")


class ImportProgress(Model):
    stage: Literal["reading", "comparing", "storing"]
    done: int
    total: int | None = None


class ImportEvent(Model):
    """One line of a streamed import: progress any number of times, then the outcome or a problem."""

    progress: ImportProgress | None = None
    outcome: ImportOutcome | None = None
    problem: Problem | None = None


class FieldInfo(Model):
    name: str
    type: Literal["number", "name", "text", "day", "moment", "flag"]
    required: bool
    units: list[str] = Field(description="Those it can be read from; its own comes first.")


class TableInfo(Model):
    name: str
    fields: list[FieldInfo]
