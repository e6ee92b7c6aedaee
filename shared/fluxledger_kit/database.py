"""A service's own database, on SQLite or PostgreSQL, and its migrations."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from threading import Lock
from typing import Any
from zlib import crc32

from alembic import command, context
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, MetaData, create_engine, event, text
from sqlmodel import Session

from fluxledger_kit import postgres
from fluxledger_kit.settings import ServiceName, Settings
from fluxledger_schemas.problems import BadInputError

_SQLITE_BUSY_TIMEOUT_S = 60
# Random ids touch pages all over their index. These keep a million readings' pages in memory, and copy each
# from the log once in many batches. Neither changes what a commit promises.
_SQLITE_WRITER_CACHE_KB = 64_000
_SQLITE_WAL_PAGES = 20_000


class Database:
    def __init__(self, settings: Settings, service: ServiceName) -> None:
        self.service = service
        self.is_sqlite = settings.database_url is None
        if settings.database_url is None:
            self.engine = _sqlite_engine(settings, service, writes=False)
            self._writer = _sqlite_engine(settings, service, writes=True)
        else:
            self.engine = self._writer = postgres.open_engine(
                settings.database_url.get_secret_value(), service
            )
        # SQLite's own wait is a sleep and a retry, which starves some writers; a lock lines them up.
        self._turn: AbstractContextManager[object] = Lock() if self.is_sqlite else nullcontext()

    @contextmanager
    def read(self) -> Iterator[Session]:
        with Session(self.engine, expire_on_commit=False) as session:
            yield session

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """A read whose queries all see one moment, as any transaction on SQLite does."""
        engine = self.engine
        if not self.is_sqlite:
            engine = engine.execution_options(isolation_level="REPEATABLE READ")
        with Session(engine, expire_on_commit=False) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """One transaction, on disk when the block ends. Don't nest them, or call a service inside one."""
        with self._turn, Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield session

    def migrate(self) -> None:
        """Bring the tables up to date, all or nothing. Safe when several processes start at once."""
        config = self._alembic()
        with postgres.explaining_refusals(), self.write() as session:
            connection = config.attributes["connection"] = session.connection()
            if not self.is_sqlite:
                lock(session, "migrations")
                postgres.make_schema(connection, self.service)
            try:
                command.upgrade(config, "head")
            except CommandError as error:
                raise BadInputError(
                    f"the {self.service} database was written by a newer Fluxledger; upgrade ({error})"
                ) from error

    def is_migrated(self) -> bool:
        """Whether its tables are those of this version."""
        with postgres.explaining_refusals(), self.engine.connect() as connection:
            revision = MigrationContext.configure(connection).get_current_revision()
        return revision == ScriptDirectory.from_config(self._alembic()).get_current_head()

    def _alembic(self) -> Config:
        config = Config()
        config.set_main_option("script_location", f"fluxledger_{self.service}:migrations")
        return config

    def ping(self) -> None:
        with self.engine.connect() as connection:
            connection.execute(text("SELECT 1"))

    def close(self) -> None:
        self.engine.dispose()
        self._writer.dispose()


def lock(session: Session, name: str) -> None:
    """Wait until no other transaction holds this name. On SQLite, a writer is alone already."""
    connection = session.connection()
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": crc32(name.encode())})


def run_migrations(service: ServiceName, metadata: MetaData, *, telltale: str) -> None:
    """The whole of a service's `migrations/env.py`. `telltale` names a table that only this service has."""
    connection = context.config.attributes["connection"]
    if connection.dialect.name == "postgresql":
        postgres.gather_tables(connection, service, metadata, telltale)
        postgres.check_encoding(connection, service)
    context.configure(connection=connection, target_metadata=metadata, render_as_batch=True)
    context.run_migrations()


def _sqlite_engine(settings: Settings, service: ServiceName, *, writes: bool) -> Engine:
    """Writers take turns at one connection. A write through any other would empty its cache."""
    engine = create_engine(
        URL.create("sqlite", database=str(settings.made_data_dir() / f"{service}.sqlite3")),
        # The driver's own BEGIN leaves out DDL, so a killed migration would be half applied.
        connect_args={"timeout": _SQLITE_BUSY_TIMEOUT_S, "isolation_level": None},
        pool_size=1 if writes else 10,
        max_overflow=-1,
    )

    @event.listens_for(engine, "connect")
    def _make_durable(connection: sqlite3.Connection, _: Any) -> None:
        _switch_to_wal(connection)
        connection.execute("PRAGMA synchronous=FULL")
        connection.execute("PRAGMA foreign_keys=ON")
        if writes:
            connection.execute(f"PRAGMA wal_autocheckpoint={_SQLITE_WAL_PAGES}")
            connection.execute(f"PRAGMA cache_size=-{_SQLITE_WRITER_CACHE_KB}")

    @event.listens_for(engine, "begin")
    def _begin(connection: Connection) -> None:
        # A reader that turns into a writer can't wait for the lock, so writers take it first.
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """The switch ignores the busy time-out, so two processes that open a new file at once can collide."""
    deadline = time.monotonic() + _SQLITE_BUSY_TIMEOUT_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
