"""A huey queue and its threads, for one kind of job."""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any, Generic
from uuid import UUID

import psycopg
from huey import Huey, SqliteHuey
from huey.storage import PostgresStorage

from fluxledger_kit import postgres
from fluxledger_kit.database import lock
from fluxledger_kit.logs import request_id
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.leases import J, Lease, LeaseLostError, due_jobs, take_lease
from fluxledger_reporting.tables import now

_log = logging.getLogger(__name__)

_SCHEMA = "jobs"
_BATCH = 100
_LONGEST_POLL_S = 0.5


class Queue(Generic[J]):
    """What huey holds is only a copy of the rows that are due, so it may be lost, and needs no backup."""

    def __init__(
        self, context: Context, table: type[J], work: Callable[[Context, Lease[J]], None], *, threads: int
    ) -> None:
        self._context = context
        self._table = table
        self._work = work
        self._lease_length = timedelta(seconds=context.settings.job_lease_s)
        self._held: dict[UUID | None, Lease[J]] = {}
        self._huey = _open_huey(context, str(table.__tablename__))
        self._task = self._huey.task(name="run")(lambda job_id: self._run(job_id))
        self._consumer = self._huey.create_consumer(
            workers=threads, periodic=False, max_delay=_LONGEST_POLL_S, scheduler_interval=60
        )

    def start(self) -> None:
        self._consumer.start()

    def stop(self) -> None:
        """Hand back the jobs in progress, so that another worker need not wait for their leases to end."""
        self._consumer.stop()
        for lease in list(self._held.values()):
            with suppress(LeaseLostError), lease.settle() as (_, row):
                row.due_at = now()

    def feed(self) -> None:
        """Queue the rows that are due. One that is queued twice is still leased once."""
        due = due_jobs(self._context.database, self._table, _BATCH)
        if due and self._huey.pending_count() == 0:
            for job_id in due:
                self._task(job_id)

    def extend_leases(self) -> None:
        for lease in list(self._held.values()):
            with suppress(LeaseLostError):
                lease.extend(self._lease_length)

    def _run(self, job_id: UUID) -> None:
        lease = take_lease(self._context.database, self._table, job_id, self._lease_length)
        if lease is None:
            return
        request_id.set(job_id.hex)
        self._held[lease.job.lease] = lease
        try:
            self._work(self._context, lease)
        except LeaseLostError:
            _log.info("the outcome of job %s was dropped: it has been handed on", job_id)
        finally:
            # After any other error huey logs it, the lease runs out and the job is begun again.
            del self._held[lease.job.lease]


def _open_huey(context: Context, name: str) -> Huey:
    database = context.database
    if database.is_sqlite:
        path = context.settings.made_data_dir() / "jobs.sqlite3"
        return SqliteHuey(name, filename=str(path), results=False, fsync=False, timeout=60)

    _, arguments = database.engine.dialect.create_connect_args(database.engine.url)

    def connect() -> psycopg.Connection[Any]:
        return psycopg.connect(**{**arguments, **postgres.CONNECTION_OPTIONS})

    # Making what isn't there is not safe from two workers that start together.
    with postgres.explaining_refusals(), database.write() as session:
        lock(session, "jobs")
        postgres.make_schema(session.connection(), _SCHEMA)
        huey = Huey(
            name,
            storage_class=_PostgresStorage,
            connection=connect,
            results=False,
            blocking=False,
            create_tables=False,
        )
        for statement in (postgres.transaction_settings(_SCHEMA), *huey.storage.ddl):
            session.connection().exec_driver_sql(statement)
    return huey


class _PostgresStorage(PostgresStorage):  # type: ignore[misc]
    """huey names no schema, so each of its statements gets a transaction that does."""

    begin_sql = f"BEGIN; {postgres.transaction_settings(_SCHEMA)}"

    def db(self, commit: bool = False, close: bool = False) -> Any:
        return super().db(commit=True, close=close)
