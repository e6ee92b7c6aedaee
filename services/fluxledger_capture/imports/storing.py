"""Puts matched rows into the ledger, each file's entry before its readings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from hashlib import sha256
from itertools import islice
from uuid import UUID, uuid5

from fluxledger_capture.imports.matching import Matching, Verdict
from fluxledger_capture.imports.scratch import Incoming, Scratch, Stored
from fluxledger_capture.readings.bulk import Import
from fluxledger_capture.readings.claims import CLAIMING_KINDS
from fluxledger_files.faults import Log
from fluxledger_files.identity import details_of, meaning_of
from fluxledger_files.limits import MAX_FAULTS_LISTED
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.tables import READING_TABLES
from fluxledger_schemas.batches import MAX_BATCH_READINGS
from fluxledger_schemas.imports import ChangedRow, Decision, Difference, ImportOptions, TableTally
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import READING, AnyReading

_Pending = tuple[Incoming, AnyReading]


class Storing:
    def __init__(
        self, scratch: Scratch, matching: Matching, project: Project, options: ImportOptions, log: Log
    ) -> None:
        self._scratch, self._matching, self._project = scratch, matching, project
        self._options = options
        self._log = log
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
        self._refused: set[int] = set()
        self.changed_rows: list[ChangedRow] = []

    def tallies(self) -> list[TableTally]:
        return [
            TableTally(table=table.name, missing=self._matching.missing[kind], **self._counts[kind])
            for kind, table in READING_TABLES.items()
            if kind in self._counts
        ]

    def store(self, transaction: Import, source: Source, on_progress: Callable[[int], None]) -> None:
        """Those of one file's rows that the ledger lacks. Rows that it refuses go to the log."""
        pending = self._pending(source, on_progress)
        refused: list[_Pending] = []
        is_first = True
        while chunk := list(islice(pending, MAX_BATCH_READINGS)):
            if is_first and not self._options.dry_run:
                transaction.enter_file(source.name, source.content)
            is_first = False
            refused += [each for each, _ in self._add(transaction, chunk)]
        # A correction further down may have freed the days that these claim.
        for (row, reading), (field, cause) in self._add(transaction, refused):
            self._counts[row.kind]["corrected" if reading.corrects else "new"] -= 1
            self._refused.add(row.number)
            self._log.bad_row(self._scratch.places[row.place].fault(cause, row.row, field))

    def readings(self) -> Iterator[AnyReading]:
        """After `store`: all that it stored, or in a dry run would have."""
        rows = (row for row in self._scratch.incoming() if row.number not in self._refused)
        return filter(None, map(self._reading_of, rows))

    def _add(self, transaction: Import, chunk: list[_Pending]) -> list[tuple[_Pending, tuple[str, str]]]:
        outcomes = transaction.add([reading for _, reading in chunk])
        return [
            (each, (errors[0].field, errors[0].message.partition("; to replace it")[0]))
            for each, outcome in zip(chunk, outcomes, strict=True)
            if (errors := outcome.get("errors"))
        ]

    def _pending(self, source: Source, on_progress: Callable[[int], None]) -> Iterator[_Pending]:
        digest = sha256(source.content).hexdigest()
        for row in self._rows_of(source):
            on_progress(row.number)
            verdict = self._matching.verdicts[row.number]
            if verdict == Verdict.CHANGED:
                self._note_change(row, digest)
            else:
                self._counts[row.kind][Verdict(verdict).name.lower()] += 1
            # The ledger can refuse no other kind, so a dry run need not hold it while they are written.
            is_needed = not self._options.dry_run or row.kind in CLAIMING_KINDS
            if is_needed and (reading := self._reading_of(row)):
                yield row, reading

    def _rows_of(self, source: Source) -> Iterable[Incoming]:
        places = [
            str(number) for number, place in enumerate(self._scratch.places) if place.file == source.name
        ]
        return self._scratch.incoming(f"place IN ({', '.join(places)})") if places else ()

    def _with_free_id(self, row: Incoming) -> AnyReading:
        """An exported row keeps its id when it is edited, and one that comes again has its first id again."""
        reading = READING.validate_json(row.body)
        free_id = reading.id
        while self._scratch.is_taken(free_id.bytes):
            free_id = uuid5(free_id, row.fingerprint.hex())
        return reading if free_id == reading.id else reading.model_copy(update={"id": free_id})

    def _decision(self, row: Incoming) -> Decision:
        was_excluded = self._matching.targets[row.number] in self._scratch.versions.excluded
        return self._options.decisions.get(
            UUID(bytes=row.id), "hold" if was_excluded else self._options.changed_rows
        )

    def _target(self, row: Incoming) -> Stored:
        return next(self._scratch.stored("position = ?", self._matching.targets[row.number]))

    def _note_change(self, row: Incoming, file_digest: str) -> None:
        decision = self._decision(row)
        self._counts[row.kind][{"correct": "corrected", "add": "new", "hold": "held"}[decision]] += 1
        if len(self.changed_rows) >= MAX_FAULTS_LISTED:
            return
        stored = self._target(row)
        reading, before = READING.validate_json(row.body), READING.validate_json(stored.body)
        origin = self._scratch.files.get(stored.origin)
        self.changed_rows.append(
            ChangedRow(
                id=reading.id,
                reading_id=before.id,
                **self._scratch.places[row.place]._asdict(),
                row=row.row,
                differences=self._differences(before, reading),
                was_excluded=stored.position in self._scratch.versions.excluded,
                same_file=origin is not None and origin.sha256 == file_digest,
                decision=decision,
            )
        )

    def _reading_of(self, row: Incoming) -> AnyReading | None:
        """What is to be stored of a row, if anything."""
        verdict = self._matching.verdicts[row.number]
        if verdict != Verdict.CHANGED:
            return self._with_free_id(row) if verdict == Verdict.NEW else None
        if (decision := self._decision(row)) != "correct":
            return self._with_free_id(row) if decision == "add" else None
        if not self._options.reason and not self._options.dry_run:
            raise BadInputError("reason: a correction needs one")
        reading, before = self._with_free_id(row), READING.validate_json(self._target(row).body)
        # A table has no place for these, which is no reason to lose them.
        kept = {
            name: getattr(reading, name) or getattr(before, name)
            for name in ("photos", "position", "round_id")
        }
        return reading.model_copy(
            update=kept | {"corrects": before.id, "reason": self._options.reason or "none yet"}
        )

    def _differences(self, before: AnyReading, after: AnyReading) -> list[Difference]:
        old, new = (
            meaning_of(each, self._project) | details_of(each, self._project) for each in (before, after)
        )
        old_values, new_values = (reading.model_dump(mode="json") for reading in (before, after))
        return [
            Difference(field=name, before=_shown(old_values[name]), after=_shown(new_values[name]))
            for name in old | new
            if old.get(name) != new.get(name)
        ]


def _shown(value: object) -> str | None:
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return None if value is None else str(value)[:200]
