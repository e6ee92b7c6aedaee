import shutil
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from types import SimpleNamespace

import pytest

from tests.operations.work import (
    PROJECT_ID,
    REPORTS,
    ask_to_issue,
    finished_pdf,
    load_small_project,
    photo,
    vents,
)
from tests.support.installation import Installation, Services
from tests.support.processes import fluxledger


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """With a photo and an issued report, backed up while a phone was syncing, then stopped."""
    folder = tmp_path_factory.mktemp("original")
    with Installation(folder) as running:
        client, http = running.client(), running.http(running.admin_token)
        load_small_project(client)
        digest = client.capture.put_photo(PROJECT_ID, photo()).sha256
        client.capture.send_readings(PROJECT_ID, vents(1, photos=[digest]))
        report_id = ask_to_issue(http)
        pdf = finished_pdf(http, report_id)
        confirmed = client.capture.summary(PROJECT_ID).ledger.position
        done = Event()

        def sync():
            while not done.wait(0.02):
                client.capture.send_readings(PROJECT_ID, vents(3))

        with ThreadPoolExecutor() as pool:
            syncing = pool.submit(sync)
            try:
                fluxledger("backup", folder / "backup", "--data", running.data_dir)
            finally:
                done.set()
            syncing.result()
        return SimpleNamespace(
            data_dir=running.data_dir,
            backup=folder / "backup",
            token=running.admin_token,
            photo_digest=digest,
            report_id=report_id,
            pdf=pdf,
            confirmed=confirmed,
            hashes=[entry.hash for entry in client.capture.ledger(PROJECT_ID)],
        )


def hashes_if_whole(folder, original, **settings):
    with Services(folder, ["capture", "reporting"], **settings) as copy:
        capture = copy.client("capture", original.token).capture
        reporting = copy.http("reporting", original.token)
        assert capture.check_ledger(PROJECT_ID).intact
        assert capture.photo(PROJECT_ID, original.photo_digest) == photo()
        assert finished_pdf(reporting, original.report_id) == original.pdf
        assert [report["life"] for report in reporting.get(REPORTS).json()["items"]] == ["issued"]
        hashes = [entry.hash for entry in capture.ledger(PROJECT_ID)]
        assert capture.send_readings(PROJECT_ID, vents(1))[0].status == "stored"
        # This writes to the tables whose keys the database draws.
        assert capture.enrol(
            capture.create_enrolment(PROJECT_ID, "Technician 1").link.partition("=")[2]
        ).token
        return hashes


@pytest.mark.slow
def test_a_backup_made_while_serving_restores_the_chain_photos_and_reports(original, tmp_path):
    fluxledger("restore", original.backup, "--data", tmp_path / "data")
    hashes = hashes_if_whole(tmp_path, original)
    assert len(hashes) >= original.confirmed
    assert hashes == original.hashes[: len(hashes)]


@pytest.mark.slow
def test_a_move_to_postgresql_and_s3_keeps_every_hash_and_backs_up_again(
    original, tmp_path, postgres, storage_url
):
    scaled = {"database_url": postgres.new_database_url(), "storage_url": storage_url}
    moved = fluxledger(
        "move",
        "--data",
        original.data_dir,
        "--database-url",
        scaled["database_url"],
        "--storage-url",
        storage_url,
    )
    assert original.hashes[-1] in moved.stdout
    backed_up = fluxledger("backup", tmp_path / "backup", "--data", tmp_path / "data", **scaled)
    assert backed_up.stdout.splitlines() == moved.stdout.splitlines()[:2]
    assert hashes_if_whole(tmp_path, original, **scaled) == original.hashes


@pytest.mark.slow
def test_nothing_is_ever_overwritten(original):
    restored = fluxledger("restore", original.backup, "--data", original.data_dir, check=False)
    assert (restored.returncode, "is not empty" in restored.stderr) == (2, True)
    backed_up = fluxledger("backup", original.backup, "--data", original.data_dir, check=False)
    assert (backed_up.returncode, "is there already" in backed_up.stderr) == (2, True)


@pytest.mark.slow
def test_a_damaged_backup_is_refused_and_leaves_the_destination_empty(original, tmp_path):
    damaged = shutil.copytree(original.backup, tmp_path / "damaged")
    file = next(damaged.rglob(original.photo_digest))
    file.write_bytes(b"rot")
    assert "is damaged" in fluxledger("restore", damaged, "--data", tmp_path / "data", check=False).stderr
    file.unlink()
    assert "should hold" in fluxledger("restore", damaged, "--data", tmp_path / "data", check=False).stderr
    assert PROJECT_ID in fluxledger("restore", original.backup, "--data", tmp_path / "data").stdout


def test_a_mistyped_data_folder_is_not_backed_up_as_empty(tmp_path):
    done = fluxledger("backup", tmp_path / "backup", "--data", tmp_path / "typo", check=False)
    assert (done.returncode, "holds no Fluxledger data" in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []
