"""The renamings and archivings in a ledger.

A project's entry begins with its decisions, so they are found without reading the project that follows.
"""

from collections.abc import Iterator
from json import JSONDecoder
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import ColumnElement, bindparam, func, select
from sqlmodel import Session

from fluxledger_capture.ledger.entries import ENTRIES, entries_of, entry, stream
from fluxledger_schemas.ledger import Renaming

_RENAMED = '{"renamed":'
#: Enough for two names of 64 characters, however they are escaped.
_RENAMING_CHARACTERS = 1_000


def _begins(text: str) -> ColumnElement[bool]:
    return func.substr(entry.body, 1, len(text)) == text


_OF_PROJECT = entry.project_id == bindparam("project_id")
_RENAMINGS = select(entry.position, entry.hash, func.substr(entry.body, 1, _RENAMING_CHARACTERS)).where(
    _OF_PROJECT, entry.kind == "project", _begins(_RENAMED)
)
#: An archived project takes no other change, so its last one says whether it is archived.
ARCHIVES = _begins('{"archived":true')
_ARCHIVES_AT = select(ARCHIVES).where(_OF_PROJECT, entry.position == bindparam("position"))


class Renamed(NamedTuple):
    position: int
    hash: str
    renaming: Renaming


def renamings_of(session: Session, project_id: str) -> list[Renamed]:
    """Oldest first."""
    rows = session.connection().execute(_RENAMINGS, {"project_id": project_id})
    return [Renamed(at, digest, Renaming(**_first_value(text))) for at, digest, text in sorted(rows)]


def carried_spans(session: Session, project_id: str) -> Iterator[range]:
    """For each renaming, the positions of the readings that it took along: the rest of its transaction."""
    for position, _, _ in renamings_of(session, project_id):
        made = entries_of(project_id, entry.author, entry.received_at).where(entry.position == position)
        author, at = session.execute(made).one()
        others = entries_of(project_id, entry.position).where(
            entry.position > position, (entry.received_at != at) | (entry.author != author)
        )
        # Asked first, since the ledger may grow between the two.
        last = session.scalar(entries_of(project_id, func.max(entry.position))) or position
        yield range(position + 1, session.scalar(others.order_by(entry.position).limit(1)) or last + 1)


def carried_ids(session: Session, project_id: str) -> Iterator[tuple[UUID, UUID]]:
    """In order, the old and the new id of each reading that a renaming took along."""
    earlier = ENTRIES.alias("earlier")
    query = entries_of(project_id, earlier.c.reading_id, entry.reading_id).join_from(
        ENTRIES, earlier, (earlier.c.project_id == entry.project_id) & (earlier.c.position == entry.withdraws)
    )
    for span in carried_spans(session, project_id):
        for before, after in stream(session, query.where(entry.position.between(span.start, span.stop - 1))):
            yield UUID(bytes=before), UUID(bytes=after)


def is_archived(session: Session, project_id: str, project_position: int) -> bool:
    at = {"project_id": project_id, "position": project_position}
    return bool(session.connection().scalar(_ARCHIVES_AT, at))


def _first_value(text: str) -> Any:
    return JSONDecoder().raw_decode(text, len(_RENAMED))[0]
