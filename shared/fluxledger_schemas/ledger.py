"""The ledger's entries and their hash chain. Issued reports depend on this format: it must not change."""

from collections.abc import Iterable
from datetime import datetime
from hashlib import sha256
from typing import Any, Literal
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Input, Model, Name, Note, Period, Sha256, Title
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.trace import Omissible

EntryType = Literal["project", "reading", "exclusion", "round", "file"]


class LedgerEntry(Model):
    """One line of a project's ledger. What is hashed is kept as text, so no parser can change a hash."""

    position: int = Field(description="1, 2, 3, ... in commit order, with no gaps.")
    type: EntryType
    author: str
    received_at: str = Field(description="The server's time: ISO 8601, UTC.")
    clock_skew_s: int | None = Field(default=None, description="The device's clock less the server's.")
    body: str = Field(description="JSON: a ProjectChange, Reading, Exclusion, Round or KeptFile, by type.")
    hash: Sha256

    @property
    def received(self) -> datetime:
        return datetime.fromisoformat(self.received_at)


class LedgerHead(Model):
    position: int
    hash: Sha256


class Renaming(Input):
    what: Literal["well", "zone", "instrument"]
    old_name: Name
    new_name: Name


class ReportDecision(Model):
    """A manager's withdrawal of an issued report, or acceptance of an immaterial change to it."""

    id: UUID
    action: Literal["withdrawn", "accepted"]
    by: str
    at: datetime
    reason: Note
    report_id: UUID
    period: Period | None = Field(default=None, description="The report's. Null for an estimate.")
    number: int | None = None
    version: int
    issued: dict[str, float | None] = Field(description="The figures that the report printed, by result key.")
    accepted: Omissible[dict[str, float | None]] = Field(default=None, description="What its days then gave.")

    def effect_on(self, figure: str) -> float | None:
        """From what was printed: all of it for a withdrawal. None for a figure that the report lacks."""
        printed = self.issued.get(figure)
        return None if printed is None else ((self.accepted or {}).get(figure) or 0) - printed


class Decisions(Model):
    """What a manager decided with a change to the project, or with none.

    They are no types of entry of their own, because the clients of earlier releases would refuse those.
    """

    confirmed: Omissible[Confirmation] = None
    renamed: Omissible[Renaming] = None
    archived: Omissible[bool] = Field(default=None, description="False where it is brought back.")
    report: Omissible[ReportDecision] = None

    def decisions(self) -> dict[str, Any]:
        """Its own fields, for another model that has them."""
        return {name: getattr(self, name) for name in Decisions.model_fields}


class ProjectChange(Decisions):
    """The whole project, as it stands from this entry on."""

    project: Project
    reason: Note | None = None


class Exclusion(Input):
    """Stops a reading from counting. A later reading that `corrects` it brings it back."""

    reading_id: UUID
    reason: Note


class KeptFile(Model):
    """An imported file, kept as evidence. The withdrawal of its import begins with it again."""

    name: Title
    sha256: Sha256
    size_bytes: int
    withdraws: Omissible[int] = Field(
        default=None, description="In a withdrawal: the position of the import's first file."
    )
    reason: Omissible[Note] = Field(default=None, description="Of the withdrawal.")


class BrokenChainError(ValueError):
    def __init__(self, position: int, cause: str) -> None:
        super().__init__(f"ledger entry {position} {cause}")
        self.position = position


def genesis_hash(project_id: str) -> str:
    """What the first entry chains from. It ties the chain to its project."""
    return sha256(f"fluxledger-ledger-1\n{project_id}".encode()).hexdigest()


def entry_hash(
    previous_hash: str,
    position: int,
    entry_type: str,
    author: str,
    received_at: str,
    clock_skew_s: int | None,
    body: str,
) -> str:
    """SHA-256 of the fields, one a line. None of them holds a line break."""
    skew = "" if clock_skew_s is None else clock_skew_s
    text = f"{previous_hash}\n{position}\n{entry_type}\n{author}\n{received_at}\n{skew}\n{body}"
    return sha256(text.encode()).hexdigest()


def check_chain(project_id: str, entries: Iterable[LedgerEntry]) -> LedgerHead:
    """Recompute the chain from the first entry, and give its head. Raises `BrokenChainError`."""
    position, previous = 0, genesis_hash(project_id)
    for position, entry in enumerate(entries, start=1):
        if entry.position != position:
            raise BrokenChainError(position, "is missing")
        previous = entry_hash(
            previous, position, entry.type, entry.author, entry.received_at, entry.clock_skew_s, entry.body
        )
        if previous != entry.hash:
            raise BrokenChainError(position, "does not match its hash: it was changed after it was stored")
    return LedgerHead(position=position, hash=previous)
