"""Withdrawing an import: its readings stop counting, and what it had changed is put back."""

from collections.abc import Iterator, Sequence
from typing import Any
from uuid import UUID, uuid5

from fastapi import HTTPException

from fluxledger_capture.imports.effects import with_effect
from fluxledger_capture.imports.merging import listed
from fluxledger_capture.imports.past import Past, PastImport, import_id
from fluxledger_capture.imports.setup import SetupReturn
from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry, published, rows_at, stream
from fluxledger_capture.ledger.writing import body_of
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.projects.former_names import FormerNames
from fluxledger_capture.readings.bulk import Import, importing
from fluxledger_capture.store import Store
from fluxledger_files.faults import counted
from fluxledger_schemas.access import Caller
from fluxledger_schemas.imports import WithdrawalOutcome
from fluxledger_schemas.readings import READING, AnyReading


def withdraw(
    store: Store, project_id: str, wanted_id: str, caller: Caller, reason: str | None
) -> WithdrawalOutcome:
    """Without a reason it is a preview: all is tried, and nothing is stored."""
    with store.database.snapshot() as session:
        setup = SetupReturn(session, project_id, Past(session, project_id).find(wanted_id))
    setup.check_start(store)
    with importing(store, project_id, caller, dry_run=reason is None) as transaction:
        withdrawing = _Withdrawing(transaction, wanted_id, reason)
        outcome = withdrawing.outcome(setup)
    if reason:
        return outcome
    return with_effect(
        outcome,
        store,
        project_id,
        count=outcome.excluded + outcome.restored,
        readings=withdrawing.corrections,
        exclusions=withdrawing.exclusions.values(),
        project=setup.project,
    )


class _Withdrawing:
    def __init__(self, transaction: Import, wanted_id: str, reason: str | None) -> None:
        self._transaction, self._ledger, self._own_reason = transaction, transaction.ledger, reason
        self._past = Past(self._ledger.session, self._ledger.project_id)
        self._import = self._past.find(wanted_id)
        if done := self._import.withdrawal:
            raise HTTPException(
                409,
                f"that import was withdrawn already, by {done.author} on {done.at:%Y-%m-%d}; to count its "
                "readings after all, import its files again",
            )
        self._reason = _entry_reason(self._import, reason)
        #: By position, the ids of the readings to exclude.
        self.exclusions: dict[int, UUID] = {}
        self.corrections: list[AnyReading] = []

    def outcome(self, setup: SetupReturn) -> WithdrawalOutcome:
        of, ledger = self._import, self._ledger
        self._plan()
        notes = list(self._notes())
        mark = of.files[0].model_copy(update={"withdraws": of.first.position, "reason": self._own_reason})
        ledger.append("file", body_of(mark), Columns("file"))
        self._transaction.exclude(self.exclusions, self._reason)
        self._restore()
        setup.apply(self._transaction, self._reason)
        return WithdrawalOutcome(
            id=import_id(of.first.hash),
            excluded=len(self.exclusions),
            restored=len(self.corrections),
            project_changes=setup.changes,
            notes=[*setup.notes, *notes],
            ledger=published(ledger.head) if self._own_reason else None,
        )

    def _plan(self) -> None:
        span, versions = self._import.span, self._past.versions()
        query = entries_of(self._ledger.project_id, entry.position, entry.withdraws).where(
            entry.position.between(span[0], span[-1]), entry.type == "reading"
        )
        # By the position at which a row counts now, that of the reading which it corrected, or 0.
        earlier = {
            latest: 0 if corrected in versions.excluded else corrected
            for position, corrected in stream(self._ledger.session, query)
            if (latest := versions.counting(position, span[0]))
        }
        ids = {position: UUID(bytes=key) for position, key in self._column("reading_id", list(earlier))}
        self.exclusions = {position: ids[position] for position in earlier if not earlier[position]}
        latest_of = {before: ids[position] for position, before in earlier.items() if before}
        session, project_id = self._ledger.session, self._ledger.project_id
        names = FormerNames(project_at(session, self._ledger.head), renamings_of(session, project_id))
        for position, body in self._column("body", list(latest_of)):
            reading, replaced = READING.validate_json(body), latest_of[position]
            own = {"id": uuid5(replaced, "put back"), "corrects": replaced, "reason": self._reason}
            self.corrections.append(reading.model_copy(update=own | names.for_stored(reading, position)))

    def _column(self, name: str, positions: list[int]) -> Iterator[Sequence[Any]]:
        query = entries_of(self._ledger.project_id, entry.position, entry[name])
        for rows in rows_at(self._ledger.session, query, sorted(positions)):
            yield from rows

    def _restore(self) -> None:
        pending = self.corrections
        # One may want back the days that another has yet to give up.
        while pending:
            outcomes = zip(pending, self._transaction.add(pending), strict=True)
            refused = [
                (reading, errors[0]) for reading, outcome in outcomes if (errors := outcome.get("errors"))
            ]
            if len(refused) == len(pending):
                reading, error = refused[0]
                raise HTTPException(
                    409,
                    f"{reading.kind} reading {reading.corrects} can't be put back as it was before the "
                    f"import: {error.message.partition(';')[0]}. Mend that, or exclude this reading, and "
                    "then withdraw the import",
                )
            pending = [reading for reading, _ in reversed(refused)]

    def _notes(self) -> Iterator[str]:
        by_kind = self._past.readings_by_kind(self._import)
        if gone := sum(by_kind.values()) - len(self.exclusions) - len(self.corrections):
            yield f"Left as they are, since they no longer count: {counted(gone, 'row')}."
        if amended := sum(position not in self._import.span for position in self.exclusions):
            yield (
                f"Corrected since, and withdrawn with the rest: {counted(amended, 'row')}. Importing the "
                "file again gives its own values, without those corrections."
            )
        later = [
            file.name
            for each in self._past.newest_first(after=self._import.first.position)
            if not each.withdrawal and by_kind.keys() & self._past.readings_by_kind(each).keys()
            for file in each.files
        ]
        if later and self.exclusions:
            yield (
                f"Later imports hold readings of the same kind: {listed(list(dict.fromkeys(later)))}. Rows "
                "of this import that they repeated or corrected stop counting too. To bring those back, "
                "import the later file again."
            )


def _entry_reason(of: PastImport, reason: str | None) -> str:
    """Reports print it, so it names the files. The withdrawal's first entry has the manager's own in full."""
    names = listed([file.name for file in of.files])
    return f"Import of {names} withdrawn: {reason or 'none yet'}"[:2_000].rstrip()
