"""Storing an import: a project, its readings and the files that they came from, all or nothing."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from uuid import UUID

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.attachments.keeping import keep_file
from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.writing import Ledger, appending, body_of
from fluxledger_capture.projects.changes import save_project
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.intake import Intake, Outcome
from fluxledger_capture.readings.review import exclude_many
from fluxledger_capture.store import Store
from fluxledger_schemas.access import Caller
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import AnyReading


class Import:
    """One transaction. Its session is `ledger.session`."""

    def __init__(self, store: Store, ledger: Ledger) -> None:
        self.ledger = ledger
        self._store = store
        self._intake: Intake | None = None
        #: The hash of its first file's entry, once it has one.
        self.first_file_hash: str | None = None

    @property
    def project(self) -> Project | None:
        """None until a new project has been saved."""
        head = self.ledger.head
        return project_at(self.ledger.session, head) if head.project_position else None

    def save_project(self, project: Project, *, reason: str | None = None) -> bool:
        """Gives whether it changed. No other writer can have changed `self.project` in between."""
        self._intake = None
        return save_project(self.ledger, project, if_match="*", reason=reason)

    def add(self, readings: Sequence[AnyReading]) -> list[Outcome]:
        """Call it with one chunk after another. Each reading gets the outcome that a batch would give it."""
        self._intake = self._intake or Intake(self.ledger, may_restore=True)
        return self._intake.take(readings)

    def exclude(self, ids_by_position: Mapping[int, UUID], reason: str) -> None:
        """What they held, such as a sample's name, is then free for the readings that are added."""
        self._intake = None
        exclude_many(self.ledger, ids_by_position, reason)

    def keep_file(self, name: str, content: bytes) -> str:
        """Keep an original as evidence, unless the ledger has it already. Gives its SHA-256."""
        position = self.ledger.position
        digest = keep_file(self.ledger, name, self._store.blobs.put(content), len(content))
        self._note_file(position)
        return digest

    def enter_file(self, name: str, content: bytes) -> None:
        """Also when the ledger has the file already: this entry ties the readings after it to the file."""
        position = self.ledger.position
        digest = self.keep_file(name, content)
        if self.ledger.position == position:
            kept = KeptFile(name=name, sha256=digest, size_bytes=len(content))
            self.ledger.append("file", body_of(kept), Columns("file"))
            self._note_file(position)

    def _note_file(self, position_before: int) -> None:
        self.ledger.flush()
        if self.ledger.position > position_before:
            self.first_file_hash = self.first_file_hash or self.ledger.head.hash


class _DiscardedError(Exception):
    pass


@contextmanager
def importing(store: Store, project_id: str, caller: Caller, *, dry_run: bool = False) -> Iterator[Import]:
    """All is on disk when the block ends. After an exception, or a dry run, none of it is in the ledger."""
    try:
        with (
            store.database.write() as session,
            appending(session, project_id, author_of(caller), create=True) as ledger,
        ):
            yield Import(store, ledger)
            if dry_run or not ledger.head.project_position:
                raise _DiscardedError
    except _DiscardedError:
        return
