"""Sends the files to the server, which reads them itself: what it keeps as evidence is what it read."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import tomli_w
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from fluxledger_client import Client
from fluxledger_files.batch import Batch
from fluxledger_files.faults import Log, refuse_faults
from fluxledger_files.folder import folder_paths, load_files, read_mappings, with_closures
from fluxledger_files.project_file import MAPPINGS_FILE, PROJECT_FILE, read_document
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.tables import READING_TABLES
from fluxledger_schemas.imports import ColumnMapping, ImportOptions, ImportOutcome, ImportProgress, TableTally
from fluxledger_schemas.problems import BadInputError

_LINE_EVERY_ROWS = 100_000


@dataclass(frozen=True)
class Job:
    project_id: str
    sources: list[Source]
    options: ImportOptions
    folder: Path | None

    @classmethod
    def of(
        cls, paths: list[Path], project_id: str | None, options: ImportOptions, closures: Path | None
    ) -> Self:
        if options.changed_rows == "correct" and not options.reason:
            raise BadInputError("--changed correct needs --reason")
        is_folder = len(paths) == 1 and (paths[0].is_dir() or not (project_id or paths[0].exists()))
        if is_folder and (options.table or closures):
            raise BadInputError(
                f"--table and --closures are for files; in a folder, use names or {MAPPINGS_FILE}"
            )
        if is_folder:
            sources = load_files(folder_paths(paths[0]))
            return cls(project_id or _project_id(sources, options), sources, options, paths[0])
        if project_id is None:
            raise BadInputError(
                "give one project folder, or say with --project which project the files are for"
            )
        sources = load_files([*paths, closures] if closures else paths)
        return cls(
            project_id, sources, with_closures(options, sources[-1].name) if closures else options, None
        )

    def run(self, url: str | None, token: str | None, mapping_name: str | None) -> ImportOutcome:
        if mapping_name is not None and not 0 < len(mapping_name.strip()) <= 50:
            raise BadInputError("--save-mapping takes a name of up to 50 characters")
        if url is None and self.options.dry_run and self.folder:
            outcome = self._preview()
        elif url is None or token is None:
            raise BadInputError("say where the server is with --url, and give an API token with --token")
        else:
            with Client(url, token) as client, _progress_bar() as on_progress:
                files = {source.name: source.content for source in self.sources}
                outcome = client.imports.import_files(
                    self.project_id, files, self.options, on_progress=on_progress
                )
                for mapping in [] if self.folder else self._mappings(outcome, mapping_name):
                    client.imports.save_mapping(self.project_id, mapping)
        if self.folder and (mappings := self._mappings(outcome, mapping_name)):
            _save_in_folder(self.folder / MAPPINGS_FILE, mappings)
        return outcome

    def _preview(self) -> ImportOutcome:
        """With no server to compare with, every row is new."""
        batch = Batch(self.sources, self.options)
        project = batch.project()
        counts = Counter(found.reading.kind for found in batch.readings(project)) if project else Counter()
        batch.history()
        tables = [TableTally(table=READING_TABLES[kind].name, new=count) for kind, count in counts.items()]
        return ImportOutcome(
            **dict(batch.log.preview()),
            stored=False,
            project="created",
            tables=tables,
            effect_unknown="there is no --url. `fluxledger calculate` gives a folder's findings",
        )

    def _mappings(self, outcome: ImportOutcome, name: str | None) -> list[ColumnMapping]:
        """One for each table that was read, if all of it could be."""
        if name is None or outcome.problems:
            return []
        by_table = {
            sheet.table: sheet.mapping for sheet in outcome.sheets if sheet.table and sheet.mapping.columns
        }
        return [
            mapping.model_copy(
                update={"name": name.strip() if len(by_table) == 1 else f"{name.strip()} {table}"}
            )
            for table, mapping in by_table.items()
        ]


def _project_id(sources: list[Source], options: ImportOptions) -> str:
    source = next(source for source in sources if source.name.lower() == PROJECT_FILE)
    project_id = (read_document(source, Log()) or {}).get("id")
    if isinstance(project_id, str) and re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,63}", project_id):
        return project_id
    # The reader says best what is wrong, and knows that `id = 7` is "7".
    batch = Batch(sources, options)
    project = batch.project()
    refuse_faults(batch.log.preview(), skip_bad_rows=options.skip_bad_rows)
    assert project
    return project.id


def _save_in_folder(path: Path, mappings: list[ColumnMapping]) -> None:
    """Added as text, so that the comments in the file stay."""
    before = read_mappings(path) if path.exists() else []
    if taken := {each.name for each in before} & {each.name for each in mappings if each not in before}:
        raise BadInputError(
            f"{path}: it has another mapping called '{min(map(str, taken))}'; this one was not saved"
        )
    with path.open("a", encoding="utf-8") as file:
        for mapping in (each for each in mappings if each not in before):
            values = mapping.model_dump(exclude_defaults=True)
            file.write("\n[[mappings]]\n" + tomli_w.dumps({"mappings": values}).removeprefix("[mappings]\n"))


@contextmanager
def _progress_bar() -> Iterator[Callable[[ImportProgress], None]]:
    """A bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True, highlight=False)
    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        TextColumn("{task.completed:,} rows"),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("sending", total=None)
        told: set[tuple[str, int]] = set()

        def on_progress(progress: ImportProgress) -> None:
            bar.update(task, description=progress.stage, completed=progress.done, total=progress.total)
            mark = (progress.stage, progress.done // _LINE_EVERY_ROWS)
            if not console.is_terminal and mark[1] and mark not in told:
                told.add(mark)
                console.print(f"{progress.stage}: {progress.done:,} rows")

        yield on_progress
