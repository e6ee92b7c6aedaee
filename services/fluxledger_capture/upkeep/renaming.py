"""Renaming a well, zone or instrument: one entry for the project, and a correction for each reading."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from fastapi import HTTPException
from pydantic_core import from_json, to_json
from sqlalchemy import Select
from sqlmodel import Session

from fluxledger_capture.ledger.columns import reading_columns
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry, rows_at, stream, withdrawn_positions
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.changes import record_change
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.projects.former_names import FormerNames
from fluxledger_capture.readings.intake import Intake
from fluxledger_schemas.ledger import ProjectChange, Renaming
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import READING, READING_MODELS, AnyReading
from fluxledger_schemas.renamings import NAME_FIELDS, carried, listed_names, renamed_project
from fluxledger_schemas.upkeep import NameInUse

_KINDS = {
    what: [kind for kind, model in READING_MODELS.items() if not model.model_fields.keys().isdisjoint(fields)]
    for what, fields in NAME_FIELDS.items()
}
#: So many instruments that only readings name are listed. A project may list 500.
_MOST_UNLISTED = 500

#: A reading that counts, with its position and its flags.
_Bearer = tuple[AnyReading, int, int]


def names_in_use(session: Session, project: Project, what: str) -> list[NameInUse]:
    listed, counts = listed_names(project, what), Counter[str]()
    for (body,) in stream(session, _counting(project.id, what, entry.body)):
        values = from_json(body)
        counts.update({values[field] for field in NAME_FIELDS[what] if field in values})
    unlisted = [name for name, _ in counts.most_common() if name not in listed][:_MOST_UNLISTED]
    return [
        NameInUse(name=name, listed=name in listed, readings=counts[name])
        for name in (*sorted(listed), *unlisted)
    ]


def rename(ledger: Ledger, renaming: Renaming, reason: str) -> int:
    """Gives how many readings went with it."""
    project = project_at(ledger.session, ledger.head)
    what, old_name, new_name = renaming.what, renaming.old_name, renaming.new_name
    listed = listed_names(project, what)
    if old_name == new_name:
        raise BadInputError("new_name: is the name that it has; give another")
    if old_name not in listed:
        return _correct_unlisted(ledger, project, renaming, reason)
    if new_name in listed:
        raise HTTPException(
            409,
            f"another {what} is named '{new_name}'. Choose another name; to swap two names, give one of "
            "them a third name first",
        )
    if _positions(ledger, what, new_name):
        raise HTTPException(
            409,
            f"some readings name an instrument '{new_name}' that the project doesn't list. If it is this "
            f"one, give those readings the name '{old_name}' first; if not, choose another name",
        )
    positions = _positions(ledger, what, old_name)
    change = ProjectChange(project=renamed_project(project, renaming), reason=reason, renamed=renaming)
    record_change(ledger, change)
    entry_hash = ledger.head.hash
    # They are not judged afresh: a flag records how things stood when the reading arrived.
    for chunk in _read(ledger, positions):
        for reading, position, flags in chunk:
            heir = carried(reading, renaming, entry_hash, reason)
            ledger.extend("reading", [(body_of(heir), reading_columns(heir, position), flags)])
        ledger.flush()
    _move_recent_values(ledger, renaming)
    return len(positions)


def _correct_unlisted(ledger: Ledger, project: Project, renaming: Renaming, reason: str) -> int:
    """A misspelt instrument costs tonnes. So these are plain corrections, whose effect a report shows."""
    what, old_name, new_name = renaming.what, renaming.old_name, renaming.new_name
    if not (positions := _positions(ledger, what, old_name)):
        names = FormerNames(project, renamings_of(ledger.session, project.id))
        if heir := names.heirs[what].get(old_name):
            raise HTTPException(409, f"{what} '{old_name}' was renamed already, and is now '{heir}'")
        raise BadInputError(f"old_name: the project has no {what} '{old_name}'")
    if new_name not in listed_names(project, what):
        raise BadInputError(f"new_name: the project has no {what} '{new_name}'; list it first")
    entry_hash = ledger.head.hash
    bearers = chain.from_iterable(_read(ledger, positions))
    corrections = (_corrected(reading, renaming, entry_hash, reason) for reading, _, _ in bearers)
    for outcome in Intake(ledger, may_restore=False).take(corrections):
        if errors := outcome.get("errors"):
            raise BadInputError(f"a reading that names '{old_name}' can't be corrected: {errors[0]}")
    return len(positions)


def _corrected(reading: AnyReading, renaming: Renaming, entry_hash: str, reason: str) -> AnyReading:
    """Another of its fields may have the listed name already, and keeps it."""
    right = {
        field: renaming.new_name
        for field in NAME_FIELDS[renaming.what]
        if getattr(reading, field, None) == renaming.new_name
    }
    return carried(reading, renaming, entry_hash, reason).model_copy(update=right)


def _counting(project_id: str, what: str, *columns: Any) -> Select[*tuple[Any, ...]]:
    return entries_of(project_id, *columns).where(
        entry.kind.in_(_KINDS[what]), entry.position.not_in(withdrawn_positions(project_id))
    )


def _positions(ledger: Ledger, what: str, name: str) -> list[int]:
    """Of the readings that count and bear the name."""
    query = _counting(ledger.project_id, what, entry.position, entry.body).where(
        entry.body.contains(to_json(name).decode(), autoescape=True)
    )
    return [
        position
        for position, body in stream(ledger.session, query)
        if name in map(from_json(body).get, NAME_FIELDS[what])
    ]


def _read(ledger: Ledger, positions: list[int]) -> Iterator[list[_Bearer]]:
    """A batch at a time, so that memory stays flat and the ledger can be written in between."""
    query = entries_of(ledger.project_id, entry.body, entry.position, entry.flags)
    for rows in rows_at(ledger.session, query, positions):
        yield [(READING.validate_json(body), at, flags) for body, at, flags in rows]


def _move_recent_values(ledger: Ledger, renaming: Renaming) -> None:
    """So that the next reading there is still held against the last ones."""
    if renaming.what == "instrument":
        return
    recent = from_json(ledger.head.recent_values)
    for kind in _KINDS[renaming.what]:
        for phase in ("", "/before"):
            recent[f"{kind}/{renaming.new_name}{phase}"] = recent.pop(
                f"{kind}/{renaming.old_name}{phase}", []
            )
    ledger.head.recent_values = to_json({key: values for key, values in recent.items() if values}).decode()
