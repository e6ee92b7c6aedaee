"""Checks that nothing in a stored ledger was changed behind the service's back."""

from collections.abc import Iterator
from typing import Any
from uuid import UUID

from sqlalchemy import Row
from sqlmodel import Session

from fluxledger_capture.ledger.columns import Columns, reading_columns, round_columns
from fluxledger_capture.ledger.entries import as_entry, entries_of, entry, head_of, published, stream
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.ledger.writing import seal_flags
from fluxledger_schemas.ledger import (
    BrokenChainError,
    Exclusion,
    LedgerEntry,
    ProjectChange,
    check_chain,
    genesis_hash,
)
from fluxledger_schemas.readings import READING
from fluxledger_schemas.rounds import Round
from fluxledger_schemas.summaries import LedgerCheck


def check_ledger(session: Session, project_id: str) -> LedgerCheck:
    """The session must be a snapshot, or a batch that arrives meanwhile would look like a fault."""
    head = head_of(session, project_id)
    walk = _Walk(session, head)
    try:
        end = check_chain(project_id, walk.entries())
        walk.check_head(end.position, end.hash)
    except BrokenChainError as error:
        return LedgerCheck(intact=False, head=published(head), broken_at=error.position, cause=str(error))
    if walk.flags_hash != head.flags_hash:
        return LedgerCheck(intact=False, head=published(head), cause="a reading's flags were changed")
    return LedgerCheck(intact=True, head=end)


class _Walk:
    """The chain covers what is published. This covers the rest of what reads rely on."""

    def __init__(self, session: Session, head: Head) -> None:
        self._session = session
        self._head = head
        self._project: tuple[int, str, str] | None = None
        self.flags_hash = genesis_hash(head.project_id)

    def entries(self) -> Iterator[LedgerEntry]:
        for row in stream(self._session, entries_of(self._head.project_id)):
            yield as_entry(row)
            # Only reached once the row's hash has passed.
            self._check_columns(row)
            if row.flags:
                self.flags_hash = seal_flags(self.flags_hash, row.position, row.flags)

    def check_head(self, position: int, last_hash: str) -> None:
        head = self._head
        if position < head.position:
            raise BrokenChainError(position + 1, f"is missing: the ledger ran to {head.position}")
        if position > head.position:
            raise BrokenChainError(head.position + 1, "lies beyond the ledger's recorded end")
        if last_hash != head.hash:
            raise BrokenChainError(position, "is not the one that the ledger ended with")
        if self._project != (head.project_position, head.name, head.methodology):
            raise BrokenChainError(head.project_position, "is not the project as the ledger leaves it")

    def _check_columns(self, row: Row[*tuple[Any, ...]]) -> None:
        try:
            columns = self._columns_from_body(row)
        except ValueError as error:
            raise BrokenChainError(row.position, f"does not hold a valid {row.type}") from error
        for name, expected in zip(Columns._fields, columns, strict=True):
            if getattr(row, name) != expected:
                raise BrokenChainError(row.position, f"has a column '{name}' that differs from its body")

    def _columns_from_body(self, row: Row[*tuple[Any, ...]]) -> Columns:
        match row.type:
            case "reading":
                reading = READING.validate_json(row.body)
                return reading_columns(reading, self._position_of(reading.corrects))
            case "exclusion":
                excluded = Exclusion.model_validate_json(row.body).reading_id
                return Columns("exclusion", withdraws=self._position_of(excluded))
            case "round":
                return round_columns(Round.model_validate_json(row.body))
            case "project":
                project = ProjectChange.model_validate_json(row.body).project
                self._project = (row.position, project.name, project.methodology)
        return Columns(row.type)

    def _position_of(self, reading_id: UUID | None) -> int:
        if reading_id is None:
            return 0
        query = entries_of(self._head.project_id, entry.position).where(entry.reading_id == reading_id.bytes)
        return self._session.scalar(query) or 0
