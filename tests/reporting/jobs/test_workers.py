import os
import signal
from pathlib import Path
from uuid import uuid4

import pytest

from fluxledger_reporting.reports.making import MAX_INTERRUPTIONS
from tests.reporting.projects import (
    FRACTION_YEAR,
    load,
    methane_sample,
    once_life_is,
    ready,
    refusal,
    send,
)
from tests.support.postgres import SLOW_ON_POSTGRES
from tests.support.processes import wait_until


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.mark.parametrize("each_cluster", SLOW_ON_POSTGRES, indirect=True)
def test_another_worker_finishes_a_killed_workers_report_once(each_cluster, receiver):
    cluster, reporting = each_cluster, each_cluster.reporting
    project = load(cluster.capture, "methane-fraction")
    receiver.register(reporting, project)
    report = reporting.issue(project, FRACTION_YEAR)

    with cluster.frozen("capture"), cluster.worker() as doomed:
        pid = doomed.rendering_pid()
        assert os.getpriority(os.PRIO_PROCESS, pid) > os.getpriority(os.PRIO_PROCESS, doomed.popen.pid)
        doomed.popen.kill()
        wait_until(lambda: has_ended(pid), "the orphan to end itself")

    with cluster.worker(), cluster.worker():
        done = ready(reporting, report)
        assert [delivery.event.type for delivery in receiver.settled_log()] == ["report.ready"]
    assert [event["data"]["pdf_sha256"] for event in receiver.events] == [done.pdf_sha256]
    assert [each.life for each in reporting.reports(project)] == ["issued"]


@pytest.mark.slow
def test_a_report_that_kills_its_process_fails_and_lives_a_whole_life_once_retried(cluster, receiver):
    reporting = cluster.reporting
    project = load(cluster.capture, "methane-fraction")
    receiver.register(reporting, project)
    report = reporting.issue(project, FRACTION_YEAR)

    with cluster.worker() as worker:
        with cluster.frozen("calculation"):
            for nth in range(1, MAX_INTERRUPTIONS + 1):
                os.kill(worker.rendering_pid(nth), signal.SIGKILL)
            failure = receiver.wait_for("report.failed")["data"]
        assert (failure["status"], failure["life"]) == ("failed", "issuing")
        assert "died 3 times" in refusal(409, reporting.pdf, report.id)

        issued = ready(reporting, reporting.retry(report.id))
        assert (issued.life, issued.error) == ("issued", None)
        assert "only a failed one" in refusal(409, reporting.retry, report.id)

        late = methane_sample()
        send(cluster.capture, project, late)
        moved = receiver.wait_for("report.affected")["data"]["affected_by"]["figures"]
        assert {change["figure"]: change["difference"] for change in moved}["years.1.samples"] == 1
        a_year_on = {"taken_at": late.taken_at.replace(year=2010), "reason": "The year was mistyped"}
        send(
            cluster.capture, project, late.model_copy(update={"id": uuid4(), "corrects": late.id} | a_year_on)
        )
        once_life_is(reporting, issued, "issued")

        revised = reporting.supersede(issued, "To show the correction")
        assert receiver.wait_for("report.superseded")["data"]["superseded_by"] == str(revised.id)


def test_a_report_over_the_time_limit_fails_and_gives_up_its_period(cluster):
    reporting = cluster.reporting
    project = load(cluster.capture, "methane-fraction")
    slow = reporting.issue(project, FRACTION_YEAR)

    with cluster.worker(render_timeout_s=0.01):
        assert reporting.wait(slow.id).error == "it took over the limit of 0.01 s"
    fresh = reporting.issue(project, FRACTION_YEAR)

    assert (fresh.id != slow.id, fresh.number, fresh.version) == (True, 1, 1)
    assert "issued in its place" in refusal(409, reporting.retry, slow.id)
    cluster.drop_pending_reports()


@pytest.mark.slow
def test_a_report_waits_out_a_service_that_is_down_and_a_stopped_worker_hands_it_back(cluster):
    report = cluster.reporting.draft(load(cluster.capture, "methane-fraction"), FRACTION_YEAR)

    with cluster.frozen("calculation"), cluster.worker(service_timeout_s=0.5, job_lease_s=3_600) as stopped:
        stopped.rendering_pid(2)
        stopped.popen.terminate()
        assert stopped.popen.wait() == 0

    with cluster.worker():
        assert cluster.reporting.pdf(ready(cluster.reporting, report).id).startswith(b"%PDF-")
