"""Files from before a renaming. They are read under either name, and compared in today's."""

from collections.abc import Iterable, Iterator

from sqlmodel import Session

from fluxledger_capture.imports.scratch import Scratch
from fluxledger_capture.ledger.decisions import Renamed, carried_ids
from fluxledger_capture.ledger.writing import body_of
from fluxledger_capture.projects.former_names import FormerNames
from fluxledger_files.batch import Batch, Found
from fluxledger_files.identity import fingerprint, meaning_of, subject_of
from fluxledger_schemas.edits import as_tree, from_tree
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING, AnyReading
from fluxledger_schemas.renamings import NAME_LISTS, listed_names, renamed_project

_SET = "SET fingerprint = ?, subject = ?, body = ?"
#: A reading that was carried over is still from its file.
_TAKE_ORIGIN = """UPDATE stored SET origin = coalesce((SELECT origin FROM stored WHERE id = ?), origin)
                  WHERE id = ?"""
_ROWS_AT_A_TIME = 2_000


class RenamedFiles:
    """Of a project with no renaming, each method gives what the batch gives."""

    def __init__(self, batch: Batch, stored: Project | None, renamings: list[Renamed]) -> None:
        self._batch, self._stored, self._renamings = batch, stored, renamings

    def project(self) -> Project | None:
        """As the files have it."""
        if self._batch.is_folder or not (self._stored and self._renamings):
            return self.folder(self._batch.project(self._stored))
        offered = self._with_former_names(self._stored)
        if (project := self._batch.project(offered)) is None:
            return None
        tree, untouched = as_tree(project), as_tree(offered)
        for what, old_name, heir in self._heirs(self._stored):
            table, key = NAME_LISTS[what]
            if (row := tree[table].pop(old_name)) != untouched[table][old_name]:
                tree[table][heir] = row | {key: heir}
        zones = FormerNames(self._stored, self._renamings).heirs["zone"]
        for well in tree["wells"].values():
            well["zone"] = zones.get(well["zone"], well["zone"])
        return from_tree(tree)

    def folder(self, project: Project | None) -> Project | None:
        """A folder that lists the former name beside the new one means another well by it."""
        for what, old_name, heir in self._heirs(self._stored) if self._stored else ():
            if project and {old_name, heir} & listed_names(project, what) == {old_name}:
                renaming = Renaming.model_validate({"what": what, "old_name": old_name, "new_name": heir})
                project = renamed_project(project, renaming)
        return project

    def readings(self, project: Project, used_names: Iterable[tuple[str, str]]) -> Iterator[Found]:
        """A row keeps the id that its own spelling gives it, which it had when it was first imported."""
        if not self._renamings:
            return self._batch.readings(project, used_names)
        names = FormerNames(project, self._renamings)

        def today(found: Found) -> Found:
            if not (update := names.for_new(found.reading)):
                return found
            reading = found.reading.model_copy(update=update)
            return Found(reading, *_known_by(reading, project), found.place, found.row)

        return map(today, self._batch.readings(self._with_former_names(project), used_names))

    def rename_stored(self, session: Session, scratch: Scratch, project: Project) -> None:
        """Call it once the scratch has the ledger's readings."""
        if not self._renamings:
            return
        names, database = FormerNames(project, self._renamings), scratch.database
        for first in range(0, self._renamings[-1].position, _ROWS_AT_A_TIME):
            for stored in list(
                scratch.stored("position >= ? AND position < ?", first, first + _ROWS_AT_A_TIME)
            ):
                reading = READING.validate_json(stored.body)
                if update := names.for_stored(reading, stored.position):
                    reading = reading.model_copy(update=update)
                    values = (*_known_by(reading, project), body_of(reading))
                    database.execute(f"UPDATE stored {_SET} WHERE position = ?", (*values, stored.position))
                    # The very row that it came from goes with it, even if another well has that name now.
                    same = (stored.id, stored.fingerprint)
                    database.execute(
                        f"UPDATE incoming {_SET} WHERE id = ? AND fingerprint = ?", values + same
                    )
        database.executemany(
            _TAKE_ORIGIN,
            ((earlier.bytes, later.bytes) for earlier, later in carried_ids(session, project.id)),
        )

    def _heirs(self, project: Project) -> Iterator[tuple[str, str, str]]:
        for what, heirs in FormerNames(project, self._renamings).heirs.items():
            for old_name, heir in heirs.items():
                yield what, old_name, heir

    def _with_former_names(self, project: Project) -> Project:
        """With each renamed well, zone and instrument listed once more, under its former name."""
        lists = {table: list(getattr(project, table)) for table, _ in NAME_LISTS.values()}
        for what, old_name, heir in self._heirs(project):
            table, key = NAME_LISTS[what]
            item = next(each for each in lists[table] if getattr(each, key) == heir)
            lists[table].append(item.model_copy(update={key: old_name}))
        return project.model_copy(update=lists)


def _known_by(reading: AnyReading, project: Project) -> tuple[bytes, str]:
    meaning = meaning_of(reading, project)
    return fingerprint(reading.kind, meaning), subject_of(reading.kind, meaning)
