"""One import, from the files to the ledger. All the slow work is done before the ledger is held."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from hashlib import sha256
from typing import Literal

from fastapi import HTTPException
from sqlmodel import Session

from fluxledger_capture.imports.effects import with_effect
from fluxledger_capture.imports.history import store_history
from fluxledger_capture.imports.matching import Matching
from fluxledger_capture.imports.merging import CHANGES_LISTED, differences, merged_project
from fluxledger_capture.imports.past import import_id
from fluxledger_capture.imports.renamed import RenamedFiles
from fluxledger_capture.imports.scratch import Scratch
from fluxledger_capture.imports.storing import Storing
from fluxledger_capture.imports.tables import profile_of, update_profile
from fluxledger_capture.ledger.columns import PLACE_FIELDS
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry, no_project, published
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.projects.start import check_start
from fluxledger_capture.readings.bulk import Import, importing
from fluxledger_capture.store import Store
from fluxledger_files.batch import Batch
from fluxledger_files.faults import Place, refuse_faults
from fluxledger_files.project_file import PROJECT_FILE
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.values.names import UNLISTED_FIELDS
from fluxledger_schemas.access import Caller
from fluxledger_schemas.imports import ImportOptions, ImportOutcome, ImportProgress
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError

_PROGRESS_EVERY_S = 0.25

Report = Callable[[ImportProgress], None]


def run_import(
    store: Store,
    project_id: str,
    caller: Caller,
    sources: Sequence[Source],
    options: ImportOptions,
    report: Report,
) -> ImportOutcome:
    """Raises `BadInputError` for faults in the files, but for a dry run, whose outcome lists them."""
    with closing(Scratch()) as scratch:
        return _Run(store, project_id, sources, options, report, scratch).outcome(caller)


class _Run:
    def __init__(
        self,
        store: Store,
        project_id: str,
        sources: Sequence[Source],
        options: ImportOptions,
        report: Report,
        scratch: Scratch,
    ) -> None:
        self._store, self._project_id, self._options = store, project_id, options
        self._report, self._scratch = report, scratch
        with store.database.snapshot() as session:
            head = session.get(Head, project_id)
            self._version = head.project_position if head else 0
            self._stored = project_at(session, head) if head else None
            self._profile = profile_of(session, project_id)
            self._used_names = _used_names(session, project_id)
            renamings = renamings_of(session, project_id)
        mappings = [*options.mappings, *self._profile.mappings]
        self._batch = Batch(sources, options.model_copy(update={"mappings": mappings}))
        self._log = self._batch.log
        self._sources = [source for source in sources if source.name in self._batch.files_read]
        if not self._stored and not self._batch.is_folder:
            raise no_project(project_id)
        self._files = RenamedFiles(self._batch, self._stored, renamings)
        self._from_files = self._files.project()
        self._history = self._batch.history()

    def outcome(self, caller: Caller) -> ImportOutcome:
        project = self._project()
        if project:
            self._check_start(project)
            self._scratch.add(
                self._files.readings(project, self._used_names), project, self._progress("reading")
            )
        self._refuse_faults()
        if project is None or self._log.problems:
            return ImportOutcome(**dict(self._log.preview()), stored=False)
        with self._store.database.snapshot() as session:
            head = session.get(Head, self._project_id)
            compared_to = head.position if head else 0
            self._scratch.catch_up(session, project, 0, self._progress("comparing"))
            self._files.rename_stored(session, self._scratch, project)
        matching = self._matching(project)
        with importing(self._store, self._project_id, caller, dry_run=self._options.dry_run) as transaction:
            ledger = transaction.ledger
            if ledger.head.project_position != self._version and transaction.project != project:
                raise HTTPException(
                    409, "the project was changed while the files were read; import them again"
                )
            if self._scratch.catch_up(ledger.session, project, compared_to, self._progress("comparing")):
                matching = self._matching(project)
            storing = Storing(self._scratch, matching, project, self._options, self._log)
            outcome = self._write(transaction, project, storing)
        return outcome if outcome.stored or outcome.problems else self._foretold(outcome, project, storing)

    def _foretold(self, outcome: ImportOutcome, project: Project, storing: Storing) -> ImportOutcome:
        if outcome.project == "created":
            return outcome.model_copy(update={"effect_unknown": "the project is new, and has no results yet"})
        return with_effect(
            outcome,
            self._store,
            project.id,
            count=sum(table.new + table.corrected for table in outcome.tables),
            readings=storing.readings(),
            project=project if outcome.project == "updated" else None,
        )

    def _project(self) -> Project | None:
        """As it will stand."""
        project = self._from_files
        if project and project.id != self._project_id:
            cause = f"id: it is '{project.id}', but this is project '{self._project_id}'"
            self._log.problems.append(Place(PROJECT_FILE).fault(cause))
            return None
        if project and self._stored and self._batch.is_folder and not self._options.overwrite:
            last_imported = self._files.folder(self._profile.folder_project)
            return merged_project(last_imported, self._stored, project, self._log)
        return project

    def _check_start(self, project: Project) -> None:
        try:
            check_start(self._store, self._stored, project)
        except BadInputError as error:
            self._log.problems.append(Place(PROJECT_FILE).fault(str(error)))

    def _matching(self, project: Project) -> Matching:
        digests = {sha256(source.content).hexdigest() for source in self._sources}
        # In a folder, vents.csv is the table as it stands. Alone, export.csv may be any month's.
        names = {source.name.lower() for source in self._sources if self._batch.is_folder}

        def is_same_file(file: KeptFile) -> bool:
            return file.sha256 in digests or file.name.lower() in names

        return Matching(self._scratch, project, is_same_file)

    def _write(self, transaction: Import, project: Project, storing: Storing) -> ImportOutcome:
        ledger, dry_run = transaction.ledger, self._options.dry_run
        began_at = ledger.head.position
        try:
            is_saved = transaction.save_project(
                project, reason=self._options.reason or self._default_reason()
            )
        except BadInputError as error:
            self._log.problems.append(Place(PROJECT_FILE).fault(str(error)))
            self._refuse_faults()
            return ImportOutcome(**dict(self._log.preview()), stored=False)
        if not began_at:
            store_history(transaction, project, self._history)
        on_progress = self._progress("storing", self._scratch.count)
        # Stops not measured were read first, and are stored first: else their reserves would be off the plan.
        first = self._scratch.places[0].file if "unmeasured" in self._scratch.kinds else None
        for source in sorted(self._sources, key=lambda source: source.name != first):
            storing.store(transaction, source, on_progress)
        self._refuse_faults()
        tables = storing.tallies()
        is_change = is_saved or any(table.new or table.corrected for table in tables)
        stored_id = self._keep_files(transaction) if is_change and not dry_run else None
        if self._batch.is_folder:
            update_profile(ledger.session, project.id, folder_project=self._from_files)
        return ImportOutcome(
            **dict(self._log.preview()),
            id=stored_id,
            stored=not dry_run,
            project="unchanged" if not is_saved else "updated" if began_at else "created",
            project_changes=differences(self._stored, project)[:CHANGES_LISTED] if self._stored else [],
            tables=tables,
            changed_rows=storing.changed_rows,
            ledger=None if dry_run else published(ledger.head),
        )

    def _keep_files(self, transaction: Import) -> str:
        """Gives the import's id. It is known by a file's entry, so it gets one even if no file is new."""
        for source in self._sources:
            transaction.keep_file(source.name, source.content)
        for source in [] if transaction.first_file_hash else self._sources:
            transaction.enter_file(source.name, source.content)
        assert transaction.first_file_hash
        return import_id(transaction.first_file_hash)

    def _default_reason(self) -> str:
        return "Imported from the project folder" if self._batch.is_folder else "Imported from a file"

    def _refuse_faults(self) -> None:
        if not self._options.dry_run:
            refuse_faults(self._log.preview(), skip_bad_rows=self._options.skip_bad_rows)

    def _progress(
        self, stage: Literal["reading", "comparing", "storing"], total: int | None = None
    ) -> Callable[[int], None]:
        due = 0.0

        def on_progress(done: int) -> None:
            nonlocal due
            if done % 500 == 0 and time.monotonic() >= due:
                due = time.monotonic() + _PROGRESS_EVERY_S
                self._report(ImportProgress(stage=stage, done=done, total=total))

        return on_progress


def _used_names(session: Session, project_id: str) -> list[tuple[str, str]]:
    """The ledger's points, windrows and so on, by field, so that a file's spelling follows them."""
    kinds = [kind for kind, field in PLACE_FIELDS.items() if field in UNLISTED_FIELDS]
    query = entries_of(project_id, entry.kind, entry.place).where(entry.kind.in_(kinds)).distinct()
    return sorted((PLACE_FIELDS[kind], name) for kind, name in session.execute(query))
