"""The dossier: everything a result depends on, and how a ledger gives one."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated, Any, Literal, cast
from uuid import UUID

from pydantic import FailFast, Field

from fluxledger_schemas.base import Input
from fluxledger_schemas.edits import Edit, edits_between
from fluxledger_schemas.ledger import Decisions, Exclusion, LedgerEntry, LedgerHead, ProjectChange, Renaming
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.readings import READING, AnyReading, Reading
from fluxledger_schemas.renamings import (
    carried,
    renamed_edit,
    renamed_project,
    renamed_reading,
    renamed_round,
)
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
    """The dossier at the last of these entries, which start at a ledger's first.

    All of it is in the names that stand then, as if each well, zone and instrument had always had its own.
    """
    state, last = _Replay(), None
    for last in entries:
        match last.type:
            case "reading":
                state.add_reading(last, READING.validate_json(last.body))
            case "exclusion":
                exclusion = Exclusion.model_validate_json(last.body)
                state.withdraw(last, exclusion.reading_id, exclusion.reason, replaced_by=None)
            case "project":
                state.change_project(last, ProjectChange.model_validate_json(last.body))
            case "round" if state.project:
                state.rounds.append(_opened(last, state.project, state.by_day, state.counting))
    if state.project is None or last is None:
        raise ValueError("the ledger holds no project")
    dossier = Dossier.model_construct(
        project=state.project,
        readings=list(state.counting.values()),
        rounds=state.rounds,
        amendments=state.amendments,
        project_changes=state.project_changes,
        ledger=LedgerHead(position=last.position, hash=last.hash),
    )
    return _with_latest_ids(dossier, state.carried_to) if state.carried_to else dossier


class _Replay:
    def __init__(self) -> None:
        self.project: Project | None = None
        self.counting: dict[UUID, AnyReading] = {}
        self.by_day: dict[tuple[str, date], list[UUID]] = defaultdict(list)
        self.rounds: list[Round] = []
        self.amendments: list[Amendment] = []
        self.project_changes: list[Change] = []
        #: The id that a renaming gave to each reading that it took along.
        self.carried_to: dict[UUID, UUID] = {}
        self._excluded: dict[UUID, int] = {}
        #: The last renaming, with its entry's hash and its reason.
        self._renaming: tuple[Renaming, str, str | None] | None = None

    def add_reading(self, entry: LedgerEntry, reading: AnyReading) -> None:
        if corrects := reading.corrects:
            before = self.counting.get(corrects)
            # Compared in full, so that no real correction can pass for part of a renaming.
            if before and self._renaming and reading == carried(before, *self._renaming):
                self.carried_to[self.counting.pop(corrects).id] = reading.id
            else:
                self.withdraw(entry, corrects, reading.reason, replaced_by=reading.id)
        else:
            self._renaming = None
        self.counting[reading.id] = reading
        if self.project:
            self.by_day[reading.kind, reading.day(self.project)].append(reading.id)

    def withdraw(
        self, entry: LedgerEntry, reading_id: UUID, reason: str | None, replaced_by: UUID | None
    ) -> None:
        self._renaming = None
        place = self._excluded.pop(reading_id, None) if replaced_by else None
        excluded = None if place is None else self.amendments[place].before
        if before := self.counting.pop(reading_id, excluded):
            if not replaced_by:
                self._excluded[reading_id] = len(self.amendments)
            self.amendments.append(
                Amendment(
                    **dict(_change(entry, reason)),
                    action="corrected" if replaced_by else "excluded",
                    before=before,
                    replaced_by=replaced_by,
                    was_excluded=before is excluded,
                )
            )

    def change_project(self, entry: LedgerEntry, change: ProjectChange) -> None:
        before, self.project, self._renaming = self.project, change.project, None
        if before is None:
            return
        if renaming := change.renamed:
            before, self._renaming = renamed_project(before, renaming), (renaming, entry.hash, change.reason)
            self._rename_the_past(renaming)
        edits = edits_between(before, change.project)
        self.project_changes.append(_change(entry, change.reason, edits=edits, **change.decisions()))

    def _rename_the_past(self, renaming: Renaming) -> None:
        self.rounds = [renamed_round(each, renaming) for each in self.rounds]
        for place, amendment in enumerate(self.amendments):
            if (before := renamed_reading(amendment.before, renaming)) is not amendment.before:
                self.amendments[place] = amendment.model_copy(update={"before": before})
        for place, change in enumerate(self.project_changes):
            if change.edits:
                edits = [renamed_edit(edit, renaming) for edit in change.edits]
                self.project_changes[place] = change.model_copy(update={"edits": edits})


def _with_latest_ids(dossier: Dossier, carried_to: dict[UUID, UUID]) -> Dossier:
    """What pointed to a reading before a renaming points to it still."""
    latest: dict[UUID, UUID] = {}
    for earlier, later in reversed(carried_to.items()):
        latest[earlier] = latest.get(later, later)

    def followed(value: Any, field: str, *path: str) -> Any:
        """The model, or each of a list, with the ids at this path in it brought up to date."""
        if isinstance(value, list):
            return [followed(each, field, *path) for each in value]
        if (own := getattr(value, field)) is None:
            return value
        if path:
            own = followed(own, *path)
        else:
            own = [latest.get(each, each) for each in own] if isinstance(own, list) else latest.get(own, own)
        return value.model_copy(update={field: own})

    dossier = followed(dossier, "amendments", "replaced_by")
    dossier = followed(dossier, "rounds", "opening", "earlier_readings")
    dossier = followed(dossier, "project_changes", "confirmed", "readings")
    return cast("Dossier", followed(dossier, "project", "confirmations", "readings"))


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
