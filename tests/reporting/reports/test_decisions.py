"""Withdrawals and acceptances. No worker runs: the test finishes reports without their PDFs, and checks."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import date, timedelta
from uuid import uuid4

import pytest
from fastapi import HTTPException
from sqlmodel import delete, select

from fluxledger_client import ApiError, UnavailableError
from fluxledger_reporting.context import Context
from fluxledger_reporting.jobs.leases import LeaseLostError, take_lease
from fluxledger_reporting.jobs.watches import look_again
from fluxledger_reporting.live.results import Snapshot
from fluxledger_reporting.reports import asking, deciding, making
from fluxledger_reporting.reports.rendering import Rendered
from fluxledger_reporting.settings import ReportingSettings
from fluxledger_reporting.tables import DeliveryRow, ReportRow, RestoreRow, WatchRow, now
from fluxledger_reporting.watch.checks import check_project
from fluxledger_schemas.project import ReportTexts
from fluxledger_schemas.reports import ProposedChanges, ReportRequest
from fluxledger_schemas.restores import LaterReport
from fluxledger_schemas.webhooks import EVENT_TYPES
from tests.reporting.projects import (
    FRACTION_YEAR,
    Q1,
    Q2,
    change_project,
    days,
    diesel,
    load,
    methane_sample,
    refusal,
    send,
)
from tests.support.postgres import SLOW_ON_POSTGRES

HALF = days("2025-01-01", "2025-06-30")
TEXTS = ReportTexts(registry="R", link="https://r.example", verification_body="V", host_country="Malaysia")
_LEASE = timedelta(minutes=5)
#: For those that don't depend on a database's locks.
slow_on_postgres = pytest.mark.parametrize("each_cluster", SLOW_ON_POSTGRES, indirect=True)


class Desk:
    def __init__(self, cluster, context):
        self.capture, self.reporting, self.context = cluster.capture, cluster.reporting, context
        self.upkeep = cluster.client("capture").upkeep
        self.http = cluster.http("reporting", cluster.admin_token)
        self.project = load(self.capture, report=TEXTS)

    def issue(self, period):
        return self.finish(self.reporting.issue(self.project, period))

    def finish(self, report):
        with self.context.database.read() as session:
            row = session.get_one(ReportRow, report.id)
        at = Snapshot(row.project_id, row.ledger)
        outcome = self.context.live.outcome(at, row.period, row.credited_before_tco2e)
        digest = self.context.blobs.put(outcome.model_dump_json().encode())
        with take_lease(self.context.database, ReportRow, row.id, _LEASE).settle() as (session, row):
            making._finish(session, row, Rendered(outcome, date(2026, 1, 1), digest, digest, digest))
        return self.reporting.report(report.id)

    def checked(self, report):
        """As it stands after the watch has looked."""
        with self.context.database.write() as session:
            watch = look_again(session, self.project)
        while lease := take_lease(self.context.database, WatchRow, watch.id, _LEASE):
            with suppress(LeaseLostError):
                check_project(self.context, lease)
                break
        return self.reporting.report(report.id)

    def set(self, report, **values):
        with self.context.database.write() as session:
            session.get_one(ReportRow, report.id).sqlmodel_update(values)

    def burn(self, tco2e):
        """In the first quarter. A litre of diesel gives about 2.7 kg."""
        send(self.capture, self.project, reading := diesel("2025-02-01", tco2e / 0.0027))
        return reading

    @property
    def on_ledger(self):
        return [each for each in self.capture.dossier(self.project).project_changes if each.report]

    @property
    def next_day(self):
        return self.http.get(f"/reporting/v1/projects/{self.project}/reports").json()["next_period_from"]


@pytest.fixture(scope="module")
def context(each_cluster):
    names = ("capture_url", "calculation_url", "database_url")
    own = ReportingSettings(
        data_dir=each_cluster.data_dir, **{key: each_cluster.settings[key] for key in names}
    )
    with closing((made := Context(own)).database):
        yield made


@pytest.fixture
def desk(each_cluster, context):
    yield (own := Desk(each_cluster, context))
    each_cluster.drop_pending_reports()
    with context.database.write() as session:
        session.exec(delete(WatchRow).where(WatchRow.project_id == own.project))


@slow_on_postgres
def test_reports_are_withdrawn_from_the_latest_back_and_their_days_issued_afresh(desk):
    withdraw = desk.reporting.withdraw
    first, second = desk.issue(Q1), desk.issue(Q2)
    desk.burn(5)
    revised = desk.finish(desk.reporting.supersede(first, "A late bill"))
    assert "withdraw report 2 (2025-04-01 to 2025-06-30) first" in refusal(409, desk.issue, HALF)
    assert "withdraw report 2" in refusal(409, withdraw, revised.id, "Wrong days")
    assert "a newer version" in refusal(409, withdraw, first.id, "Wrong days")
    assert "draft" in refusal(409, withdraw, desk.reporting.draft(desk.project, Q1).id, "Wrong days")
    assert "reason" in refusal(422, withdraw, second.id, " ")
    desk.burn(5)
    assert desk.checked(second).state == "affected"

    gone = withdraw(second.id, "Wrong days")
    assert (gone.state, gone.affected_by, desk.next_day) == ("withdrawn", None, "2025-04-01")
    assert withdraw(second.id, "Wrong days") == desk.checked(second) == gone
    assert "withdrew this report" in refusal(409, withdraw, second.id, "Another reason")
    assert "withdrawn" in refusal(422, desk.reporting.supersede, second, "Too late")
    withdraw(revised.id, "The half year was meant")
    assert (desk.next_day, desk.checked(first).state) == ("2025-01-01", "superseded")
    assert desk.reporting.result(desk.project, Q2).deficit_tco2e == 0

    afresh, third = desk.issue(Q1), desk.issue(days("2025-04-01", "2025-09-30"))
    assert [(each.number, each.version, each.supersedes) for each in (afresh, third)] == [
        (1, 3, None),
        (2, 2, None),
    ]
    assert afresh.ledger.position > desk.on_ledger[0].position
    assert [
        (each.reason, each.author, each.report.effect_on("creditable_tco2e")) for each in desk.on_ledger
    ] == [
        ("Wrong days", gone.withdrawal.by, -second.creditable_tco2e),
        ("The half year was meant", gone.withdrawal.by, -revised.creditable_tco2e),
    ]


@slow_on_postgres
def test_a_withdrawn_report_is_marked_everywhere_in_words_that_earlier_clients_can_read(desk, receiver):
    report = desk.issue(Q1)
    document = desk.reporting.pdf(report.id)
    earlier = [each for each in EVENT_TYPES if each != "report.withdrawn"]
    hooks = [
        desk.reporting.create_webhook(desk.project, f"http://127.0.0.1:{receiver.port}/", events)
        for events in (earlier, ["report.withdrawn"], ["report.superseded"])
    ]

    said = desk.http.post(f"/reporting/v1/reports/{report.id}/withdrawal", json={"reason": "Too soon"}).json()

    logs = [list(desk.reporting.deliveries(desk.project, hook.id)) for hook in hooks]
    with desk.context.database.read() as session:
        sent = json.loads(session.get_one(DeliveryRow, logs[0][0].id).body)
    for hook in hooks:
        desk.reporting.delete_webhook(desk.project, hook.id)
    assert (said["state"], said["life"], said["withdrawal"]["reason"]) == (
        "withdrawn",
        "superseded",
        "Too soon",
    )
    assert (sent["type"], sent["data"]) == ("report.withdrawn", said)
    told = [("report.withdrawn", "report.superseded")]
    assert [[(each.event_type, each.event.type) for each in log] for log in logs] == [told, told, []]
    assert [(hook.events, "report.withdrawn" in hook.event_types) for hook in hooks[:2]] == [
        (earlier, True),
        ([], True),
    ]
    pdf = desk.http.get(f"/reporting/v1/reports/{report.id}/pdf")
    assert (pdf.content, pdf.headers["fluxledger-report-state"]) == (document, "withdrawn")
    assert pdf.headers["content-disposition"].endswith('-v1-withdrawn.pdf"')
    assert "'withdrawn'" in refusal(409, desk.reporting.cad_trust, report.id)


@slow_on_postgres
def test_a_withdrawn_first_report_frees_the_projects_start(desk):
    desk.project = load(desk.capture, "methane-fraction")
    report = desk.issue(FRACTION_YEAR)
    send(desk.capture, desk.project, methane_sample())
    assert "no later period can settle it" in refusal(409, desk.reporting.accept_change, report.id, "Small")

    desk.reporting.withdraw(report.id, "The project began later")
    change_project(desk.capture, desk.project, start=date(2009, 9, 1))

    assert desk.next_day == "2009-09-01"


def test_no_report_can_follow_one_that_is_withdrawn(desk, monkeypatch):
    first = desk.issue(Q1)
    second = desk.reporting.issue(desk.project, Q2)
    assert "is being issued" in refusal(409, desk.reporting.withdraw, first.id, "Wrong days")
    assert "still being issued" in refusal(409, desk.reporting.withdraw, second.id, "Wrong days")
    desk.set(second, status="failed", due_at=None)
    assert "never issued" in refusal(409, desk.reporting.withdraw, second.id, "Wrong days")

    # The withdrawal comes while the next report is being calculated.
    monkeypatch.setattr(asking, "record_outcome", lambda *_: desk.reporting.withdraw(first.id, "Wrong days"))
    with pytest.raises(HTTPException, match="the next begins on 2025-01-01"):
        asking.ask_for_report(desk.context, desk.project, ReportRequest(**dict(Q2), issue=True), "Manager")

    assert "one was withdrawn" in refusal(409, desk.reporting.retry, second.id)


def test_of_withdrawals_that_come_at_once_one_counts(desk):
    report = desk.issue(Q1)

    def withdraw(number):
        with suppress(ApiError):
            return desk.reporting.withdraw(report.id, f"Reason {number}").withdrawal

    with ThreadPoolExecutor(4) as pool:
        won = list(filter(None, pool.map(withdraw, range(4))))

    assert [each.report for each in desk.on_ledger] == won != []
    assert len(won) == 1


def test_a_decision_that_only_one_service_holds_reaches_the_other(desk, monkeypatch):
    first, second = desk.issue(Q1), desk.issue(Q2)
    with desk.context.database.read() as session:
        row = session.get_one(ReportRow, second.id)

    def down(*_):
        raise UnavailableError("the capture service did not answer")

    with monkeypatch.context() as patched:
        patched.setattr(desk.context.capture, "record_report_decision", down)
        decision = deciding.withdraw(desk.context, row, "Wrong days", "Manager").withdrawal
    desk.upkeep.archive(desk.project, "A test")
    assert "is archived" in refusal(409, desk.reporting.withdraw, first.id, "Wrong days")
    desk.checked(first)
    assert desk.on_ledger == []
    desk.upkeep.bring_back(desk.project, "No test after all")
    desk.checked(first)
    assert len(desk.on_ledger) == 1
    desk.context.capture.record_report_decision(desk.project, decision)
    assert [each.report for each in desk.on_ledger] == [decision]
    assert "reporting service" in refusal(403, desk.capture.record_report_decision, desk.project, decision)

    # As from a backup of the reports that is older than that of the ledger.
    desk.set(second, decided=[])
    assert desk.checked(second).withdrawal == decision
    desk.set(second, decided=[])
    assert desk.issue(Q2).version == 2
    assert len(desk.on_ledger) == 1


@slow_on_postgres
def test_after_a_restore_a_withdrawal_is_made_again_before_the_report_that_followed_it(desk):
    first = desk.issue(Q1)
    ledger = {"ledger_position": first.ledger.position, "ledger_hash": first.ledger.hash}
    known, later = (
        LaterReport(
            project_id=desk.project,
            period=period,
            version=version,
            made_on="2026-01-01",
            creditable_tco2e=first.creditable_tco2e,
            **ledger,
        )
        for period, version in ((Q1, 1), (HALF, 2))
    )
    with desk.context.database.write() as session:
        session.add(RestoreRow(backup_made_at=now()))
    try:
        assert "withdraw again" in refusal(422, desk.reporting.declare_later_reports, [later])
        desk.reporting.withdraw(first.id, "Wrong days")
        desk.reporting.declare_later_reports([known, later])
    finally:
        with desk.context.database.write() as session:
            session.delete(session.exec(select(RestoreRow)).one())

    listed = [(each.number, each.version, each.state) for each in desk.reporting.reports(desk.project)]
    assert (listed, desk.next_day) == ([(1, 2, "issued"), (1, 1, "withdrawn")], "2025-07-01")


@slow_on_postgres
def test_small_changes_are_accepted_until_together_they_are_material(desk):
    accept, report = desk.reporting.accept_change, desk.issue(Q1)
    limit_t = report.materiality_tco2e
    assert limit_t == pytest.approx(0.02 * report.reductions_tco2e)
    assert "no change to accept" in refusal(409, accept, report.id, "Small")
    desk.burn(0.7 * limit_t)
    affected = desk.checked(report)
    lost_t = affected.affected_by.reductions_tco2e
    assert (affected.state, affected.why_not_acceptable) == ("affected", None)
    assert "or accept its change" in refusal(409, desk.reporting.cad_trust, report.id)
    assert "not what you saw" in refusal(409, lambda: accept(report.id, "Small", change_tco2e=lost_t / 2))

    accepted = accept(report.id, "A late bill", change_tco2e=lost_t)

    assert accepted.state == "issued"
    assert accept(report.id, "A late bill") == desk.checked(report) == accepted
    assert [each.report.effect_on("reductions_tco2e") for each in desk.on_ledger] == [pytest.approx(lost_t)]
    export = desk.reporting.cad_trust(report.id)
    assert export.records[-1].fields["unitCount"] == report.creditable_tco2e
    assert "A late bill" in export.cautions[-1]
    owed_t = report.creditable_tco2e - report.reductions_tco2e - lost_t
    assert desk.reporting.result(desk.project, Q2).deficit_tco2e == pytest.approx(owed_t)

    further = desk.burn(0.7 * limit_t)
    assert "over the threshold" in refusal(409, accept, report.id, "Also small")
    assert "over the threshold" in desk.checked(report).why_not_acceptable
    desk.capture.exclude(desk.project, further.id, "Another site's")
    assert desk.checked(report) == accepted


@slow_on_postgres
def test_an_accepted_gain_earns_nothing(desk):
    bill = desk.burn(2)
    report = desk.issue(Q1)
    next_credits = desk.reporting.result(desk.project, Q2).creditable_tco2e
    desk.capture.exclude(desk.project, bill.id, "Another site's")

    accepted = desk.reporting.accept_change(report.id, "Not worth a new version")

    assert accepted.acceptances[0].effect_on("creditable_tco2e") > 0
    assert accepted.creditable_tco2e == report.creditable_tco2e
    assert desk.reporting.result(desk.project, Q2).creditable_tco2e == next_credits


@slow_on_postgres
def test_a_block_that_comes_or_goes_is_never_immaterial(desk):
    report = desk.issue(Q1)
    readings = desk.capture.dossier(desk.project).readings
    bill = next(each for each in readings if each.kind == "electricity")
    desk.capture.exclude(desk.project, bill.id, "Unreadable")
    assert "blocking finding" in refusal(409, desk.reporting.accept_change, report.id, "Small")

    blocked = desk.finish(desk.reporting.supersede(report, "The bill is gone"))
    send(
        desk.capture,
        desk.project,
        bill.model_copy(update={"id": uuid4(), "corrects": bill.id, "reason": "Found"}),
    )

    assert "its credits have moved" in refusal(409, desk.reporting.accept_change, blocked.id, "Small")


@slow_on_postgres
def test_a_preview_foretells_what_each_report_and_the_days_after_them_will_lose(desk):
    first, second = desk.issue(Q1), desk.issue(Q2)
    bill = diesel("2025-02-01", 3_000)

    foretold = desk.reporting.what_if(desk.project, ProposedChanges(corrections=[bill]))
    send(desk.capture, desk.project, bill)

    assert [(each.report_id, each.issued) for each in foretold.reports] == [
        (report.id, each.before) for report, each in zip((first, second), foretold.reports, strict=True)
    ]
    for report, effect in zip((first, second), foretold.reports, strict=True):
        assert effect.difference == desk.checked(report).affected_by
        assert effect.difference.creditable_tco2e < 0
    assert foretold.ready.period.first_day == date(2025, 7, 1)
    assert (
        foretold.ready.after["deficit_tco2e"]
        == desk.reporting.result(desk.project, foretold.ready.period).deficit_tco2e
    )
