"""A real PostgreSQL server of the tests' own, in a temporary folder."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest

from tests.support.processes import free_port

#: For a long test on each database, whose PostgreSQL side a shorter test covers too.
SLOW_ON_POSTGRES = ["sqlite", pytest.param("postgres", marks=pytest.mark.slow)]

# PostgreSQL refuses to run as root.
_USER = "postgres" if os.geteuid() == 0 else None


def _program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = debian[-1] if debian else shutil.which(name)
    assert found, "PostgreSQL is missing: sudo apt-get install postgresql"
    return found


class Postgres:
    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="fluxledger-postgres-"))
        if _USER:
            shutil.chown(self._folder, _USER)
        self._port = free_port()
        self._run(
            "initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"
        )
        self.start()
        return self

    def start(self):
        options = f"-p {self._port} -h 127.0.0.1 -k {self._folder} -c max_connections=200"
        self._run("pg_ctl", "start", "--wait", "--log", self._folder / "log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--mode=immediate", check=False)

    def new_database_url(self):
        name = f"test_{uuid4().hex}"
        server = f"postgresql://postgres@127.0.0.1:{self._port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def _run(self, name, *arguments, check=True):
        command = [_program(name), "--pgdata", self._folder / "data", *arguments]
        done = subprocess.run(command, user=_USER, cwd=self._folder, capture_output=True, text=True)
        assert not check or done.returncode == 0, done.stderr

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)
