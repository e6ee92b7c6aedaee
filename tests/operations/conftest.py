import sys
from uuid import uuid4

import httpx
import pytest

from tests.support.processes import Process, free_port


@pytest.fixture(scope="module")
def s3_url(tmp_path_factory):
    """A local S3 server."""
    url = f"http://127.0.0.1:{free_port()}"
    command = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", url.rpartition(":")[2]]
    with Process(command, tmp_path_factory.mktemp("s3") / "log", ready_url=url):
        yield url


@pytest.fixture
def storage_url(s3_url, monkeypatch):
    """An empty bucket, with the environment set for the processes that the test starts."""
    bucket = f"test-{uuid4().hex}"
    httpx.put(f"{s3_url}/{bucket}", trust_env=False).raise_for_status()
    # With keys and a region given, the S3 client has no reason to look anywhere else.
    for name, value in {
        "AWS_ENDPOINT_URL": s3_url,
        "AWS_REGION": "us-east-1",
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
    }.items():
        monkeypatch.setenv(name, value)
    return f"s3://{bucket}/fluxledger"
