"""Ingest over HTTP in batches of 500: beside bare `sqlite3`, and with a million readings already stored."""

import json
import random
import sqlite3
import time
from contextlib import closing
from datetime import datetime, timedelta
from itertools import count
from uuid import UUID

from tests.benchmarks.ratio import Ratio
from tests.capture.making import landfill
from tests.support.installation import Services

BATCH = 500
STORED_BEFORE = 1_000_000
TURNS = 10
BATCHES_A_TURN = 20
WELLS = 160
PATH = "/capture/v1/projects/ingest"


def measure(folder):
    with (
        _capture(folder / "empty") as empty,
        _capture(folder / "full") as full,
        closing(_bare_database(folder / "bare.sqlite3")) as bare,
    ):
        to_empty, to_full = sender(empty), sender(full)
        bodies = batches()
        for _ in range(STORED_BEFORE // BATCH):
            to_full(next(bodies))
        to_empty(next(bodies))
        bare_rate, empty_rate, full_rate = _rates(bodies, lambda body: _insert(bare, body), to_empty, to_full)
    return [
        Ratio("ingest over HTTP, beside bare sqlite3", empty_rate, bare_rate, "readings/s", at_least=0.5),
        Ratio("ingest with 1,000,000 stored, beside none", full_rate, empty_rate, "readings/s", at_least=0.7),
    ]


def batches():
    """Request bodies without end. The ids are random, which is the worst case for an index."""
    draw = random.Random(1)
    for first in count(step=BATCH):
        yield json.dumps({"readings": [_reading(draw, n) for n in range(first, first + BATCH)]}).encode()


def _reading(draw, number):
    return {
        "id": str(UUID(int=draw.getrandbits(128), version=4)),
        "kind": "vent",
        "well": f"A{number // 6 % WELLS + 1:03}",
        "taken_at": (datetime(2024, 1, 1) + timedelta(seconds=30 * number)).isoformat(),
        "velocity_m_s": round(draw.uniform(0.1, 0.6), 2),
        "ch4_pct": round(draw.uniform(1, 4), 1),
        "gas_temp_c": round(draw.uniform(35, 45), 1),
        "pressure_hpa": round(draw.uniform(1000, 1012), 1),
        "rh_pct": draw.randrange(60, 100),
        "flow_instrument": "ANEMO-1",
        "gas_instrument": "GAS-1",
    }


def _rates(bodies, *sinks):
    """The sinks take turns at the same bodies. Totals, not medians, so that every checkpoint is paid for."""
    seconds = [0.0] * len(sinks)
    for _ in range(TURNS):
        turn = [next(bodies) for _ in range(BATCHES_A_TURN)]
        for place, sink in enumerate(sinks):
            began = time.perf_counter()
            for body in turn:
                sink(body)
            seconds[place] += time.perf_counter() - began
    return [TURNS * BATCHES_A_TURN * BATCH / taken for taken in seconds]


def _capture(folder):
    folder.mkdir()
    return Services(folder, ["capture"])


def sender(services):
    services.http("capture", services.admin_token).put(
        PATH, json=landfill("ingest", WELLS)
    ).raise_for_status()
    http = services.http("capture", services.token("technician", "ingest"))

    def send(body):
        answer = http.post(f"{PATH}/readings", content=body, headers={"content-type": "application/json"})
        assert answer.content.count(b'"stored"') == BATCH, answer.text[:500]

    return send


def _bare_database(path):
    connection = sqlite3.connect(path)
    connection.execute("PRAGMA journal_mode=WAL")
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("CREATE TABLE readings (id TEXT PRIMARY KEY, body TEXT NOT NULL)")
    return connection


def _insert(connection, body):
    """The least that stores the same body: split it into readings, and keep each one's JSON under its id."""
    rows = [(reading["id"], json.dumps(reading)) for reading in json.loads(body)["readings"]]
    with connection:
        connection.executemany("INSERT INTO readings VALUES (?, ?)", rows)
