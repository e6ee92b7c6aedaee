"""Too large, too deep or too often, through the gateway, with every service's memory capped."""

import resource
import socket
from pathlib import Path

import httpx
import pytest
from fastapi.testclient import TestClient
from starlette.middleware.exceptions import ExceptionMiddleware
from starlette.responses import PlainTextResponse

from fluxledger_kit import guards
from fluxledger_kit.settings import Settings
from tests.operations.work import PROJECT_ID, READINGS, REPORTS, children_of, small_dossier, vents
from tests.support.installation import Installation

_HEADROOM_BYTES = 600_000_000
_JSON = {"content-type": "application/json"}
_ROUTES = [READINGS, REPORTS, "/calculation/v1/calculations", f"/capture/v1/projects/{PROJECT_ID}/exclusions"]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("limits"), requests_per_minute=100) as installation:
        installation.client().capture.put_project(small_dossier().project)
        supervisor = installation.process.popen.pid
        for pid in (supervisor, *children_of(supervisor).values()):
            data_pages = int(Path(f"/proc/{pid}/statm").read_text().split()[5])
            cap = data_pages * resource.getpagesize() + _HEADROOM_BYTES
            resource.prlimit(pid, resource.RLIMIT_DATA, (cap, cap))
        yield installation
        assert "starting it again" not in installation.process.log


@pytest.mark.parametrize("route", _ROUTES)
def test_a_body_declared_too_large_is_refused_before_it_is_sent(running, route):
    with socket.create_connection(("127.0.0.1", httpx.URL(running.url).port), timeout=60) as connection:
        connection.sendall(
            f"POST {route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {10**11}\r\n\r\n".encode()
        )
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_a_body_of_no_declared_length_is_cut_off_at_the_limit(running):
    megabytes = (b" " * 1_000_000 for _ in range(700))
    response = running.http(running.admin_token).post(READINGS, content=megabytes, headers=_JSON)
    assert (response.status_code, response.json()["detail"]) == (
        413,
        "the body is over this route's limit of 16 MB",
    )


@pytest.mark.parametrize("route", _ROUTES)
@pytest.mark.parametrize("depth", [900, 100_000])
def test_a_deeply_nested_body_is_a_422(running, route, depth):
    body = '{"readings": %s, "dossier": 1}' % ('{"a":' * depth + "1" + "}" * depth)
    assert running.http(running.admin_token).post(route, content=body, headers=_JSON).status_code == 422


@pytest.mark.parametrize(
    ("route", "body"),
    [
        (READINGS, '{"readings": [%s]}'),
        ("/calculation/v1/calculations", '{"dossier": {"readings": [%s]}}'),
        ("/calculation/v1/calculations", '{"dossier": {"amendments": [%s]}}'),
        ("/calculation/v1/estimates", '{"project": {"methodology": "AM0093", "wells": [%s]}}'),
    ],
)
def test_a_host_of_tiny_items_is_a_422_up_to_the_limit_and_then_a_413(running, route, body):
    http = running.http(running.admin_token)
    for items, status in ((499_990, 422), (500_000, 413)):
        content = body % ",".join(["{}"] * items)
        assert http.post(route, content=content, headers=_JSON).status_code == status


def test_one_caller_over_its_rate_gets_429_and_holds_up_no_other(running):
    eager = running.http(running.token("technician", PROJECT_ID))
    # Twice the limit, since a new minute may begin on the way.
    token = eager.headers["authorization"].split()[1]
    spellings = (f"{scheme} {token}" for scheme in ("Bearer", "bearer", "BEARER") for _ in range(68))
    answers = (eager.get("/capture/v1/me", headers={"authorization": each}) for each in spellings)
    refused = next(response for response in answers if not response.is_success)
    assert (refused.status_code, refused.json()["detail"]) == (429, "over the limit of 100 requests a minute")
    assert 1 <= int(refused.headers["retry-after"]) <= 60
    assert running.http(running.admin_token).post(READINGS, json={"readings": vents(1)}).is_success


@pytest.mark.parametrize("route", ["/capture/v1/me", REPORTS])
def test_bad_tokens_are_limited_by_address_and_shut_out_nobody_there(running, route):
    # As from behind a proxy. Reporting asks capture about each one from an address of its own.
    http = running.http()
    answers = (http.get(route, headers={"authorization": f"Bearer flx_{n}"}) for n in range(202))
    refused = next(response for response in answers if response.status_code != 401)
    assert (refused.status_code, "from one address" in refused.json()["detail"]) == (429, True)
    assert running.http(running.token("manager", PROJECT_ID)).get(route).status_code == 200
    assert http.post("/capture/v1/join/preview", json={"code": "made up"}).status_code == 404


def test_a_health_check_may_ask_with_head(running):
    for path in ("/healthz", "/capture/readyz", "/calculation/readyz", "/reporting/readyz"):
        answer = running.http().head(path)
        assert (answer.status_code, answer.content) == (200, b"")


def test_a_callers_count_starts_afresh_each_minute(monkeypatch):
    now_s = [0.0]
    monkeypatch.setattr(guards, "monotonic", lambda: now_s[0])
    limited = guards.LimitRate(PlainTextResponse(), Settings(requests_per_minute=2, service_secret="s" * 32))
    http = TestClient(ExceptionMiddleware(limited))

    def answer_at(second):
        now_s[0] = second
        response = http.get("/")
        return response.status_code, response.headers.get("retry-after")

    allowed = (200, None)
    answers = [answer_at(second) for second in (0, 30, 45, 59, 61, 62, 63)]
    assert answers == [allowed, allowed, (429, "15"), (429, "1"), allowed, allowed, (429, "58")]
