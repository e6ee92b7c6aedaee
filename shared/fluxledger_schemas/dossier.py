"""The dossier: everything a result depends on, and how a ledger gives one."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import FailFast, Field

from fluxledger_schemas.base import Input
from fluxledger_schemas.edits import Edit, edits_between
from fluxledger_schemas.ledger import Decisions, Exclusion, LedgerEntry, LedgerHead, ProjectChange
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.readings import READING, AnyReading, Reading
from fluxledger_schemas.rounds import PLANNED_KINDS, Opening, Round
from fluxledger_schemas.trace import Omissible


class Change(Decisions):
    """Who changed something, when and why."""

    position: int
    author: str
    at: datetime
    reason: str | None = None
    edits: Omissible[list[Edit]] = Field(default=None, description="Of a change to the project.")

    def edits_by_field(self) -> dict[str, list[Edit]]:
        """But for those of texts. A report gives each field one row, and one effect."""
        by_field = defaultdict(list)
        for edit in self.edits or ():
            if not edit.is_text:
                by_field[edit.field].append(edit)
        return dict(by_field)


class Amendment(Change):
    """A reading that was corrected, excluded or brought back."""

    action: Literal["corrected", "excluded"]
    before: Reading
    replaced_by: UUID | None = None
    was_excluded: bool = Field(default=False, description="Whether this correction brought it back.")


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

    def confirmations(self) -> list[Confirmation]:
        in_ledger = [change.confirmed for change in self.project_changes if change.confirmed]
        return [*(self.project.confirmations or ()), *in_ledger]


def replay(entries: Iterable[LedgerEntry]) -> Dossier:
    """The dossier at the last of these entries, which start at a ledger's first."""
    project = last = None
    counting: dict[UUID, AnyReading] = {}
    latest: dict[UUID, Amendment] = {}
    rounds: list[Round] = []
    by_day: dict[tuple[str, date], list[UUID]] = defaultdict(list)
    amendments: list[Amendment] = []
    project_changes: list[Change] = []

    def withdraw(entry: LedgerEntry, reading_id: UUID, reason: str | None, replaced_by: UUID | None) -> None:
        earlier = latest.get(reading_id)
        excluded = earlier.before if replaced_by and earlier and earlier.action == "excluded" else None
        if before := counting.pop(reading_id, excluded):
            latest[reading_id] = Amendment(
                **dict(_change(entry, reason)),
                action="corrected" if replaced_by else "excluded",
                before=before,
                replaced_by=replaced_by,
                was_excluded=before is excluded,
            )
            amendments.append(latest[reading_id])

    for last in entries:
        match last.type:
            case "reading":
                reading = READING.validate_json(last.body)
                if reading.corrects:
                    withdraw(last, reading.corrects, reading.reason, replaced_by=reading.id)
                counting[reading.id] = reading
                if project:
                    by_day[reading.kind, reading.day(project)].append(reading.id)
            case "exclusion":
                exclusion = Exclusion.model_validate_json(last.body)
                withdraw(last, exclusion.reading_id, exclusion.reason, replaced_by=None)
            case "project":
                change = ProjectChange.model_validate_json(last.body)
                if project:
                    edits = edits_between(project, change.project)
                    project_changes.append(_change(last, change.reason, edits=edits, **change.decisions()))
                project = change.project
            case "round" if project:
                rounds.append(_opened(last, project, by_day, counting))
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


def _opened(
    entry: LedgerEntry,
    project: Project,
    by_day: dict[tuple[str, date], list[UUID]],
    counting: dict[UUID, AnyReading],
) -> Round:
    round_ = Round.model_validate_json(entry.body)
    kinds, days = PLANNED_KINDS[round_.kind], round_.stands_for(project.start)
    held = (ids for (kind, day), ids in by_day.items() if kind in kinds and days.covers(day))
    earlier = sorted(each for ids in held for each in ids if each in counting)
    opening = Opening(position=entry.position, at=entry.received, earlier_readings=earlier)
    return round_.model_copy(update={"opening": opening})


def _change(entry: LedgerEntry, reason: str | None, **more: Any) -> Change:
    return Change(position=entry.position, author=entry.author, at=entry.received, reason=reason, **more)
