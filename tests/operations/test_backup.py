"""`backup`, `restore` and `move`. What an admin does after a restore is in `test_restore.py`."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from types import SimpleNamespace

import pytest

from fluxledger_cli.failures import explain_failure
from fluxledger_client import ApiError
from tests.cli.running import run
from tests.operations.released import BACKUP, FACTS, PDF
from tests.operations.work import PROJECT_ID, photo, vents
from tests.support.installation import Services
from tests.support.processes import fluxledger

PHOTO = sha256(photo()).hexdigest()


def failure_of(*arguments):
    """The exit status and the message, without the seconds that a process takes to start."""
    try:
        run(*arguments)
    except Exception as error:
        message, status = explain_failure(error)
        return status, message
    pytest.fail("the command did not fail")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """With a photo and an issued report, backed up while a phone was syncing, then stopped."""
    folder = tmp_path_factory.mktemp("original")
    shutil.copytree(BACKUP, folder / "data")
    with Services(folder, ["capture"]) as running:
        capture = running.client("capture").capture
        capture.send_readings(PROJECT_ID, vents(1, photos=[capture.put_photo(PROJECT_ID, photo()).sha256]))
        confirmed = capture.summary(PROJECT_ID).ledger.position
        done = Event()

        def sync():
            while not done.wait(0.02):
                capture.send_readings(PROJECT_ID, vents(3))

        with ThreadPoolExecutor() as pool:
            syncing = pool.submit(sync)
            try:
                run("backup", folder / "backup", "--data", running.data_dir)
            finally:
                done.set()
            syncing.result()
        return SimpleNamespace(
            data_dir=running.data_dir,
            backup=folder / "backup",
            files=len(list((running.data_dir / "files").glob("*/*/*"))),
            confirmed=confirmed,
            hashes=[entry.hash for entry in capture.ledger(PROJECT_ID)],
        )


def hashes_if_whole(copy, token):
    capture, reporting = copy.client("capture", token).capture, copy.client("reporting", token).reporting
    assert capture.check_ledger(PROJECT_ID).intact
    assert capture.photo(PROJECT_ID, PHOTO) == photo()
    (report,) = reporting.reports(PROJECT_ID)
    assert (report.life, reporting.pdf(report.id)) == ("issued", PDF)
    hashes = [entry.hash for entry in capture.ledger(PROJECT_ID)]
    assert capture.send_readings(PROJECT_ID, vents(1))[0].status == "stored"
    # This writes to the tables whose keys the database draws.
    assert capture.enrol(capture.create_enrolment(PROJECT_ID, "Technician 1").code).token
    return hashes


def test_a_backup_made_while_serving_restores_the_chain_photos_and_reports(original, tmp_path):
    run("restore", original.backup, "--data", tmp_path / "data")
    with Services(tmp_path, ["capture", "reporting"]) as copy:
        hashes = hashes_if_whole(copy, copy.admin_token)
        assert len(hashes) >= original.confirmed
        assert hashes == original.hashes[: len(hashes)]

        # Each kind of stored file is mended by sending it again.
        capture, reporting = copy.client("capture").capture, copy.client("reporting").reporting
        (report,) = reporting.reports(PROJECT_ID)
        imported = next(
            each for each in (BACKUP / "files" / "capture").glob("*/*") if b"kwh" in each.read_bytes()
        )
        for digest in (PHOTO, imported.name, report.pdf_sha256):
            next(copy.data_dir.rglob(digest)).write_bytes(b"rot")
        http, path = copy.http("reporting", copy.admin_token), f"/reporting/v1/reports/{report.id}"
        assert "send it again" in http.get(f"{path}/pdf").json()["detail"]
        assert http.put(f"{path}/documents", content=PDF + b" ").status_code == 422
        capture.put_photo(PROJECT_ID, photo())
        capture.put_certificate(PROJECT_ID, imported.read_bytes())
        reporting.mend_document(report.id, PDF)
        assert (capture.photo(PROJECT_ID, PHOTO), reporting.pdf(report.id)) == (photo(), PDF)
        assert capture.file(PROJECT_ID, imported.name) == imported.read_bytes()


def test_a_move_to_postgresql_and_s3_keeps_every_hash_and_token_and_backs_up_again(
    original, tmp_path, postgres, storage_url, monkeypatch
):
    scaled = {"database_url": postgres.new_database_url(), "storage_url": storage_url}
    moved = run(
        "move",
        "--data",
        original.data_dir,
        "--database-url",
        scaled["database_url"],
        "--storage-url",
        storage_url,
    )
    assert original.hashes[-1] in moved.stdout

    monkeypatch.setenv("FLUXLEDGER_DATABASE_URL", scaled["database_url"])
    status, message = failure_of("backup", tmp_path / "no files", "--data", tmp_path / "data")
    assert (status, message.count(" is missing"), "FLUXLEDGER_STORAGE_URL" in message) == (
        1,
        original.files,
        True,
    )
    monkeypatch.setenv("FLUXLEDGER_STORAGE_URL", storage_url)
    backed_up = run("backup", tmp_path / "backup", "--data", tmp_path / "data")
    assert backed_up.stdout.splitlines() == moved.stdout.splitlines()[:2]

    with Services(tmp_path, ["capture", "reporting"], **scaled) as copy:
        assert hashes_if_whole(copy, FACTS["token"]) == original.hashes
        reporting = copy.client("reporting").reporting
        assert reporting.restores() == []
        with pytest.raises(ApiError, match="never restored"):
            reporting.declare_later_reports([])

    # The bucket outlived the database, so the backup without files is enough.
    monkeypatch.setenv("FLUXLEDGER_DATABASE_URL", postgres.new_database_url())
    assert original.hashes[-1] in run("restore", tmp_path / "no files", "--data", tmp_path / "data").stdout


def test_nothing_is_ever_overwritten(original):
    status, message = failure_of("restore", original.backup, "--data", original.data_dir)
    assert (status, "is not empty" in message) == (2, True)
    status, message = failure_of("backup", original.backup, "--data", original.data_dir)
    assert (status, "is there already" in message) == (2, True)


def test_a_backup_copies_all_it_can_and_names_each_file_that_it_lacks(tmp_path):
    data, backup = shutil.copytree(BACKUP, tmp_path / "data"), tmp_path / "backup"
    damaged, missing = next(data.rglob("966ba070*")), next(data.rglob(sha256(PDF).hexdigest()))
    damaged.write_bytes(b"rot")
    missing.unlink()

    done = fluxledger("backup", backup, "--data", data, check=False)

    assert (done.returncode, "and 10 files" in done.stdout) == (1, True)
    assert f"{PROJECT_ID}: photo {damaged.name} is damaged" in done.stderr
    assert f"{PROJECT_ID}: file {missing.name} (the PDF of report" in done.stderr
    # An earlier release's folder is read, and left as it was.
    assert (data / "capture.sqlite3").read_bytes() == (BACKUP / "capture.sqlite3").read_bytes()
    status, message = failure_of("restore", backup, "--data", tmp_path / "restored")
    assert (status, "lacks 2 of the files" in message, "All else was copied" in message) == (1, True, True)


class _WrongKey(BaseHTTPRequestHandler):
    def do_GET(self):
        body = b"<Error><Code>InvalidAccessKeyId</Code></Error>"
        self.send_response_only(403)
        self.send_header("content-length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


def test_with_a_wrong_storage_key_the_rows_are_still_backed_up(original, tmp_path, storage_url, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), _WrongKey) as storage:
        Thread(target=storage.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{storage.server_port}")
        monkeypatch.setenv("FLUXLEDGER_STORAGE_URL", storage_url)
        status, message = failure_of("backup", tmp_path / "backup", "--data", original.data_dir)
        storage.shutdown()
    assert (status, message.startswith("the file storage"), message.count("could not be read")) == (
        1,
        True,
        original.files,
    )
    assert (tmp_path / "backup" / "backup.json").exists()


def test_a_damaged_backup_is_refused_and_leaves_the_destination_empty(original, tmp_path):
    damaged, data = shutil.copytree(original.backup, tmp_path / "damaged"), tmp_path / "data"
    file = next(damaged.rglob(PHOTO))
    file.write_bytes(b"rot")
    assert "is damaged" in failure_of("restore", damaged, "--data", data)[1]
    file.unlink()
    assert "should hold" in failure_of("restore", damaged, "--data", data)[1]
    status, message = failure_of("restore", damaged, "--data", tmp_path / "anyway", "--allow-damaged")
    assert (status, f"photo {PHOTO} is missing\nAll else was copied" in message) == (1, True)
    (damaged / "capture.sqlite3").write_bytes(b"rot" * 1_000)
    assert "can't be opened" in failure_of("restore", damaged, "--data", data)[1]
    assert PROJECT_ID in run("restore", original.backup, "--data", data).stdout


def test_a_mistyped_data_folder_is_not_backed_up_as_empty(tmp_path):
    status, message = failure_of("backup", tmp_path / "backup", "--data", tmp_path / "typo")
    assert (status, "holds no Fluxledger data" in message) == (2, True)
    assert list(tmp_path.iterdir()) == []
