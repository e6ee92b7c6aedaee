"""The reporting service's routes."""

import time
from collections.abc import Iterator, Sequence
from uuid import UUID

from pydantic import TypeAdapter

from fluxledger_client._transport import Transport, segment
from fluxledger_schemas.advice import Advice
from fluxledger_schemas.base import Period
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.paging import Page
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import CadTrustExport, Export, ProposedChanges, Report, ReportRequest, WhatIf
from fluxledger_schemas.restores import LaterReport, LaterReports, Restore
from fluxledger_schemas.results import Result
from fluxledger_schemas.verification import Verification
from fluxledger_schemas.webhooks import EVENT_TYPES, Delivery, EventType, NewWebhook, Webhook

_RESULT: TypeAdapter[Result] = TypeAdapter(Result)
_REPORTED_RESULT: TypeAdapter[ReportedResult] = TypeAdapter(ReportedResult)
_POLL_S = 0.25


class ReportingApi:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def result(
        self,
        project_id: str,
        period: Period | None = None,
        *,
        trace: bool = False,
        position: int | None = None,
    ) -> Result:
        """By default from the project's start to today, as the ledger stands now."""
        params = {**_days(period), "trace": trace, "position": position}
        return self._transport.call(_RESULT, "GET", f"{_project(project_id)}/results", params=params)

    def estimate(self, project_id: str) -> Estimate:
        return self._transport.call(Estimate, "GET", f"{_project(project_id)}/estimate")

    def advice(self, project_id: str, period: Period | None = None) -> Advice:
        return self._transport.call(Advice, "GET", f"{_project(project_id)}/advice", params=_days(period))

    def what_if(self, project_id: str, request: ProposedChanges) -> WhatIf:
        """The effect on each report and on the days after them, and on a `WhatIfRequest`'s period."""
        path = f"{_project(project_id)}/what-if"
        return self._transport.call(WhatIf, "POST", path, body=request, repeatable=True)

    def request_report(self, project_id: str, request: ReportRequest) -> Report:
        path = f"{_project(project_id)}/reports"
        return self._transport.call(Report, "POST", path, body=request, repeatable=True)

    def draft(self, project_id: str, period: Period) -> Report:
        return self.request_report(project_id, ReportRequest(**dict(period)))

    def issue(self, project_id: str, period: Period) -> Report:
        """Issue the next period. It stays on record even if withdrawn. This is safe to repeat."""
        return self.request_report(project_id, ReportRequest(**dict(period), issue=True))

    def supersede(self, report: Report, reason: str) -> Report:
        request = ReportRequest(
            **dict(report.period or {}),
            subject=report.subject,
            issue=True,
            supersedes=report.id,
            reason=reason,
        )
        return self.request_report(report.project_id, request)

    def withdraw(self, report_id: UUID, reason: str) -> Report:
        """The latest report that stands, so that its days can be issued afresh. Its documents stay."""
        path, body = f"{_report(report_id)}/withdrawal", {"reason": reason}
        return self._transport.call(Report, "POST", path, body=body, repeatable=True)

    def accept_change(self, report_id: UUID, reason: str, *, change_tco2e: float | None = None) -> Report:
        """Let an affected report stand, if its change is immaterial, and still the `change_tco2e` given."""
        path, body = f"{_report(report_id)}/acceptance", {"reason": reason, "change_tco2e": change_tco2e}
        return self._transport.call(Report, "POST", path, body=body, repeatable=True)

    def report(self, report_id: UUID) -> Report:
        return self._transport.call(Report, "GET", _report(report_id))

    def reports(self, project_id: str) -> Iterator[Report]:
        """Newest first."""
        return self._transport.items(Page[Report], f"{_project(project_id)}/reports")

    def wait(self, report_id: UUID, *, timeout_s: float = 600) -> Report:
        """The report once it is ready or has failed. Raises `TimeoutError`."""
        deadline = time.monotonic() + timeout_s
        while (report := self.report(report_id)).status == "pending":
            if time.monotonic() > deadline:
                raise TimeoutError(
                    f"report {report_id} is pending after {timeout_s:g} s; is a worker running?"
                )
            time.sleep(_POLL_S)
        return report

    def retry(self, report_id: UUID) -> Report:
        return self._transport.call(Report, "POST", f"{_report(report_id)}/retry")

    def pdf(self, report_id: UUID) -> bytes:
        return self._transport.send("GET", f"{_report(report_id)}/pdf").content

    def xlsx(self, report_id: UUID) -> bytes:
        return self._transport.send("GET", f"{_report(report_id)}/xlsx").content

    def report_result(self, report_id: UUID) -> ReportedResult:
        return self._transport.call(_REPORTED_RESULT, "GET", f"{_report(report_id)}/result")

    def cad_trust(self, report_id: UUID) -> CadTrustExport:
        return self._transport.call(CadTrustExport, "GET", f"{_report(report_id)}/cad-trust")

    def verify(self, pdf: bytes) -> Verification:
        return self._transport.call(
            Verification,
            "POST",
            "/reporting/v1/verifications",
            content=pdf,
            headers={"content-type": "application/pdf"},
            repeatable=True,
        )

    def mend_document(self, report_id: UUID, content: bytes) -> None:
        """Send a report's own PDF, workbook or result again, if the server's copy is lost or damaged."""
        self._transport.send("PUT", f"{_report(report_id)}/documents", content=content)

    def restores(self) -> list[Restore]:
        """Newest first."""
        return self._transport.call(Page[Restore], "GET", "/reporting/v1/restores").items

    def declare_later_reports(self, reports: Sequence[LaterReport]) -> None:
        """After a restore: those issued since the backup, or none. Issuing then goes on."""
        body = LaterReports(reports=list(reports)).model_dump(mode="json")
        self._transport.send("POST", "/reporting/v1/restores/later-reports", body=body, repeatable=True)

    def exports(self, project_id: str) -> Iterator[Export]:
        return self._transport.items(Page[Export], f"{_project(project_id)}/exports")

    def export(self, project_id: str, name: str) -> bytes:
        """By an `Export`'s name, such as "folder.zip" or "tables/vents.csv"."""
        path = "/".join(map(segment, name.split("/")))
        return self._transport.send("GET", f"{_project(project_id)}/exports/{path}").content

    def create_webhook(
        self,
        project_id: str,
        url: str,
        events: Sequence[EventType] = EVENT_TYPES,
        description: str | None = None,
    ) -> NewWebhook:
        body = {"url": url, "events": events, "description": description}
        return self._transport.call(NewWebhook, "POST", f"{_project(project_id)}/webhooks", body=body)

    def webhooks(self, project_id: str) -> Iterator[Webhook]:
        return self._transport.items(Page[Webhook], f"{_project(project_id)}/webhooks")

    def delete_webhook(self, project_id: str, webhook_id: UUID) -> None:
        self._transport.send("DELETE", _webhook(project_id, webhook_id))

    def enable_webhook(self, project_id: str, webhook_id: UUID) -> Webhook:
        path = f"{_webhook(project_id, webhook_id)}/enable"
        return self._transport.call(Webhook, "POST", path, repeatable=True)

    def rotate_webhook_secret(
        self, project_id: str, webhook_id: UUID, *, overlap_hours: float | None = None
    ) -> NewWebhook:
        """The old secret signs too until the overlap ends, by default in a day."""
        path = f"{_webhook(project_id, webhook_id)}/rotate-secret"
        body = None if overlap_hours is None else {"overlap_hours": overlap_hours}
        return self._transport.call(NewWebhook, "POST", path, body=body)

    def deliveries(self, project_id: str, webhook_id: UUID) -> Iterator[Delivery]:
        """Newest first."""
        return self._transport.items(Page[Delivery], f"{_webhook(project_id, webhook_id)}/deliveries")

    def replay(self, project_id: str, webhook_id: UUID, delivery_id: UUID) -> Delivery:
        path = f"{_webhook(project_id, webhook_id)}/deliveries/{segment(delivery_id)}/replay"
        return self._transport.call(Delivery, "POST", path)


def _project(project_id: str) -> str:
    return f"/reporting/v1/projects/{segment(project_id)}"


def _report(report_id: UUID) -> str:
    return f"/reporting/v1/reports/{segment(report_id)}"


def _webhook(project_id: str, webhook_id: UUID) -> str:
    return f"{_project(project_id)}/webhooks/{segment(webhook_id)}"


def _days(period: Period | None) -> dict[str, object]:
    return period.model_dump() if period else {}
