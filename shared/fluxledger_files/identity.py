"""What makes two rows the same reading. Stored ids depend on how: it must not change."""

from collections import Counter
from datetime import datetime
from functools import cache
from hashlib import blake2b
from typing import Any
from uuid import UUID

from fluxledger_files.tables import READING_TABLES
from fluxledger_files.values.words import folded
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import READING_MODELS, AnyReading, ReadingBase
from fluxledger_schemas.readings.facts import Is, fields_with

#: What was measured: everything but the details, the note and the like. Each value is in one spelling.
Meaning = dict[str, str]

_LABELS = {kind: name for kind, model in READING_MODELS.items() for name in fields_with(model, Is.LABEL)}


def meaning_of(reading: AnyReading, project: ProjectBase) -> Meaning:
    values = reading.__dict__
    meaning = {
        name: _spelled(value, project)
        for name, attribute in _measured(reading.kind)
        if (value := values[attribute]) is not None
    }
    if reading.kind == "chamber":
        # A series is the same in any order of its rows.
        order = sorted(range(len(reading.elapsed_s)), key=reading.elapsed_s.__getitem__)
        for name in [name for name in meaning if isinstance(values[name], list)]:
            points = [_spelled(values[name][index], project) for index in order]
            meaning[name] = " ".join(points[:1] if len(set(points)) == 1 else points)
    return meaning


def details_of(reading: AnyReading, project: ProjectBase) -> Meaning:
    values = reading.__dict__
    return {
        name: _spelled(value, project)
        for name, attribute in _measured(reading.kind, details=True)
        if (value := values[attribute]) is not None
    }


def spelled_out(meaning: Meaning) -> str:
    return "\n".join(map("=".join, meaning.items()))


def fingerprint(kind: str, meaning: Meaning) -> bytes:
    text = "\n".join([kind, *map("=".join, meaning.items())])
    return blake2b(text.encode(), digest_size=16).digest()


def reading_id(project_id: str, fingerprint: bytes, occurrence: int) -> UUID:
    """Two equal rows are two readings, so the second has another id than the first."""
    digest = bytearray(
        blake2b(f"{project_id}\n{occurrence}\n".encode() + fingerprint, digest_size=16).digest()
    )
    # Version 8, the one for ids of one's own making.
    digest[6], digest[8] = digest[6] & 0x0F | 0x80, digest[8] & 0x3F | 0x80
    return UUID(bytes=bytes(digest))


def subject_of(kind: str, meaning: Meaning) -> str:
    """What was measured and when. Times are cut to the minute, as a spreadsheet that saves CSV cuts them."""
    if label := meaning.get(_LABELS.get(kind, "")):
        # Ticket books start again, but not within a year.
        return f"{label}\n{meaning.get('taken_at', '')[:4]}"
    return "\n".join(meaning.get(name, "")[: 16 if name == "taken_at" else None] for name in _subject(kind))


class Numbering:
    """Gives the ids of one sheet's readings."""

    def __init__(self, project_id: str) -> None:
        self._project_id = project_id
        self._seen: Counter[bytes] = Counter()

    def next_id(self, fingerprint: bytes) -> UUID:
        self._seen[fingerprint] += 1
        return reading_id(self._project_id, fingerprint, self._seen[fingerprint])


def _spelled(value: Any, project: ProjectBase) -> str:
    match value:
        case float():
            # Ten digits survive a spreadsheet; adding zero turns -0 into 0.
            return f"{value + 0.0:.10g}"
        case str():
            return folded(value)
        case datetime():
            return project.local_time(value).isoformat()
    return str(value)


@cache
def _measured(kind: str, *, details: bool = False) -> list[tuple[str, str]]:
    fields = [f for f in READING_TABLES[kind].fields.values() if f.is_detail == details]
    return sorted((f.name, f.attribute) for f in fields if f.attribute not in ReadingBase.model_fields)


@cache
def _subject(kind: str) -> list[str]:
    fields = READING_TABLES[kind].fields.values()
    names = [f.name for f in fields if f.required and f.type != "number"]
    return [*names, *fields_with(READING_MODELS[kind], Is.SUBJECT)]
