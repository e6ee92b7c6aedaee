from datetime import timedelta
from uuid import uuid4

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from fluxledger_schemas.readings import MethaneReading
from tests.reporting.projects import Q1, change_project, days, diesel, load, refusal, send
from tests.reporting.receiver import NEVER
from tests.support.processes import wait_until
from tests.support.reports import case


def first_quarter(cluster):
    project = case("aeration-small").project
    return load(cluster.capture, keep=lambda reading: reading.day(project) <= Q1.last_day)


def block(cluster, project, **declared):
    declarations = cluster.capture.project(project).declarations.model_copy(update=declared)
    change_project(cluster.capture, project, declarations=declarations)


def blocked_after_registering(cluster, receiver, **options):
    project = first_quarter(cluster)
    receiver.register(cluster.reporting, project, **options)
    block(cluster, project, closed=False)
    return project


def passes(secret, request):
    try:
        return bool(Webhook(secret).verify(request.body, request.headers))
    except WebhookVerificationError:
        return False


class TestWithOneWorker:
    @pytest.fixture(scope="class")
    @classmethod
    def running(cls, each_cluster):
        with each_cluster.worker(webhook_timeout_s=2):
            yield each_cluster

    def test_only_a_new_blocking_finding_is_told_and_only_once(self, running, receiver):
        project = first_quarter(running)
        block(running, project, gas_collection=True)
        known = {finding.code for finding in running.reporting.result(project, Q1).findings}
        receiver.register(running.reporting, project)

        block(running, project, closed=False)
        event = receiver.wait_for("finding.blocking")
        send(running.capture, project, diesel("2025-02-01", 10))
        block(running, project, additional=False)
        wait_until(lambda: len(receiver.events) > 1, "the next finding")

        codes = [delivery.event.data.finding.code for delivery in receiver.settled_log()]
        assert len(set(codes)) == len(codes) == 2
        assert not known & set(codes)
        assert event["project_id"] == project
        assert receiver.requests[0].path == "/hooks?site=1"

    def test_a_round_is_told_when_its_last_reading_arrives(self, running, receiver):
        project = load(running.capture, "methane-fraction", keep=lambda _: False)
        opened = running.capture.open_round(project, "methane", days("2009-08-01", "2009-10-31"))
        receiver.register(running.reporting, project, events=["round.complete"])

        samples = [MethaneReading(id=uuid4(), taken_at=stop.due_at, ch4_pct=50) for stop in opened.plan.stops]
        send(running.capture, project, *samples)

        assert receiver.wait_for("round.complete")["data"]["id"] == str(opened.id)
        assert len(receiver.settled_log()) == 1

    def test_only_a_2xx_counts_and_retries_and_replays_keep_the_id(self, running, receiver):
        receiver.answers = [500, 307, NEVER]
        project = blocked_after_registering(running, receiver)

        [failed] = receiver.settled_log()
        running.reporting.replay(project, receiver.webhook.id, failed.id)
        [replayed] = receiver.settled_log()

        assert (failed.status, replayed.status) == ("failed", "delivered")
        assert [attempt.status_code for attempt in replayed.attempts] == [500, 307, None, 204]
        assert replayed.attempts[2].error == "no answer within 2 s"
        assert [request.headers["webhook-id"] for request in receiver.requests] == [str(failed.id)] * 4
        assert "/moved" not in {request.path for request in receiver.requests}
        assert receiver.events[0] == receiver.events[-1]

    def test_a_retry_waits_as_long_as_the_endpoint_asks(self, running, receiver):
        receiver.answers, receiver.retry_after = [429], "7200"
        project = blocked_after_registering(running, receiver)

        def attempted():
            return [
                each for each in running.reporting.deliveries(project, receiver.webhook.id) if each.attempts
            ]

        [delivery] = wait_until(attempted, "an attempt")
        [attempt] = delivery.attempts
        assert (delivery.status, attempt.retry_after_s) == ("pending", 7_200)
        assert delivery.next_attempt_at - attempt.at >= timedelta(hours=2)

    def test_an_old_secret_signs_beside_the_new_one_unless_it_has_leaked(self, running, receiver):
        project = blocked_after_registering(running, receiver)
        reporting, first = running.reporting, receiver.webhook
        [delivery] = receiver.settled_log()

        def rotate(hours=None):
            return reporting.rotate_webhook_secret(project, first.id, overlap_hours=hours)

        def which_pass(*webhooks):
            reporting.replay(project, first.id, delivery.id)
            receiver.settled_log()
            return [passes(webhook.secret, receiver.requests[-1]) for webhook in webhooks]

        *_, newest = (rotate() for _ in range(5))
        assert "5 old secrets still sign" in refusal(409, rotate)
        assert "overlap_hours" in refusal(422, rotate, 169)
        assert which_pass(first, newest) == [True, True]
        assert [each.old_secret_until for each in reporting.webhooks(project)] == [newest.old_secret_until]
        http = running.http("reporting", running.admin_token)
        assert "whsec_" not in http.get(f"/reporting/v1/projects/{project}/webhooks").raise_for_status().text

        last = rotate(0)
        assert last.old_secret_until is None
        assert which_pass(first, newest, last) == [False, False, True]

    def test_a_410_disables_the_webhook_until_it_is_enabled(self, running, receiver):
        receiver.answers = [410]
        project = blocked_after_registering(running, receiver)
        reporting, webhook = running.reporting, receiver.webhook

        [gone] = receiver.settled_log()
        assert (gone.status, len(gone.attempts)) == ("failed", 1)
        assert [each.enabled for each in reporting.webhooks(project)] == [False]
        assert "enable it first" in refusal(409, reporting.replay, project, webhook.id, gone.id)

        reporting.enable_webhook(project, webhook.id)
        reporting.replay(project, webhook.id, gone.id)
        assert receiver.settled_log()[0].status == "delivered"
        reporting.delete_webhook(project, webhook.id)
        assert list(reporting.webhooks(project)) == []


def test_an_event_outlives_a_worker_that_is_killed_while_sending_it(each_cluster, receiver):
    receiver.answers = [NEVER]
    blocked_after_registering(each_cluster, receiver)

    with each_cluster.worker():
        receiver.wait_for("finding.blocking")
    with each_cluster.worker():
        [delivery] = receiver.settled_log()

    assert delivery.status == "delivered"
    assert [request.headers["webhook-id"] for request in receiver.requests] == [str(delivery.id)] * 2
    assert receiver.events[0] == receiver.events[1]


def test_a_name_that_resolves_to_loopback_at_delivery_is_not_called(cluster, receiver):
    blocked_after_registering(cluster, receiver, origin="http://localhost")

    with cluster.worker(webhook_allowed_networks=None):
        [delivery] = receiver.settled_log()

    assert "localhost is a private or loopback address" in delivery.attempts[-1].error
    assert receiver.requests == []


def test_loopback_is_refused_by_default(installation, receiver):
    client = installation.client()
    project = load(client.capture, keep=lambda _: False)

    assert "WEBHOOK_ALLOWED_NETWORKS" in refusal(422, receiver.register, client.reporting, project)
