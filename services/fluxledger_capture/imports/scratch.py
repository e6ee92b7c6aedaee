"""The rows of an import beside the ledger's readings, in a temporary database, so that memory stays flat."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sqlmodel import Session

from fluxledger_capture.ledger.entries import entries_of, entry, stream
from fluxledger_capture.ledger.writing import body_of
from fluxledger_files.batch import Found
from fluxledger_files.faults import Place
from fluxledger_files.identity import fingerprint, meaning_of, subject_of
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA cache_size = -64000;
CREATE TABLE incoming (
    number INTEGER PRIMARY KEY, place INTEGER, row INTEGER, kind, id, fingerprint, subject, body
);
CREATE TABLE stored (
    position INTEGER PRIMARY KEY, origin INTEGER, kind, id, fingerprint, subject, body
);
CREATE TABLE nearly (key INTEGER, position INTEGER, PRIMARY KEY (key, position)) WITHOUT ROWID;
"""
_INDEXED = ("id", "fingerprint", "subject")


class Incoming(NamedTuple):
    number: int
    place: int
    row: int
    kind: str
    id: bytes
    fingerprint: bytes
    subject: str
    body: str


class Stored(NamedTuple):
    position: int
    #: The position of the file that it was imported from, or 0.
    origin: int
    kind: str
    id: bytes
    fingerprint: bytes
    subject: str
    body: str


class Scratch:
    def __init__(self) -> None:
        # With no name, SQLite keeps it in a file that is gone when the process is.
        self.database = sqlite3.connect("")
        self.database.executescript(_SCHEMA)
        self.places: list[Place] = []
        self.kinds: set[str] = set()
        self.count = 0
        self.files: dict[int, KeptFile] = {}
        #: By position: what corrected a reading, and which were excluded.
        self.replaced_by: dict[int, int] = {}
        self.excluded: set[int] = set()

    def close(self) -> None:
        self.database.close()

    def add(self, found: Iterable[Found], on_progress: Callable[[int], None]) -> None:
        def rows() -> Iterator[Incoming]:
            for reading, content, subject, place, row in found:
                if not self.places or self.places[-1] != place:
                    self.places.append(place)
                self.kinds.add(reading.kind)
                where = (self.count, len(self.places) - 1, row)
                yield Incoming(*where, reading.kind, reading.id.bytes, content, subject, body_of(reading))
                self.count += 1
                on_progress(self.count)

        self.database.executemany("INSERT INTO incoming VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows())

    def catch_up(
        self, session: Session, project: Project, after: int, on_progress: Callable[[int], None]
    ) -> bool:
        """Take in the ledger's entries that bear on these rows. Gives whether there were any."""
        columns = (entry.position, entry.type, entry.received_at, entry.withdraws, entry.body)
        query = entries_of(project.id, *columns).where(
            entry.position > after, entry.kind.in_(self.kinds) | entry.type.in_(("file", "exclusion"))
        )
        seen = 0

        def rows() -> Iterator[Stored]:
            nonlocal seen
            file_position, file_time = 0, ""
            for seen, (position, entry_type, received_at, withdraws, body) in enumerate(
                stream(session, query), 1
            ):
                on_progress(seen)
                if entry_type == "file":
                    self.files[position] = KeptFile.model_validate_json(body)
                    file_position, file_time = position, received_at
                elif entry_type == "exclusion":
                    self.excluded.add(withdraws)
                else:
                    if withdraws:
                        self.replaced_by[withdraws] = position
                    reading = READING.validate_json(body)
                    kind, meaning = reading.kind, meaning_of(reading, project)
                    # An import writes a file's entry, then its readings, all with one time.
                    origin = file_position if received_at == file_time else 0
                    known_by = (reading.id.bytes, fingerprint(kind, meaning), subject_of(kind, meaning))
                    yield Stored(position, origin, kind, *known_by, body)

        self.database.executemany("INSERT INTO stored VALUES (?, ?, ?, ?, ?, ?, ?)", rows())
        for column in _INDEXED:
            self.database.execute(f"CREATE INDEX IF NOT EXISTS stored_by_{column} ON stored ({column})")
        return seen > 0

    def incoming(self, where: str = "1", *values: object) -> Iterator[Incoming]:
        query = f"SELECT * FROM incoming WHERE {where} ORDER BY number"
        return map(Incoming._make, self.database.execute(query, values))

    def stored(self, where: str, *values: object) -> Iterator[Stored]:
        query = f"SELECT * FROM stored WHERE {where} ORDER BY position"
        return map(Stored._make, self.database.execute(query, values))

    def latest(self, position: int) -> int:
        """The position of what a reading has become, through all its corrections."""
        while position in self.replaced_by:
            position = self.replaced_by[position]
        return position
