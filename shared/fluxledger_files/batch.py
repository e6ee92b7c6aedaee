"""Some files read together: a project folder, or tables for a project that exists."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, cast
from uuid import UUID

from fluxledger_files.checking import checked
from fluxledger_files.faults import Log, Place, UnreadableError, counted
from fluxledger_files.identity import Numbering, fingerprint, meaning_of, subject_of
from fluxledger_files.instruments.closures import cut_by_closures, cut_by_point
from fluxledger_files.instruments.smart_chamber import smart_chamber_series
from fluxledger_files.planning import file_choices
from fluxledger_files.project_file import (
    HISTORY_FILE,
    MAPPINGS_FILE,
    PROJECT_FILE,
    History,
    add_outlines,
    check_choices,
    read_document,
    read_model,
    read_project,
)
from fluxledger_files.rows import Record, read_records
from fluxledger_files.selection import select
from fluxledger_files.series import gather_series
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.slips.watching import Watch
from fluxledger_files.tables import (
    CHAMBERS,
    CLOSURES,
    GAS_LOG,
    LONE_SERIES,
    READING_TABLES,
    SITE_TABLES,
    Table,
)
from fluxledger_files.values.names import Names
from fluxledger_schemas.imports import MappingList, ReadOptions
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import KINDS, AnyReading, ChamberSeries
from fluxledger_schemas.references import KnownNames

_NO_ID_YET = UUID(int=0)


class Found(NamedTuple):
    reading: AnyReading
    fingerprint: bytes
    subject: str
    place: Place
    row: int


class Batch:
    """Nothing here raises for a fault in a file. They all go to `log`, which the caller must judge."""

    def __init__(
        self, sources: Sequence[Source], options: ReadOptions, *, is_calculated: bool = False
    ) -> None:
        self.log = Log()
        self._is_calculated = is_calculated
        self._documents = {source.name.lower(): source for source in sources}
        self.is_folder = PROJECT_FILE in self._documents
        self._outlines = [source for source in sources if self._is_outlines(source)]
        self._options = self._with_folder_mappings(options)
        others = (PROJECT_FILE, MAPPINGS_FILE, HISTORY_FILE)
        tables = [
            source for source in sources if source.name.lower() not in others and source.suffix != ".geojson"
        ]
        self._selection = select(tables, self._options, self.log, in_folder=self.is_folder)

    def _is_outlines(self, source: Source) -> bool:
        if source.suffix == ".geojson" and self.is_folder and source.stem.lower() != "zones":
            self.log.warn(Place(source.name).fault("not read: the zones' outlines go in zones.geojson"))
            return False
        return source.suffix == ".geojson"

    def _with_folder_mappings(self, options: ReadOptions) -> ReadOptions:
        source = self._documents.get(MAPPINGS_FILE)
        saved = read_model(source, MappingList, self.log) if source else None
        mappings = [*(saved.mappings if saved else []), *options.mappings]
        try:
            for choices in (options, *mappings):
                check_choices(choices)
        except UnreadableError as error:
            raise BadInputError(f"{'the options' if choices is options else 'a mapping'}: {error}") from error
        return options.model_copy(update={"mappings": mappings})

    @property
    def files_read(self) -> set[str]:
        """The names of those that give something, and so are evidence."""
        names = {plan.sheet.place.file for plan in self._selection.plans}
        names |= {source.name for source in (*self._selection.smart_chambers, *self._outlines)}
        return names | {
            self._documents[n].name
            for n in (PROJECT_FILE, MAPPINGS_FILE, HISTORY_FILE)
            if n in self._documents
        }

    def project(self, existing: Project | None = None) -> Project | None:
        """The folder's project. Without a project.toml, `existing` with these zones and wells put in."""
        source = self._documents.get(PROJECT_FILE)
        if source:
            values = read_document(source, self.log, file_choices(source, self._options).encoding)
        else:
            values = existing.model_dump() if existing else None
        if values is None:
            return None
        names = Names()
        for table in SITE_TABLES:
            if source and table.name in values and self._selection.of(table):
                self.log.problems.append(
                    Place(source.name).fault(f"{table.name} are listed here and in a table")
                )
            self._add_site_rows(values, table, names)
        return read_project(values, Place(source.name if source else "the project"), self.log)

    def _add_site_rows(self, values: dict[str, Any], table: Table, names: Names) -> None:
        key = next(iter(table.fields))
        listed = values.get(table.name, [])
        if not isinstance(listed, list) or not all(isinstance(row, dict) for row in listed):
            return
        rows: dict[Any, dict[str, Any]] = {str(row.get(key)): row for row in listed}
        names.list(key, rows)
        seen: dict[str, Record] = {}
        watch = Watch(table, None, self.log, is_calculated=self._is_calculated)
        for record in chain.from_iterable(
            read_records(plan, table, names, None, self.log) for plan in self._selection.of(table)
        ):
            row = checked(record, table, self.log)
            watch.see(record, is_bad=row is None)
            if row is None:
                continue
            name, zone = str(getattr(row, key)), record.values.get("zone")
            if seen.setdefault(name, record) is not record:
                self._refuse(record, key, f"'{name}' is in row {seen[name].row} already")
            elif key != "zone" and zone and not names.is_listed("zone", zone):
                self._refuse(record, "zone", f"the project has no zone '{zone}'")
            else:
                rows[name] = rows.get(name, {}) | row.model_dump(exclude_unset=True)
        watch.warn()
        names.list(key, rows)
        for source in self._outlines if key == "zone" else ():
            add_outlines(source, rows, names, self.log)
        if seen:
            values[table.name] = list(rows.values())

    def history(self) -> History:
        source = self._documents.get(HISTORY_FILE)
        return (source and read_model(source, History, self.log)) or History()

    def readings(self, project: Project, used_names: Iterable[tuple[str, str]] = ()) -> Iterator[Found]:
        """Table by table, each in the order of its rows. Stops not measured go first, to call reserves."""
        names = Names.of(project, used_names)
        for table in sorted(READING_TABLES.values(), key=lambda table: table.kind != "unmeasured"):
            sheets = self._records(table, names, project)
            found = chain.from_iterable(self._numbered(records, table, project) for records in sheets)
            yield from self._once_each(found, table) if len(sheets) > 1 else found

    def chamber_series(self) -> Iterator[ChamberSeries]:
        watch = Watch(LONE_SERIES, None, self.log)
        for record in chain.from_iterable(self._records(LONE_SERIES, None, None)):
            record.values = {
                name: value for name, value in record.values.items() if name in LONE_SERIES.fields
            }
            series = checked(record, LONE_SERIES, self.log)
            watch.see(record, is_bad=series is None)
            if isinstance(series, ChamberSeries):
                yield series
        watch.warn()

    def _records(self, table: Table, names: Names | None, project: Project | None) -> list[Iterator[Record]]:
        """Those of each sheet, not read yet."""
        selection, spellings = self._selection, names or Names()

        def rows(held: Table, read_as: Table) -> list[Iterator[Record]]:
            return [read_records(plan, read_as, spellings, project, self.log) for plan in selection.of(held)]

        if not table.is_series:
            return rows(table, table)
        points, logs = rows(CHAMBERS, table), rows(GAS_LOG, GAS_LOG)
        if closures := rows(CLOSURES, CLOSURES):
            points.append(cut_by_closures(chain(*logs), chain(*closures), self.log))
        else:
            points += [cut_by_point(each, self.log) for each in logs]
        return [gather_series(each, self.log) for each in points] + [
            smart_chamber_series(source, file_choices(source, self._options), names, self.log)
            for source in selection.smart_chambers
        ]

    def _numbered(self, records: Iterable[Record], table: Table, project: Project) -> Iterator[Found]:
        known, numbering = KnownNames(project), Numbering(project.id)
        exported_ids: set[UUID] = set()
        watch = Watch(table, project, self.log, is_calculated=self._is_calculated)
        for record in records:
            record.values.setdefault("id", _NO_ID_YET)
            reading = cast("AnyReading | None", checked(record, table, self.log, project))
            watch.see(record, is_bad=reading is None)
            if reading is None:
                continue
            if faults := known.errors(reading):
                self._refuse(record, faults[0].field, faults[0].message)
                continue
            if reading.id in exported_ids:
                self._refuse(
                    record, "fluxledger_id", "an earlier row has this id; leave it empty in a new row"
                )
                continue
            meaning = meaning_of(reading, project)
            content = fingerprint(reading.kind, meaning)
            derived = numbering.next_id(content)
            if reading.id == _NO_ID_YET:
                reading = reading.model_copy(update={"id": derived})
            else:
                exported_ids.add(reading.id)
            yield Found(reading, content, subject_of(reading.kind, meaning), record.place, record.row)
        watch.warn()

    def _once_each(self, found: Iterable[Found], table: Table) -> Iterator[Found]:
        """Exports overlap: a row that is in two sheets is one reading."""
        ids: set[int] = set()
        subjects: dict[int, Place] = {}
        repeats: dict[Place, int] = {}
        shared: set[bytes] = set()
        for each in found:
            if each.reading.id.int in ids:
                repeats[each.place] = repeats.get(each.place, 0) + 1
                shared.add(each.fingerprint)
                continue
            first = subjects.setdefault(hash(each.subject), each.place)
            # A logger's minute holds many readings, and may be split between two files.
            if first != each.place and each.fingerprint not in shared and table.kind != "logger":
                cause = f"{first.sheet or first.file} has other values for the same time and place"
                if not KINDS[each.reading.kind].repeats:
                    self.log.bad_row(each.place.fault(cause, each.row))
                    continue
                self.log.warn(each.place.fault(f"{cause}; both count", each.row))
            ids.add(each.reading.id.int)
            yield each
        for place, count in repeats.items():
            self.log.warn(place.fault(f"{counted(count, 'row')} also in another file or sheet, counted once"))

    def _refuse(self, record: Record, field: str, cause: str) -> None:
        self.log.bad_row(record.place.fault(cause, record.row, record.headers.get(field, field)))
