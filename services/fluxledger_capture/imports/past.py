"""A project's imports, as its ledger shows them.

An import is one transaction, so its entries share a time: any change to the project, and then each file's
entry with its readings. A withdrawal is another, which begins with a file's entry that says so.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from operator import attrgetter

from fastapi import HTTPException
from sqlalchemy import func
from sqlmodel import Session

from fluxledger_capture.imports.versions import Versions
from fluxledger_capture.ledger.entries import as_entry, entries_of, entry, head_of, is_withdrawal, stream
from fluxledger_schemas.imports import ImportCursor, ImportRecord, Withdrawal
from fluxledger_schemas.ledger import KeptFile, LedgerEntry
from fluxledger_schemas.paging import Page


def import_id(first_file_hash: str) -> str:
    """Not its position, which would name some other import if it were sent to the wrong project."""
    return first_file_hash[:16]


@dataclass(frozen=True)
class PastImport:
    #: Its first file's entry.
    first: LedgerEntry
    files: list[KeptFile]
    #: The positions from its first file to its end.
    span: range
    #: The position of its change to the project, or 0.
    project_position: int
    withdrawal: Withdrawal | None


class Past:
    def __init__(self, session: Session, project_id: str) -> None:
        self._session, self._project_id = session, project_id
        self._last_position = head_of(session, project_id).position
        changes = entries_of(project_id, entry.received_at, entry.position).where(entry.kind == "project")
        self._changed_at = dict(session.execute(changes).tuples().all())
        #: Both by the position of an import's first file.
        self._files: dict[int, list[LedgerEntry]] = {}
        self._withdrawals: dict[int, LedgerEntry] = {}
        files = map(as_entry, stream(session, entries_of(project_id).where(entry.kind == "file")))
        for _, group in groupby(files, attrgetter("received_at")):
            entries = list(group)
            if withdrawn := _kept(entries[0]).withdraws:
                self._withdrawals[withdrawn] = entries[0]
            else:
                self._files[entries[0].position] = entries

    def find(self, wanted_id: str) -> PastImport:
        for entries in self._files.values():
            if import_id(entries[0].hash) == wanted_id and (found := self._import_of(entries)):
                return found
        raise HTTPException(404, f"project '{self._project_id}' has no import '{wanted_id}'; see its list")

    def page(self, cursor: ImportCursor) -> Page[ImportRecord]:
        found = list(islice(self.newest_first(before=int(cursor.after or 0)), cursor.limit + 1))
        versions = self.versions()
        return Page(
            items=[self._record(each, versions) for each in found[: cursor.limit]],
            next=str(found[-2].first.position) if len(found) > cursor.limit else None,
        )

    def newest_first(self, *, before: int = 0, after: int = 0) -> Iterator[PastImport]:
        for position, files in reversed(self._files.items()):
            if after < position < (before or position + 1) and (found := self._import_of(files)):
                yield found

    def readings_by_kind(self, of: PastImport) -> dict[str, int]:
        query = entries_of(self._project_id, entry.kind, func.count()).where(
            entry.position.between(of.span[0], of.span[-1]), entry.type == "reading"
        )
        return dict(
            sorted((kind, count) for kind, count in self._session.execute(query.group_by(entry.kind)))
        )

    def versions(self) -> Versions:
        versions = Versions()
        withdrawn_at = {mark.received_at: position for position, mark in self._withdrawals.items()}
        columns = (entry.position, entry.type, entry.withdraws, entry.received_at)
        for position, entry_type, withdraws, time in self._session.execute(
            entries_of(self._project_id, *columns).where(is_withdrawal())
        ):
            versions.add(position, entry_type, withdraws, undoing=withdrawn_at.get(time, 0))
        return versions

    def _record(self, of: PastImport, versions: Versions) -> ImportRecord:
        readings = self.readings_by_kind(of)
        gone = sum(versions.counting(position, of.first.position) is None for position in of.span)
        return ImportRecord(
            id=import_id(of.first.hash),
            author=of.first.author,
            at=of.first.received,
            ledger_position=of.first.position,
            files=of.files,
            project="unchanged"
            if not of.project_position
            else "created"
            if of.project_position == 1
            else "updated",
            readings=readings,
            counting=sum(readings.values()) - gone,
            withdrawal=of.withdrawal,
        )

    def _import_of(self, files: list[LedgerEntry]) -> PastImport | None:
        """None for files that were kept alone: a phone's queue, or a table whose new rows were refused."""
        first = files[0]
        later = entries_of(self._project_id, entry.position).where(
            entry.position > first.position, entry.received_at != first.received_at
        )
        end = self._session.scalar(later.order_by(entry.position).limit(1))
        span = range(first.position, end or self._last_position + 1)
        project_position = self._changed_at.get(first.received_at, 0)
        if not project_position and len(span) == len(files):
            return None
        withdrawal = None
        if mark := self._withdrawals.get(first.position):
            withdrawal = Withdrawal(
                author=mark.author, at=mark.received, reason=_kept(mark).reason, ledger_position=mark.position
            )
        return PastImport(first, list(map(_kept, files)), span, project_position, withdrawal)


def _kept(file: LedgerEntry) -> KeptFile:
    return KeptFile.model_validate_json(file.body)
