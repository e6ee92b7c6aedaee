"""Copies the stored files, and finds which of those that the rows need are missing or damaged."""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256

from sqlmodel import Session, select

from fluxledger_capture.attachments.tables import AttachmentRow
from fluxledger_cli.failures import explain_failure
from fluxledger_kit.blobs import Blobs, StorageUnavailableError
from fluxledger_kit.settings import ServiceName
from fluxledger_reporting.tables import ReportRow

MISSING, DAMAGED, UNREAD = "is missing", "is damaged", "could not be read"

#: Each failure can take a whole time-out, so after this many in a row the storage is taken to be down.
_PATIENCE = 3


@dataclass(frozen=True)
class CopiedFiles:
    count: int
    #: Of each file that the rows need and the copy lacks: what it is, and what is wrong.
    lacking: list[str]
    storage_failure: str | None


def needed_files(session: Session, service: ServiceName) -> dict[str, str]:
    """What each is, by its hash."""
    return dict(_attachments(session) if service == "capture" else _documents(session))


def copy_files(old: Blobs, new: Blobs, needed: dict[str, str]) -> CopiedFiles:
    """A file that can't be read holds back no other. One that can't be written stops the copy."""
    source = _Source(old)
    count, lacking = 0, []
    for digest in sorted(source.digests() | needed.keys()):
        found = source.read(digest)
        if isinstance(found, bytes):
            new.put(found)
            count += 1
        # A bucket may outlive its database, and then has the file already.
        elif digest in needed and not isinstance(_Source(new).read(digest), bytes):
            lacking.append(f"{needed[digest]} {found}")
    return CopiedFiles(count, sorted(lacking), source.failure)


class _Source:
    def __init__(self, blobs: Blobs) -> None:
        self._blobs = blobs
        self._failures_in_a_row = 0
        self.failure: str | None = None

    def digests(self) -> set[str]:
        try:
            return set(self._blobs.digests())
        except (StorageUnavailableError, OSError) as error:
            self._note(error)
            return set()

    def read(self, digest: str) -> bytes | str:
        """The content, or what is wrong with it."""
        if self._failures_in_a_row >= _PATIENCE:
            return UNREAD
        try:
            content = self._blobs.get(digest)
        except FileNotFoundError:
            return MISSING
        except OSError as error:
            return f"{UNREAD}: {error.strerror}"
        except StorageUnavailableError as error:
            self._note(error)
            return UNREAD
        self._failures_in_a_row = 0
        return content if sha256(content).hexdigest() == digest else DAMAGED

    def _note(self, error: Exception) -> None:
        self._failures_in_a_row += 1
        failure = explain_failure(error)
        self.failure = self.failure or (failure.message if failure else str(error))


def _attachments(session: Session) -> Iterator[tuple[str, str]]:
    query = select(AttachmentRow.project_id, AttachmentRow.kind, AttachmentRow.sha256, AttachmentRow.name)
    for project_id, kind, digest, name in session.exec(query):
        yield digest, f"{project_id}: {kind} {digest}" + (f" ({name})" if name else "")


def _documents(session: Session) -> Iterator[tuple[str, str]]:
    for row in session.exec(select(ReportRow).filter_by(status="ready")):
        for what, digest in {
            "PDF": row.pdf_sha256,
            "workbook": row.xlsx_sha256,
            "result": row.result_sha256,
        }.items():
            if digest:
                yield digest, f"{row.project_id}: file {digest} (the {what} of report {row.id})"
