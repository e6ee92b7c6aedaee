"""File storage that is set up wrongly, or fails. Every test gives keys and an endpoint on loopback."""

import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from hashlib import sha256
from uuid import uuid4

import boto3
import httpx
import pytest

from fluxledger_kit.blobs import StorageUnavailableError, open_blobs
from fluxledger_kit.settings import Settings
from fluxledger_schemas.problems import BadInputError
from tests.operations.work import PROJECT_ID, load_small_project, photo, vents
from tests.support.installation import SERVICES, Services
from tests.support.processes import fluxledger, free_port, wait_until
from tests.support.seaweedfs import seaweedfs

KEYS = {"AWS_REGION": "us-east-1", "AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test"}


@pytest.fixture(scope="module")
def seaweedfs_url(tmp_path_factory):
    with seaweedfs(tmp_path_factory.mktemp("seaweedfs")) as url:
        yield url


@pytest.fixture
def aim_at(monkeypatch):
    def aim(endpoint, **changes):
        """Gives the `storage_url` of a bucket that has yet to be made."""
        monkeypatch.delenv("AWS_ALLOW_HTTP", raising=False)
        for name, value in (KEYS | {"AWS_ENDPOINT_URL": endpoint} | changes).items():
            monkeypatch.setenv(name, value)
        return f"s3://test-{uuid4().hex}/fluxledger"

    return aim


def make_bucket(endpoint, storage_url):
    keys = {"aws_access_key_id": "test", "aws_secret_access_key": "test", "region_name": "us-east-1"}
    boto3.client("s3", endpoint_url=endpoint, **keys).create_bucket(Bucket=httpx.URL(storage_url).host)


def blobs_at(storage_url):
    return open_blobs(Settings(storage_url=storage_url), "capture")


def assert_every_call_says(blobs, cause):
    for call in (blobs.digests, lambda: blobs.put(b"new"), lambda: blobs.get("0" * 64), blobs.check):
        with pytest.raises(StorageUnavailableError, match=cause):
            call()


@contextmanager
def knowing_no_keys(moto_url):
    def let_in(requests):
        headers = {"content-type": "text/plain"}
        url = f"{moto_url}/moto-api/reset-auth"
        httpx.post(url, content=requests, headers=headers, trust_env=False).raise_for_status()

    let_in("0")
    try:
        yield
    finally:
        let_in("inf")


@pytest.mark.parametrize("server", ["s3_url", pytest.param("seaweedfs_url", marks=pytest.mark.slow)])
def test_an_http_endpoint_needs_no_other_setting(request, aim_at, server):
    endpoint = request.getfixturevalue(server)
    storage_url = aim_at(endpoint)
    make_bucket(endpoint, storage_url)
    blobs = blobs_at(storage_url)
    large = bytes(12_000_000)

    digest = blobs.put(large)
    blobs.check()
    blobs.check()

    assert blobs.get(digest) == large
    assert list(blobs.digests()) == [digest]
    with pytest.raises(FileNotFoundError):
        blobs.get("0" * 64)


def test_a_missing_bucket_and_a_wrong_key_are_named(s3_url, aim_at):
    storage_url = aim_at(s3_url)
    assert_every_call_says(blobs_at(storage_url), "no such bucket")
    make_bucket(s3_url, storage_url)
    with knowing_no_keys(s3_url):
        assert_every_call_says(blobs_at(storage_url), "check AWS_ACCESS_KEY_ID")


@pytest.mark.slow
def test_seaweedfs_refusals_are_named_also_by_backup(seaweedfs_url, aim_at, tmp_path):
    storage_url = aim_at(seaweedfs_url, AWS_ACCESS_KEY_ID="reader")
    make_bucket(seaweedfs_url, storage_url)
    with pytest.raises(StorageUnavailableError, match="must be able to read, write and list"):
        blobs_at(storage_url).check()
    for name in ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"):
        aim_at(seaweedfs_url, **{name: "wrong"})
        assert_every_call_says(blobs_at(storage_url), f"check {name}")

    with Services(tmp_path, ["capture", "reporting"], storage_url=storage_url) as running:
        done = fluxledger(
            "backup", tmp_path / "backup", "--data", running.data_dir, check=False, storage_url=storage_url
        )
    assert done.returncode == 1
    assert "check AWS_SECRET_ACCESS_KEY" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("AWS_ENDPOINT_URL", "127.0.0.1:8333"),
        ("AWS_ENDPOINT_URL", "http://127.0.0.1:8333 "),
        ("AWS_ACCESS_KEY_ID", "test\r"),
        ("AWS_ALLOW_HTTP", "false"),
    ],
)
def test_a_setting_that_could_never_work_is_refused_at_the_start(aim_at, name, value):
    with pytest.raises(BadInputError, match=name):
        blobs_at(aim_at(f"http://127.0.0.1:{free_port()}", **{name: value}))


def test_only_one_caller_waits_for_a_store_that_has_fallen_silent(aim_at):
    with socket.socket() as store, ThreadPoolExecutor() as pool:
        store.bind(("127.0.0.1", 0))
        blobs = blobs_at(aim_at(f"http://127.0.0.1:{store.getsockname()[1]}"))
        with pytest.raises(StorageUnavailableError, match="is not answering"):
            blobs.check()
        store.listen()
        waiting = pool.submit(blobs.put, b"first")

        with store.accept()[0] as connection, connection.makefile("rb") as request:
            while request.readline().strip():
                pass
            assert request.read(5) == b"first"
            with pytest.raises(StorageUnavailableError, match="is not answering"):
                blobs.put(b"second")
            assert not waiting.done()
            connection.sendall(b'HTTP/1.1 200 OK\r\nETag: "1"\r\nContent-Length: 0\r\n\r\n')
            assert waiting.result() == sha256(b"first").hexdigest()


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "files").touch()
    with pytest.raises(StorageUnavailableError, match="can't be written: Not a directory"):
        open_blobs(Settings(data_dir=tmp_path), "capture").check()


def test_readiness_tells_of_failing_storage_while_readings_go_on(s3_url, aim_at, tmp_path):
    storage_url = aim_at(s3_url)
    with Services(tmp_path, SERVICES, storage_url=storage_url) as running:
        client, capture = running.client("capture"), running.http("capture", running.admin_token)
        reporting = running.http("reporting")
        address = f"/capture/v1/projects/{PROJECT_ID}/photos/{sha256(photo()).hexdigest()}"
        load_small_project(client)

        # A check is impatient, and moto is slow to give its first answer.
        wait_until(lambda: "no such bucket" in capture.get("/capture/readyz").text, "the cause")
        for ready in (capture.get("/capture/readyz"), reporting.get("/reporting/readyz")):
            assert (ready.status_code, ready.json()["status"]) == (200, "degraded")
        for refused in (reporting.get("/healthz"), capture.put(address, content=photo())):
            assert refused.status_code == 503
            assert "no such bucket" in refused.json()["detail"]
            assert storage_url[5:20] not in refused.text
        assert client.capture.send_readings(PROJECT_ID, vents(1))[0].status == "stored"

        make_bucket(s3_url, storage_url)
        wait_until(lambda: reporting.get("/healthz").status_code == 200, "the storage to be found again")
        assert capture.get("/capture/readyz").json() == {"status": "ok"}
        assert capture.put(address, content=photo()).is_success
