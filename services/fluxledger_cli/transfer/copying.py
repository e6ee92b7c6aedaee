"""Copies every row and file of an installation, in use or not, into an empty one."""

from contextlib import ExitStack, closing
from dataclasses import dataclass

from sqlalchemy import Connection, MetaData, Table, func, select

from fluxledger_capture.tables import METADATA as CAPTURE_TABLES
from fluxledger_cli.failures import CommandError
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


def copy_installation(source: Settings, target: Settings, expected_files: int | None = None) -> Copied:
    """The target's rows are committed only when all else has been copied."""
    rows = 0
    with ExitStack() as stack:
        for service, tables in _TABLES.items():
            old = stack.enter_context(closing(_existing_database(source, service)))
            new = stack.enter_context(closing(Database(target, service)))
            new.migrate()
            writer = stack.enter_context(new.write()).connection()
            with old.snapshot() as snapshot:
                rows += sum(
                    _copy_table(table, snapshot.connection(), writer) for table in tables.sorted_tables
                )
        files = sum(_copy_files(source, target, service) for service in _TABLES)
        if expected_files not in (None, files):
            raise BadInputError(f"{source.data_dir} should hold {expected_files:,} files, but has {files:,}")
    return Copied(rows, files)


def _existing_database(settings: Settings, service: ServiceName) -> Database:
    if settings.database_url is None and not (settings.data_dir / "capture.sqlite3").exists():
        raise BadInputError(
            f"{settings.data_dir} holds no Fluxledger data; name the right folder with --data"
        )
    database = Database(settings, service)
    if not database.is_migrated():
        raise BadInputError(
            f"the {service} database is not of this version of Fluxledger; "
            "use the version that wrote it, or run `fluxledger serve` once to upgrade it"
        )
    return database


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


def _copy_files(source: Settings, target: Settings, service: ServiceName) -> int:
    old, new = open_blobs(source, service), open_blobs(target, service)
    digests = list(old.digests())
    for digest in digests:
        if new.put(old.get(digest)) != digest:
            raise CommandError(f"the {service} file {digest} is damaged: it no longer has that SHA-256")
    return len(digests)
