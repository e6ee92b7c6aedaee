"""Copies every row and file of an installation, in use or not, into an empty one."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, MetaData, Table, func, inspect, select

from fluxledger_capture.tables import METADATA as CAPTURE_TABLES
from fluxledger_cli.transfer.files import copy_files, needed_files
from fluxledger_kit.blobs import open_blobs
from fluxledger_kit.database import Database
from fluxledger_kit.settings import ServiceName, Settings
from fluxledger_reporting.tables import metadata as reporting_tables
from fluxledger_schemas.problems import BadInputError

#: Reporting is read first and the files last, so that whatever a row refers to is in the copy too.
_TABLES: dict[ServiceName, MetaData] = {"reporting": reporting_tables, "capture": CAPTURE_TABLES}
_ROWS_AT_ONCE = 2_000


@dataclass(frozen=True)
class Copied:
    rows: int
    files: int
    #: Of each file that the rows need and the copy lacks: what it is, and what is wrong.
    lacking: list[str]
    storage_failure: str | None


def embedded(data_dir: Path) -> Settings:
    return Settings(data_dir=data_dir, database_url=None, storage_url=None)


def copy_installation(
    source: Settings, target: Settings, check: Callable[[Copied], None] = lambda _: None
) -> Copied:
    """The target's rows are committed only when all else has been copied, and `check` has not raised."""
    rows, needed = 0, {}
    with ExitStack() as stack:
        for service, tables in _TABLES.items():
            old = stack.enter_context(_up_to_date(source, service, target))
            new = stack.enter_context(closing(Database(target, service)))
            new.migrate()
            writer = stack.enter_context(new.write()).connection()
            with old.snapshot() as snapshot:
                rows += sum(
                    _copy_table(table, snapshot.connection(), writer) for table in tables.sorted_tables
                )
                needed[service] = needed_files(snapshot, service)
        files = [
            copy_files(open_blobs(source, service), open_blobs(target, service), needed[service])
            for service in _TABLES
        ]
        copied = Copied(
            rows,
            sum(each.count for each in files),
            sorted(line for each in files for line in each.lacking),
            next((each.storage_failure for each in files if each.storage_failure), None),
        )
        check(copied)
    return copied


@contextmanager
def _up_to_date(source: Settings, service: ServiceName, target: Settings) -> Iterator[Database]:
    """The source's database or, if an earlier version wrote it, an upgraded copy. It never changes."""
    if source.database_url is None and not (source.data_dir / "capture.sqlite3").exists():
        raise BadInputError(f"{source.data_dir} holds no Fluxledger data; name the right folder with --data")
    with closing(Database(source, service)) as database:
        if database.is_migrated():
            yield database
            return
        if not (database.is_sqlite and inspect(database.engine).get_table_names()):
            raise BadInputError(
                f"the {service} database is not of this version of Fluxledger; "
                "use the version that wrote it, or run `fluxledger serve` once to upgrade it"
            )
    name = f"{service}.sqlite3"
    with TemporaryDirectory(dir=target.made_data_dir(), prefix=".upgrading-") as scratch:
        with (
            closing(sqlite3.connect(source.data_dir / name)) as old,
            closing(sqlite3.connect(Path(scratch, name))) as new,
        ):
            old.backup(new)
        with closing(Database(embedded(Path(scratch)), service)) as database:
            database.migrate()
            yield database


def _copy_table(table: Table, reader: Connection, writer: Connection) -> int:
    if writer.execute(select(table).limit(1)).first():
        raise BadInputError(f"the destination is not empty (it has {table.name}); nothing was copied")
    count = 0
    query = select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
    for rows in reader.execute(query).mappings().partitions():
        writer.execute(table.insert(), [dict(row) for row in rows])
        count += len(rows)
    if count and writer.dialect.name == "postgresql" and (key := table.autoincrement_column) is not None:
        writer.execute(select(func.setval(func.pg_get_serial_sequence(table.name, key.name), func.max(key))))
    return count
