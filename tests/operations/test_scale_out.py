from concurrent.futures import ThreadPoolExecutor
from threading import Event

import httpx
import psycopg
import pytest

from fluxledger_client import Client
from tests.operations.cluster import COMPOSE, Cluster
from tests.operations.work import (
    PROJECT_ID,
    READINGS,
    REPORTS,
    ask_to_issue,
    finished_pdf,
    load_small_project,
    small_dossier,
    vents,
)
from tests.support.pgbouncer import pooled
from tests.support.processes import REPOSITORY, fluxledger, wait_until


@pytest.mark.timeout(600)
def test_replicas_behind_caddy_survive_a_kill_mid_sync_and_one_mid_report(tmp_path, postgres, storage_url):
    database_url = postgres.new_database_url()
    with pooled(database_url, tmp_path) as pooled_url, Cluster(tmp_path, pooled_url, storage_url) as cluster:
        client = Client(cluster.url, cluster.admin_token, verify=cluster.trust, retries=8)
        load_small_project(client)
        assert all(cluster.health_check_passes(part, 0) for part in cluster.replicas)
        become_the_first_admin(cluster)

        sent, paged = sync_and_page_through_a_kill(cluster, client)
        expected = sorted([*sent, *(str(reading.id) for reading in small_dossier().readings)])
        assert sorted(str(reading.id) for reading in client.capture.readings(PROJECT_ID)) == expected
        assert sorted(paged) == expected
        assert client.capture.check_ledger(PROJECT_ID).intact
        assert not cluster.health_check_passes("capture", 0)

        (tmp_path / "report.pdf").write_bytes(issue_through_a_kill(cluster, database_url))
        assert [report["life"] for report in cluster.http().get(REPORTS).json()["items"]] == ["issued"]
        (tmp_path / "signer.pem").write_bytes(cluster.certificate)
        fluxledger("verify", tmp_path / "report.pdf", "--trust", tmp_path / "signer.pem")


def become_the_first_admin(cluster):
    page, _, code = cluster.command("first-admin").stdout.strip().rpartition("/")
    assert page == f"{cluster.url}/office/#/join"
    account = {"code": code, "name": "Admin", "email": "admin@example.org", "password": "a long pass phrase"}
    assert cluster.http().post("/capture/v1/join", json=account).json()["caller"]["is_admin"]
    assert "has an admin already" in cluster.command("first-admin", check=False).stderr


def sync_and_page_through_a_kill(cluster, client):
    sent, dying, killed, synced = [], Event(), Event(), Event()

    def phone():
        batches_after_the_kill = 0
        while batches_after_the_kill < 5 and len(sent) < 50_000:
            batch = vents(20)
            assert {r.status for r in client.capture.send_readings(PROJECT_ID, batch)} <= {
                "stored",
                "duplicate",
            }
            sent.extend(reading["id"] for reading in batch)
            batches_after_the_kill += killed.is_set()

    def reader():
        """Follows the ledger's growing end, where a reading that committed late would be skipped."""
        http, seen, after = cluster.http(), [], "0"
        while True:
            last_look = synced.is_set()
            try:
                response = http.get(READINGS, params={"after": after, "limit": 200})
                if response.status_code == 503:
                    continue
                items = response.raise_for_status().json()["items"]
            except (httpx.TransportError, httpx.DecodingError, ValueError):
                # The replica that was killed may have begun to answer.
                assert dying.is_set()
                continue
            if not items and last_look:
                return seen
            seen += [item["id"] for item in items]
            after = str(items[-1]["ledger_position"]) if items else after

    with ThreadPoolExecutor(8) as pool:
        try:
            reading = pool.submit(reader)
            phones = [pool.submit(phone) for _ in range(6)]
            wait_until(lambda: len(sent) >= 600, "the sync to be under way")
            dying.set()
            cluster.replicas["capture"][0].kill()
            killed.set()
            for each in phones:
                each.result()
        finally:
            killed.set()
            synced.set()
        return sent, reading.result()


def issue_through_a_kill(cluster, database_url):
    doomed, heir = cluster.replicas["worker"]
    # With one worker away for now, the other is sure to be the one that holds the report.
    heir.kill()
    with ThreadPoolExecutor() as pool:
        (report_id,) = set(pool.map(ask_to_issue, [cluster.http(), cluster.http()]))
    with psycopg.connect(database_url, autocommit=True) as database:

        def report(column):
            return database.execute(f"SELECT {column} FROM reporting.reports").fetchone()[0]

        wait_until(lambda: report("lease"), "a worker to take the report")
        doomed.kill()
        assert report("status") == "pending"
    heir.start()
    return finished_pdf(cluster.http(), report_id)


def test_the_compose_file_builds_once_rotates_logs_and_keeps_the_key_out_of_the_image():
    ours = [service for service in COMPOSE.values() if service["image"] == "fluxledger"]
    assert sum("build" in service for service in ours) == 1
    assert {service["pull_policy"] for service in ours} == {"never"}
    assert all(service["logging"]["options"]["max-size"] for service in COMPOSE.values())
    ignored = (REPOSITORY / "docker" / "Dockerfile.dockerignore").read_text().split()
    assert {"docker/.env", "docker/documents"} <= set(ignored)


def test_the_compose_file_has_health_checks_and_no_default_secret():
    assert all("healthcheck" in service for service in COMPOSE.values())
    variables = [item for service in COMPOSE.values() for item in service["environment"].items()]
    secrets = [value for name, value in variables if value and name.endswith(("PASSWORD", "SECRET", "KEY"))]
    assert secrets
    assert all(value.startswith("${") and ":?" in value for value in secrets)
