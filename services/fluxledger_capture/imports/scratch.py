"""The rows of an import beside the ledger's readings, in a temporary database, so that memory stays flat."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sqlmodel import Session

from fluxledger_capture.imports.versions import Versions
from fluxledger_capture.ledger.entries import entries_of, entry, stream
from fluxledger_capture.ledger.writing import body_of
from fluxledger_files.batch import Found
from fluxledger_files.faults import Place
from fluxledger_files.identity import details_of, fingerprint, meaning_of, spelled_out, subject_of
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA cache_size = -64000;
CREATE TABLE incoming (
    number INTEGER PRIMARY KEY, place INTEGER, row INTEGER, kind, id, fingerprint, subject, body, details
);
CREATE TABLE stored (
    position INTEGER PRIMARY KEY, origin INTEGER, kind, id, fingerprint, subject, body, details
);
CREATE TABLE nearly (key INTEGER, position INTEGER, PRIMARY KEY (key, position)) WITHOUT ROWID;
CREATE TABLE retired (id PRIMARY KEY) WITHOUT ROWID;
"""
_RETIRE = "INSERT OR IGNORE INTO retired SELECT id FROM stored WHERE position = ?"
#: A reading that was put back is again from where it was.
_TAKE_ORIGIN = """UPDATE stored SET origin = coalesce((SELECT origin FROM stored WHERE position = ?), origin)
                  WHERE position = ?"""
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
    details: str


class Stored(NamedTuple):
    position: int
    #: The position of the file that it was imported from, or 0.
    origin: int
    kind: str
    id: bytes
    fingerprint: bytes
    subject: str
    body: str
    details: str


class Scratch:
    def __init__(self) -> None:
        # With no name, SQLite keeps it in a file that is gone when the process is.
        self.database = sqlite3.connect("")
        self.database.executescript(_SCHEMA)
        self.places: list[Place] = []
        self.kinds: set[str] = set()
        self.count = 0
        self.files: dict[int, KeptFile] = {}
        self.versions = Versions()
        #: An import is known by the position of its first file.
        self._import_of: dict[int, int] = {}
        self._withdrawn_imports: set[int] = set()

    def close(self) -> None:
        self.database.close()

    def add(self, found: Iterable[Found], project: Project, on_progress: Callable[[int], None]) -> None:
        def rows() -> Iterator[Incoming]:
            for reading, content, subject, place, row in found:
                if not self.places or self.places[-1] != place:
                    self.places.append(place)
                self.kinds.add(reading.kind)
                where = (self.count, len(self.places) - 1, row)
                known_by, details = (reading.id.bytes, content, subject), details_of(reading, project)
                yield Incoming(*where, reading.kind, *known_by, body_of(reading), spelled_out(details))
                self.count += 1
                on_progress(self.count)

        self.database.executemany("INSERT INTO incoming VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows())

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
            file_position, file_time, import_position, undoing = 0, "", 0, 0
            for seen, (position, entry_type, received_at, withdraws, body) in enumerate(
                stream(session, query), 1
            ):
                on_progress(seen)
                # An import writes a file's entry, then its readings, all with one time. So does a withdrawal.
                if received_at != file_time:
                    file_position, import_position, undoing = 0, position, 0
                if withdraws:
                    self.versions.add(position, entry_type, withdraws, undoing=undoing)
                if entry_type == "file":
                    file, file_time = KeptFile.model_validate_json(body), received_at
                    if file.withdraws:
                        undoing = file.withdraws
                        self._withdrawn_imports.add(undoing)
                    else:
                        file_position = position
                        self.files[position], self._import_of[position] = file, import_position
                elif entry_type == "reading":
                    reading = READING.validate_json(body)
                    kind, meaning = reading.kind, meaning_of(reading, project)
                    known_by = (reading.id.bytes, fingerprint(kind, meaning), subject_of(kind, meaning))
                    details = spelled_out(details_of(reading, project))
                    yield Stored(position, file_position, kind, *known_by, body, details)

        self.database.executemany("INSERT INTO stored VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows())
        if seen and self._withdrawn_imports:
            self._forget_withdrawn_imports()
        for column in _INDEXED:
            self.database.execute(f"CREATE INDEX IF NOT EXISTS stored_by_{column} ON stored ({column})")
        return seen > 0

    def _forget_withdrawn_imports(self) -> None:
        """So that rows are matched as if those had never been made. Only their ids stay taken."""
        versions, run = self.versions, self.database.execute
        forgotten: list[int] = []
        for position, import_position in versions.undone.items():
            if position not in versions.excluded:
                chain = versions.back_from(position)
                undone = [each for each in chain if each > import_position]
                forgotten += undone
                run(_TAKE_ORIGIN, (chain[len(undone)], versions.replaced_by[position]))
        for position in versions.excluded - versions.replaced_by.keys():
            chain = versions.back_from(position)
            (origin,) = run("SELECT max(origin) FROM stored WHERE position = ?", chain[-1:]).fetchone()
            if self._import_of.get(origin) not in self._withdrawn_imports:
                continue
            if position in versions.undone:
                forgotten += chain
            else:
                # It was excluded singly. An equal row stays out, but its ticket or time is free for another.
                for statement in (_RETIRE, "UPDATE stored SET id = NULL, subject = NULL WHERE position = ?"):
                    self.database.executemany(statement, zip(chain, strict=True))
        for statement in (_RETIRE, "DELETE FROM stored WHERE position = ?"):
            self.database.executemany(statement, zip(forgotten, strict=True))

    def is_taken(self, reading_id: bytes) -> bool:
        query = "SELECT 1 FROM stored WHERE id = :id UNION ALL SELECT 1 FROM retired WHERE id = :id"
        return self.database.execute(query, {"id": reading_id}).fetchone() is not None

    def incoming(self, where: str = "1", *values: object) -> Iterator[Incoming]:
        query = f"SELECT * FROM incoming WHERE {where} ORDER BY number"
        return map(Incoming._make, self.database.execute(query, values))

    def stored(self, where: str, *values: object) -> Iterator[Stored]:
        query = f"SELECT * FROM stored WHERE {where} ORDER BY position"
        return map(Stored._make, self.database.execute(query, values))
