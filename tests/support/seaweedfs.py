"""A real S3 server that checks its keys."""

import json
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.processes import Process, free_port

#: Each key's secret is "test".
_KEYS = {"test": ["Admin", "Read", "Write", "List"], "reader": ["Read", "List"]}


@contextmanager
def seaweedfs(folder):
    """Gives its URL."""
    program = shutil.which("weed", path=Path(sys.executable).parent) or shutil.which("weed")
    if not program:
        pytest.skip("SeaweedFS is missing: see scripts/setup")
    identities = [
        {"name": key, "credentials": [{"accessKey": key, "secretKey": "test"}], "actions": actions}
        for key, actions in _KEYS.items()
    ]
    (folder / "keys.json").write_text(json.dumps({"identities": identities}))
    options = {
        f"{part}.{port}": free_port()
        for part in ("master", "volume", "filer", "s3")
        for port in ("port", "port.grpc")
    } | {
        "dir": folder,
        "ip": "127.0.0.1",
        "master.telemetry": "false",
        "master.volumeSizeLimitMB": 16,
        "volume.max": 100,
        "filer.localSocket": folder / "filer.sock",
        "s3": "true",
        "s3.config": folder / "keys.json",
        "s3.localSocket": folder / "s3.sock",
        "s3.port.iceberg": 0,
    }
    url = f"http://127.0.0.1:{options['s3.port']}"
    command = [program, "server", *(f"-{name}={value}" for name, value in options.items())]
    with Process(command, folder / "log", ready_url=f"{url}/healthz"):
        yield url
