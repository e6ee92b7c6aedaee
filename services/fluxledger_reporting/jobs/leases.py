"""A worker's hold on a job's row.

huey forgets a task when it hands it out, so a killed worker would lose it. The row is therefore the truth:
a worker keeps pushing its `due_at` forward, and if it dies the row falls due again for any other. Only the
holder of the newest lease can record an outcome, so a job takes effect once however often it is begun.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Generic, TypeVar
from uuid import UUID, uuid4

from sqlmodel import Session, col, select

from fluxledger_kit.database import Database
from fluxledger_reporting.tables import Job, now

J = TypeVar("J", bound=Job)


class LeaseLostError(Exception):
    """The job is another worker's now, or is gone."""


@dataclass(frozen=True)
class Lease(Generic[J]):
    database: Database
    #: As it was when the lease was taken.
    job: J

    @contextmanager
    def settle(self) -> Iterator[tuple[Session, J]]:
        """The transaction that records the outcome and ends the lease. Set `due_at` to be run again."""
        with self._held() as (session, row):
            row.lease = row.due_at = None
            yield session, row

    def extend(self, length: timedelta) -> None:
        with self._held() as (_, row):
            row.due_at = now() + length

    @contextmanager
    def _held(self) -> Iterator[tuple[Session, J]]:
        with self.database.write() as session:
            row = session.get(type(self.job), self.job.id, with_for_update=True)
            if row is None or row.lease != self.job.lease:
                raise LeaseLostError
            yield session, row


def due_jobs(database: Database, table: type[Job], limit: int) -> list[UUID]:
    query = select(table.id).where(col(table.due_at) <= now()).order_by(col(table.due_at)).limit(limit)
    with database.read() as session:
        return list(session.exec(query))


def take_lease(database: Database, table: type[J], job_id: UUID, length: timedelta) -> Lease[J] | None:
    """None if the job is done, or another worker has it."""
    with database.write() as session:
        row = session.get(table, job_id, with_for_update=True)
        if row is None or row.due_at is None or row.due_at > now():
            return None
        if row.lease is not None:
            row.interruptions += 1
        row.lease, row.due_at = uuid4(), now() + length
    return Lease(database, row)
