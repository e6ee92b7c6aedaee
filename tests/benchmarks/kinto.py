"""Ingest on PostgreSQL, beside Kinto storing the same batches on the same server.

`KINTO` names its command, from an environment of its own: pip install kinto psycopg2-binary zope.sqlalchemy
"""

import json
import os
import subprocess
from contextlib import contextmanager
from itertools import islice

import httpx

from tests.benchmarks.ingest import BATCH, batches, sender
from tests.benchmarks.ratio import Ratio, median_seconds
from tests.support.installation import Services
from tests.support.postgres import Postgres
from tests.support.processes import Process, free_port

_ROUNDS = 7
_RECORDS = "/buckets/site/collections/readings/records"
#: As quick as Kinto gets: no password hashing, no validation, no history and no log of requests.
_SETTINGS = f"""
[server:main]
use = egg:waitress#main
host = 127.0.0.1
port = %(http_port)s

[app:main]
use = egg:kinto
multiauth.policies = basicauth
kinto.userid_hmac_secret = benchmark
kinto.batch_max_requests = {BATCH}
kinto.storage_backend = kinto.core.storage.postgresql
kinto.storage_url = {{url}}
kinto.permission_backend = kinto.core.permission.postgresql
kinto.permission_url = {{url}}
"""


def measure(folder):
    with (
        Postgres() as postgres,
        Services(folder, ["capture"], database_url=postgres.new_database_url()) as ours,
        _kinto(folder, postgres.new_database_url()) as to_kinto,
    ):
        to_ours = sender(ours)
        bodies = list(islice(batches(), _ROUNDS))
        for_ours, for_kinto = iter(bodies), iter([_as_kinto_batch(body) for body in bodies])
        ours_s, kinto_s = median_seconds(
            lambda: to_ours(next(for_ours)), lambda: to_kinto(next(for_kinto)), rounds=_ROUNDS
        )
    name = "ingest on PostgreSQL, beside Kinto"
    return [Ratio(name, BATCH / ours_s, BATCH / kinto_s, "readings/s", at_least=50)]


@contextmanager
def _kinto(folder, database_url):
    settings = folder / "kinto.ini"
    settings.write_text(_SETTINGS.format(url=database_url.replace("postgresql:", "postgresql+psycopg2:")))
    program, port = os.environ["KINTO"], free_port()
    subprocess.run([program, "migrate", "--ini", settings, "--quiet"], check=True)
    url = f"http://127.0.0.1:{port}/v1"
    command = [program, "start", "--ini", settings, "--port", port, "--quiet"]
    with (
        Process(command, folder / "kinto.log", ready_url=f"{url}/"),
        httpx.Client(base_url=url, auth=("phone", "benchmark"), timeout=300, trust_env=False) as http,
    ):
        for path in ("/buckets/site", "/buckets/site/collections/readings"):
            http.put(path).raise_for_status()

        def send(batch):
            answers = http.post("/batch", json=batch).json()["responses"]
            assert [answer["status"] for answer in answers] == [201] * BATCH, answers[0]

        yield send


def _as_kinto_batch(body):
    readings = json.loads(body)["readings"]
    return {
        "defaults": {"method": "PUT"},
        "requests": [{"path": f"{_RECORDS}/{each['id']}", "body": {"data": each}} for each in readings],
    }
