from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from fluxledger_reporting.jobs.leases import LeaseLostError, due_jobs, take_lease
from fluxledger_reporting.tables import WatchRow, metadata

LONG, OVER = timedelta(hours=1), timedelta(0)


@pytest.fixture
def database(tmp_path, each_database_url):
    with closing(
        Database(Settings(data_dir=tmp_path, database_url=each_database_url), "reporting")
    ) as opened:
        opened.migrate()
        yield opened


@pytest.fixture
def job_id(database):
    with database.write() as session:
        session.add(job := WatchRow(project_id="site"))
    return job.id


def test_the_migrations_give_the_tables_that_the_code_declares(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_of_many_workers_one_gets_the_lease(database, job_id):
    with ThreadPoolExecutor(8) as pool:
        leases = list(pool.map(lambda _: take_lease(database, WatchRow, job_id, LONG), range(8)))

    assert sum(lease is not None for lease in leases) == 1
    assert due_jobs(database, WatchRow, 10) == []


def test_a_worker_that_was_taken_for_dead_cannot_record_its_outcome(database, job_id):
    stalled = take_lease(database, WatchRow, job_id, OVER)
    successor = take_lease(database, WatchRow, job_id, OVER)
    successor.extend(LONG)

    assert successor.job.interruptions == 1
    assert take_lease(database, WatchRow, job_id, LONG) is None
    with pytest.raises(LeaseLostError), stalled.settle():
        pass
    with successor.settle():
        pass
    assert take_lease(database, WatchRow, job_id, LONG) is None
