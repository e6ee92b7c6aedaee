"""One service down, slow or garbled: the others say so, and capture goes on taking readings."""

import json
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import httpx
import pytest

from tests.operations.work import FIRST_QUARTER, PROJECT_ID, READINGS, RESULTS, load_small_project, vents
from tests.support.installation import Services
from tests.support.processes import wait_until


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """With no calculation service."""
    with Services(
        tmp_path_factory.mktemp("neighbours"), ["capture", "reporting"], service_timeout_s=4
    ) as services:
        load_small_project(services.client("capture"))
        yield services


@contextmanager
def in_place_of_calculation(running, reply):
    """A server that sends these bytes to any request, or for None, nothing at all."""
    over = Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["content-length"]))
            self.wfile.write(reply) if reply is not None else over.wait()

    with ThreadingHTTPServer(("127.0.0.1", httpx.URL(running.urls["calculation"]).port), Handler) as server:
        Thread(target=server.serve_forever).start()
        try:
            yield
        finally:
            over.set()
            server.shutdown()


def assert_blames_calculation(response):
    assert response.status_code == 503, response.text
    assert response.headers["content-type"] == "application/problem+json"
    assert "calculation" in response.json()["detail"]


def test_capture_takes_readings_while_calculation_is_down(running):
    capture, reporting = (running.http(name, running.admin_token) for name in ("capture", "reporting"))
    assert capture.post(READINGS, json={"readings": vents(1)}).json()["results"][0]["status"] == "stored"
    assert_blames_calculation(reporting.get(RESULTS))
    assert_blames_calculation(reporting.get("/healthz"))
    rounds = f"/capture/v1/projects/{PROJECT_ID}/rounds"
    assert_blames_calculation(capture.post(rounds, json={"kind": "vent", "period": FIRST_QUARTER}))
    assert capture.get(rounds).json()["items"] == []


@pytest.mark.parametrize(
    "reply",
    [
        pytest.param(None, id="never"),
        pytest.param(b"\x00\xff not HTTP\r\n\r\n", id="not HTTP"),
        pytest.param(b"HTTP/1.0 200 OK\r\n\r\n<html>Sign in to the Wi-Fi</html>", id="a page"),
        pytest.param(b"HTTP/1.0 200 OK\r\n\r\n{}", id="other JSON"),
        pytest.param(b'HTTP/1.0 200 OK\r\nContent-Length: 900\r\n\r\n{"type":', id="cut short"),
        pytest.param(b"HTTP/1.0 500 Oops\r\n\r\n", id="a bare 500"),
    ],
)
def test_a_slow_or_garbled_reply_is_a_503_that_names_the_service(running, reply):
    with in_place_of_calculation(running, reply):
        assert_blames_calculation(running.http("reporting", running.admin_token).get(RESULTS))


def test_a_request_id_follows_a_call_across_services_in_json_logs(running):
    response = running.http("reporting", running.admin_token).get(
        RESULTS, headers={"x-request-id": "trace-me"}
    )
    assert response.headers["x-request-id"] == response.json()["request_id"] == "trace-me"

    def requests_logged(service):
        lines = map(json.loads, running.processes[service].log.splitlines())
        return [line for line in lines if line["request_id"] == "trace-me" and line["message"] == "request"]

    assert [line["status"] for line in wait_until(lambda: requests_logged("reporting"), "the line")] == [503]
    assert "/me" in {line["route"] for line in requests_logged("capture")}
    assert running.admin_token not in running.processes["capture"].log


def test_metrics_count_requests_by_route_and_are_for_admins(running):
    metrics = running.http("capture", running.admin_token).get("/capture/metrics").text
    route = "/projects/{project_id}/readings"
    assert f'fluxledger_request_seconds_count{{method="POST",route="{route}",status="200"}}' in metrics
    assert running.http("capture").get("/capture/metrics").status_code == 401
