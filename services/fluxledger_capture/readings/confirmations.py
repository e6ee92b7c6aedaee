"""What managers have confirmed. It is read from the ledger itself, so no table can come to differ from it."""

from collections.abc import Iterable
from functools import cached_property
from threading import Condition
from uuid import UUID

from cachetools import LRUCache, cached
from pydantic_core import to_json
from sqlalchemy import Boolean, ColumnElement, false, func, literal, select
from sqlalchemy.dialects.postgresql import JSONB
from sqlmodel import Session

from fluxledger_capture.ledger.decisions import carried_ids
from fluxledger_capture.ledger.entries import entries_of, entry, head_of, stream
from fluxledger_schemas.ledger import ProjectChange
from fluxledger_schemas.review import Confirmed, StoredReading

#: At about 250 bytes each.
_READINGS_KEPT = 500_000


class Confirmations:
    def __init__(self, by_id: dict[UUID, Confirmed], findings: set[str], dialect: str) -> None:
        self.by_id = by_id
        self.findings = findings
        self._dialect = dialect

    def among(self, readings: Iterable[StoredReading]) -> dict[UUID, Confirmed]:
        return {each.id: self.by_id[each.id] for each in readings if each.id in self.by_id}

    @cached_property
    def is_confirmed(self) -> ColumnElement[bool]:
        """The ids are one parameter, since a statement may have only so many."""
        if not self.by_id:
            return false()
        if self._dialect == "sqlite":
            listed = func.json_each(to_json([each.hex.upper() for each in self.by_id]).decode())
            return func.hex(entry.reading_id).in_(select(listed.table_valued("value")))
        # An object's keys are searched by halves under any plan, and an array's items are not.
        keys = literal({each.hex: 0 for each in self.by_id}, JSONB)
        return func.jsonb_exists(keys, func.encode(entry.reading_id, "hex"), type_=Boolean)


def confirmations_of(session: Session, project_id: str) -> Confirmations:
    position = head_of(session, project_id).project_position
    chain_hash = session.scalar(entries_of(project_id, entry.hash).where(entry.position == position))
    return _read(session, project_id, position, chain_hash)


# The hash stands for all entries up to the last that can confirm, so this can't go stale on any replica.
@cached(
    LRUCache(_READINGS_KEPT, getsizeof=lambda kept: len(kept.by_id) + 1_000),
    key=lambda session, project_id, position, chain_hash: (session.get_bind().dialect.name, chain_hash),
    condition=Condition(),
)
def _read(session: Session, project_id: str, position: int, chain_hash: str) -> Confirmations:
    """A folder's confirmations are part of its project, so they end with the last version that has them."""
    query = entries_of(project_id).where(
        entry.kind == "project",
        entry.position <= position,
        entry.body.contains('"confirm'),
    )
    by_id: dict[UUID, Confirmed] = {}
    findings: set[str] = set()
    first_said: dict[str, Confirmed] = {}
    for row in stream(session, query):
        change = ProjectChange.model_validate_json(row.body)
        for each in filter(None, [change.confirmed, *(change.project.confirmations or ())]):
            said = Confirmed(
                ledger_position=row.position, author=row.author, at=row.received_at, reason=each.reason
            )
            if each is not change.confirmed:
                said = first_said.setdefault(each.model_dump_json(), said)
                if row.position != position:
                    continue
            by_id |= {reading_id: said for reading_id in each.readings if reading_id not in by_id}
            findings.update(each.findings)
    # A renaming changes no value, so what was confirmed stays so.
    for earlier, later in carried_ids(session, project_id) if by_id else ():
        if earlier in by_id:
            by_id.setdefault(later, by_id[earlier])
    return Confirmations(by_id, findings, session.get_bind().dialect.name)
