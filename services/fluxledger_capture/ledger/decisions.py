"""The renamings and archivings in a ledger.

A project's entry begins with its decisions, so they are found without reading the project that follows.
"""

from json import JSONDecoder
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, bindparam, func, select
from sqlmodel import Session

from fluxledger_capture.ledger.entries import entry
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


def is_archived(session: Session, project_id: str, project_position: int) -> bool:
    at = {"project_id": project_id, "position": project_position}
    return bool(session.connection().scalar(_ARCHIVES_AT, at))


def _first_value(text: str) -> Any:
    return JSONDecoder().raw_decode(text, len(_RENAMED))[0]
