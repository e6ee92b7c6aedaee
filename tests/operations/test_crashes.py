"""Nothing that was confirmed is lost, whatever fails underneath."""

import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import pytest
from sqlalchemy import inspect

from fluxledger_client import ApiError
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from tests.operations.work import PROJECT_ID, READINGS, small_dossier, vents
from tests.support.installation import Services
from tests.support.postgres import Postgres
from tests.support.processes import environment, wait_until


def stored_ids(capture):
    assert capture.check_ledger(PROJECT_ID).intact
    return [str(reading.id) for reading in capture.readings(PROJECT_ID)]


def ids_of(*batches):
    return [reading["id"] for batch in batches for reading in batch]


def test_kill_9_during_ingest_loses_no_confirmed_batch_and_splits_none(tmp_path, each_database_url):
    with Services(tmp_path, ["capture"], database_url=each_database_url) as running:
        capture, http = running.client("capture").capture, running.http("capture", running.admin_token)
        capture.put_project(small_dossier().project)
        confirmed = []

        def send_until_cut_off():
            for batch in (vents(200) for _ in range(2_000)):
                try:
                    http.post(READINGS, json={"readings": batch}).raise_for_status()
                except httpx.TransportError:
                    return batch
                confirmed.append(batch)
            pytest.fail("the server was never killed")

        with ThreadPoolExecutor() as pool:
            senders = [pool.submit(send_until_cut_off) for _ in range(4)]
            wait_until(lambda: len(confirmed) >= 8, "some batches")
            running.processes["capture"].kill()
            in_doubt = [sender.result() for sender in senders]
        running.processes["capture"].start()

        assert set(ids_of(*confirmed)) <= set(stored_ids(capture))
        for batch in in_doubt:
            statuses = {receipt.status for receipt in capture.send_readings(PROJECT_ID, batch)}
            assert statuses in ({"stored"}, {"duplicate"})
        assert sorted(stored_ids(capture)) == sorted(ids_of(*confirmed, *in_doubt))


_DIE_AT_THE_THIRD_TABLE = """
import os, signal, sys
from sqlalchemy import Engine, event
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings

database, made = Database(Settings(), sys.argv[1]), []

@event.listens_for(Engine, "after_cursor_execute")
def die(connection, cursor, statement, *rest):
    made.append("CREATE TABLE" in statement)
    if sum(made) == 3:
        os.kill(os.getpid(), signal.SIGKILL)

database.migrate()
"""


@pytest.mark.parametrize("service", ["capture", "reporting"])
def test_kill_9_during_a_migration_leaves_no_half_of_it(tmp_path, each_database_url, service):
    settings = {"data_dir": tmp_path, "database_url": each_database_url}
    killed = subprocess.run(
        [sys.executable, "-c", _DIE_AT_THE_THIRD_TABLE, service], env=environment(**settings)
    )
    assert killed.returncode == -signal.SIGKILL

    with closing(Database(Settings(**settings), service)) as database:
        assert inspect(database.engine).get_table_names(None if database.is_sqlite else service) == []
        database.migrate()
        assert database.is_migrated()


def test_a_full_disk_is_a_507_and_capture_goes_on_when_there_is_room(tmp_path):
    with Services(tmp_path, ["capture"]) as running:
        capture, http = running.client("capture").capture, running.http("capture", running.admin_token)
        capture.put_project(small_dossier().project)
        # The kernel refuses the process's writes past this size. Unlike a small disk, that takes no root.
        pid = running.processes["capture"].popen.pid
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (1_000_000, resource.RLIM_INFINITY))
        confirmed = []
        for batch in (vents(200) for _ in range(200)):
            response = http.post(READINGS, json={"readings": batch})
            if not response.is_success:
                break
            confirmed.append(batch)

        assert (response.status_code, "disk is full" in response.json()["detail"]) == (507, True)
        assert confirmed
        assert stored_ids(capture) == ids_of(*confirmed)
        with pytest.raises(ApiError, match="disk is full"):
            capture.put_certificate(PROJECT_ID, b"%PDF-1.7\n" + bytes(2_000_000))

        resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
        assert {receipt.status for receipt in capture.send_readings(PROJECT_ID, batch)} == {"stored"}
        assert stored_ids(capture) == ids_of(*confirmed, batch)


def test_while_the_database_is_gone_callers_get_503_and_afterwards_all_is_there(tmp_path):
    with (
        Postgres() as server,
        Services(tmp_path, ["capture"], database_url=server.new_database_url()) as running,
    ):
        capture, http = running.client("capture").capture, running.http("capture", running.admin_token)
        capture.put_project(small_dossier().project)
        before, during = vents(50), vents(50)
        capture.send_readings(PROJECT_ID, before)

        server.stop()
        refused = http.post(READINGS, json={"readings": during})
        assert (refused.status_code, refused.json()["detail"]) == (
            503,
            "the database is not answering; try again",
        )
        assert http.get("/capture/readyz").status_code == 503

        server.start()
        assert http.post(READINGS, json={"readings": during}).is_success
        assert stored_ids(capture) == ids_of(before, during)
