import os
import re
import signal
import socket
import ssl
import subprocess
import sys

import httpx
import pytest
import trustme

from fluxledger_capture.operator import make_token
from fluxledger_client import Client
from fluxledger_kit.settings import Settings
from tests.operations.work import READINGS, RESULTS, children_of, is_running, load_small_project, vents
from tests.reporting.projects import FRACTION_YEAR, load
from tests.support.installation import Installation
from tests.support.laptops import without_pango
from tests.support.processes import (
    FLUXLEDGER,
    Process,
    answers,
    environment,
    fluxledger,
    free_port,
    wait_until,
)


def test_a_failed_service_is_named_and_restarted_and_ctrl_c_stops_them_all(tmp_path):
    with Installation(tmp_path) as running:
        supervisor = running.process.popen
        http = running.http(running.admin_token)
        load_small_project(running.client())
        first = children_of(supervisor.pid)
        assert set(first) == {"capture", "calculation", "reporting", "worker"}

        os.kill(first["reporting"], signal.SIGKILL)
        wait_until(lambda: "the reporting service failed (signal 9" in running.process.log, "the message")
        refused = http.get(RESULTS)
        assert (refused.status_code, refused.json()["detail"]) == (
            503,
            "the reporting service is not answering; try again",
        )
        assert http.post(READINGS, json={"readings": vents(1)}).json()["results"][0]["status"] == "stored"
        wait_until(lambda: answers(f"{running.url}/healthz"), "the restart")

        second = children_of(supervisor.pid)
        # A terminal sends Ctrl-C to the whole group.
        os.killpg(supervisor.pid, signal.SIGINT)
        assert supervisor.wait(60) == 0
        assert not any(map(is_running, second.values()))
        assert "Traceback" not in running.process.log.partition("starting it again")[0]
        assert running.process.log.count("starting it again") == 1


def test_it_serves_https_warns_of_no_pango_and_leaves_no_process_behind_when_killed(tmp_path):
    authority = trustme.CA()
    issued = authority.issue_cert("127.0.0.1")
    issued.cert_chain_pems[0].write_to_path(tmp_path / "cert.pem")
    issued.private_key_pem.write_to_path(tmp_path / "key.pem")
    trust = ssl.create_default_context(cadata=authority.cert_pem.bytes().decode())
    port = free_port()
    url = f"https://127.0.0.1:{port}"
    tls = ["--certificate", tmp_path / "cert.pem", "--key", tmp_path / "key.pem"]
    command = [FLUXLEDGER, "serve", "--data", tmp_path / "data", "--port", port, *tls]

    variables = environment() | without_pango(tmp_path)
    with Process(command, tmp_path / "log", variables, f"{url}/healthz", trust) as process:
        assert process.log.count("warning: a PDF needs the Pango library") == 1
        code = wait_until(lambda: re.search(rf"{url}/office/#/join/(\S+)", process.log), "the link")[1]
        account = {
            "code": code,
            "name": "Admin",
            "email": "admin@example.org",
            "password": "a long pass phrase",
        }
        joined = httpx.post(f"{url}/capture/v1/join", json=account, verify=trust, trust_env=False)
        assert joined.is_success, joined.text
        assert "secure" in joined.headers["set-cookie"].lower()

        with Client(
            url, make_token(Settings(data_dir=tmp_path / "data"), "admin", None), verify=trust
        ) as client:
            draft = client.reporting.draft(load(client.capture, "methane-fraction"), FRACTION_YEAR)
            assert "the server lacks the Pango library" in client.reporting.wait(draft.id).error

        children = children_of(process.popen.pid).values()
        process.popen.kill()
        wait_until(lambda: not any(map(is_running, children)), "the services to stop")


def test_a_service_that_cannot_start_is_named(tmp_path):
    (tmp_path / "capture.sqlite3").write_text("not a database, but long enough to be read as one" * 20)
    done = fluxledger("serve", "--data", tmp_path, "--port", 0, check=False)
    assert done.returncode == 1
    assert "the capture service failed to start" in done.stderr
    assert "file is not a database" in done.stderr


def test_a_port_in_use_is_refused_before_anything_starts(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = fluxledger("serve", "--data", tmp_path / "data", "--port", taken.getsockname()[1], check=False)
    assert done.returncode == 1
    assert "choose another with --port" in done.stderr
    assert not (tmp_path / "data").exists()


def test_of_two_servers_that_start_together_one_says_that_the_port_is_taken(tmp_path):
    port = free_port()
    one, other = (
        Process(
            [FLUXLEDGER, "serve", "--data", tmp_path / name, "--port", port],
            tmp_path / f"{name}.log",
            environment(),
        )
        for name in ("one", "other")
    )
    with one, other:
        wait_until(lambda: one.log or other.log, "either to speak")
        loser, winner = (one, other) if one.log else (other, one)
        assert "Fluxledger is at" not in loser.log
        assert loser.popen.wait(60) == 1
        assert f"port {port}: the port is taken" in loser.log
        assert winner.popen.poll() is None


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"database_url": "mysql://root:hunter2@db/ledger"},
            "FLUXLEDGER_DATABASE_URL: should be like postgresql://",
        ),
        ({"service_secret": "hunter2"}, "FLUXLEDGER_SERVICE_SECRET: "),
    ],
)
def test_a_bad_setting_is_named_without_its_secret(tmp_path, settings, message):
    done = fluxledger("serve", "--data", tmp_path, "--port", 0, check=False, **settings)
    assert done.returncode == 2
    assert message in done.stderr
    assert "hunter2" not in done.stderr


def test_help_loads_none_of_the_heavy_libraries():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", FLUXLEDGER, "--help"], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"scipy", "numpy", "weasyprint", "matplotlib", "fastapi", "sqlalchemy", "pint"}
