"""The dossier: everything a result depends on, and how a ledger gives one."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import FailFast, Field

from fluxledger_schemas.base import Input, Model
from fluxledger_schemas.ledger import Exclusion, LedgerEntry, LedgerHead, ProjectChange
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING, AnyReading, Reading
from fluxledger_schemas.rounds import Round


class Change(Model):
    """Who changed something, when and why."""

    position: int
    author: str
    at: datetime
    reason: str | None = None


class Amendment(Change):
    """A reading that no longer counts."""

    action: Literal["corrected", "excluded"]
    before: Reading
    replaced_by: UUID | None = None


class Dossier(Input):
    format: Literal[1] = 1
    project: Project
    # These stop at their first bad item: an error for each of a million would not fit in memory.
    readings: Annotated[list[Reading], FailFast()] = Field(default=[], description="Those that count.")
    rounds: Annotated[list[Round], FailFast()] = []
    amendments: Annotated[list[Amendment], FailFast()] = []
    project_changes: Annotated[list[Change], FailFast()] = Field(
        default=[], description="Every one after the project was created."
    )
    ledger: LedgerHead | None = Field(default=None, description="Absent where it was read from a folder.")


def replay(entries: Iterable[LedgerEntry]) -> Dossier:
    """The dossier at the last of these entries, which start at a ledger's first."""
    project = last = None
    counting: dict[UUID, AnyReading] = {}
    rounds: list[Round] = []
    amendments: list[Amendment] = []
    project_changes: list[Change] = []

    def withdraw(entry: LedgerEntry, reading_id: UUID, reason: str | None, replaced_by: UUID | None) -> None:
        if before := counting.pop(reading_id, None):
            amendments.append(
                Amendment(
                    **dict(_change(entry, reason)),
                    action="corrected" if replaced_by else "excluded",
                    before=before,
                    replaced_by=replaced_by,
                )
            )

    for last in entries:
        match last.type:
            case "reading":
                reading = READING.validate_json(last.body)
                if reading.corrects:
                    withdraw(last, reading.corrects, reading.reason, replaced_by=reading.id)
                counting[reading.id] = reading
            case "exclusion":
                exclusion = Exclusion.model_validate_json(last.body)
                withdraw(last, exclusion.reading_id, exclusion.reason, replaced_by=None)
            case "project":
                change = ProjectChange.model_validate_json(last.body)
                if project:
                    project_changes.append(_change(last, change.reason))
                project = change.project
            case "round":
                rounds.append(Round.model_validate_json(last.body))
    if project is None or last is None:
        raise ValueError("the ledger holds no project")
    return Dossier.model_construct(
        project=project,
        readings=list(counting.values()),
        rounds=rounds,
        amendments=amendments,
        project_changes=project_changes,
        ledger=LedgerHead(position=last.position, hash=last.hash),
    )


def _change(entry: LedgerEntry, reason: str | None) -> Change:
    return Change(position=entry.position, author=entry.author, at=entry.received, reason=reason)
