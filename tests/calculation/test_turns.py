"""The calculation service under load: one project can't take every slot, and abandoned work stops."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from threading import Event, Semaphore, Thread

import httpx
import pytest
import uvicorn

from fluxledger_calculation import engine
from fluxledger_calculation.accounting.abandoning import AbandonedError
from fluxledger_calculation.api import examples, turns
from fluxledger_calculation.app import create_app
from tests.support.processes import free_port, wait_until

SECRET = "a simulated secret of over thirty-two characters"
HEADERS = {"authorization": f"Bearer {SECRET}", "content-type": "application/json"}
PATH = "/calculation/v1/advice?project="


@pytest.fixture
def port(monkeypatch, tmp_path):
    """In this process, so that a test can hold a calculation for as long as it likes."""
    monkeypatch.setenv("FLUXLEDGER_SERVICE_SECRET", SECRET)
    monkeypatch.setenv("FLUXLEDGER_DATA_DIR", str(tmp_path))
    server = uvicorn.Server(uvicorn.Config(create_app(), port=free_port(), log_config=None))
    (thread := Thread(target=server.run)).start()
    wait_until(lambda: server.started, "the service")
    yield server.config.port
    server.should_exit = True
    thread.join()


def ask(port, project, path=PATH):
    url = f"http://127.0.0.1:{port}{path}{project}"
    return httpx.post(url, json=examples.DOSSIER, headers=HEADERS, timeout=120, trust_env=False)


def test_a_project_with_many_questions_leaves_a_slot_for_the_others(port, monkeypatch):
    advise, let_go, begun = engine.advise, Event(), []
    monkeypatch.setattr(
        engine, "advise", lambda *given: (begun.append(1), let_go.wait(120), advise(*given))[2]
    )
    monkeypatch.setattr(turns, "MAX_WAITING_A_PROJECT", 2)
    with ThreadPoolExecutor(3) as pool:
        try:
            held = [pool.submit(ask, port, "busy") for _ in range(3)]
            wait_until(lambda: begun and turns._lines["busy"].length == 3, "the questions to arrive")

            assert ask(port, "other", "/calculation/v1/calculations?project=").status_code == 200
            assert ask(port, "busy").status_code == 429
            assert len(begun) == 1
        finally:
            let_go.set()
        assert [each.result().status_code for each in held] == [200] * 3


def test_work_stops_when_its_caller_hangs_up(port, monkeypatch):
    advise, begun, stopped, test_is_over = engine.advise, Semaphore(0), Event(), Event()

    def without_end(*given):
        begun.release()
        try:
            while not test_is_over.is_set():
                advise(*given)
        except AbandonedError:
            stopped.set()
            raise

    monkeypatch.setattr(engine, "advise", without_end)
    body = json.dumps(examples.DOSSIER)
    headers = HEADERS | {"host": "127.0.0.1", "content-length": len(body)}
    head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    try:
        with socket.create_connection(("127.0.0.1", port)) as caller:
            caller.sendall(f"POST {PATH}p HTTP/1.1\r\n{head}\r\n{body}".encode())
            assert begun.acquire(timeout=120)
            assert not stopped.is_set()
        assert stopped.wait(120)
    finally:
        test_is_over.set()
