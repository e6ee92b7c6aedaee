"""Asking for reports, and fetching them."""

from hashlib import sha256
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Depends, HTTPException, Response
from sqlmodel import col

from fluxledger_kit.auth import AnyCaller, Manager, Reader, check
from fluxledger_kit.blobs import intact
from fluxledger_kit.bodies import RawBody
from fluxledger_reporting.comparison.figures import credits_in
from fluxledger_reporting.context import Context, Service
from fluxledger_reporting.downloads import answers_with, download
from fluxledger_reporting.paging import After, Limit, newest_first
from fluxledger_reporting.reports import asking, deciding
from fluxledger_reporting.reports.cad_trust import cad_trust_export
from fluxledger_reporting.reports.history import History
from fluxledger_reporting.reports.views import file_stem, report_of
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.access import Caller, Permission
from fluxledger_schemas.base import Slug
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import (
    Acceptance,
    CadTrustExport,
    Report,
    ReportPage,
    ReportRequest,
    ReportWithdrawal,
)
from fluxledger_schemas.results import Reductions

router = APIRouter(tags=["reports"])

_ANY_FILE = {
    "required": True,
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
}


def _report_for(permission: Permission) -> Any:
    def found(report_id: UUID, caller: AnyCaller, service: Service) -> ReportRow:
        missing = f"there is no report {report_id}"
        with service.database.read() as session:
            row = session.get(ReportRow, report_id)
        if row is None:
            raise HTTPException(404, missing)
        check(caller, row.project_id, permission, missing=missing)
        return row

    return Depends(found)


_Readable = Annotated[ReportRow, _report_for("read")]
_Managed = Annotated[ReportRow, _report_for("manage")]


@router.post("/projects/{project_id}/reports", status_code=202)
def create_report(
    project_id: Slug, request: ReportRequest, caller: Manager, service: Service, response: Response
) -> Report:
    """Ask for a draft, or issue a period. Safe to repeat: the same request gives the same report."""
    row = asking.ask_for_report(service, project_id, request, caller.name)
    response.headers["location"] = f"/reporting/v1/reports/{row.id}"
    return report_of(row)


@router.get("/projects/{project_id}/reports")
def list_reports(
    project_id: Slug, _: Reader, service: Service, after: After = None, limit: Limit = 100
) -> ReportPage:
    """Drafts and every issued version."""
    start = service.capture.project(project_id).start
    with service.database.read() as session:
        rows, cursor = newest_first(session, ReportRow, col(ReportRow.project_id) == project_id, after, limit)
    return ReportPage(
        items=[report_of(row) for row in rows],
        next=cursor,
        next_period_from=History.read(service.database, project_id).next_first_day(start),
    )


@router.get("/reports/{report_id}")
def get_report(row: _Readable) -> Report:
    """Its status, its life and its headline figures."""
    return report_of(row)


@router.post("/reports/{report_id}/retry", status_code=202)
def retry_report(row: _Managed, service: Service) -> Report:
    """Make a failed report again, from the same ledger position."""
    return report_of(asking.retry(service, row))


@router.post("/reports/{report_id}/withdrawal")
def withdraw_report(row: _Managed, asked: ReportWithdrawal, caller: AnyCaller, service: Service) -> Report:
    """Withdraw the latest report that stands, so that its days can be issued afresh. Safe to repeat."""
    return report_of(deciding.withdraw(service, row, asked.reason, _author(caller)))


@router.post("/reports/{report_id}/acceptance")
def accept_report_change(row: _Managed, asked: Acceptance, caller: AnyCaller, service: Service) -> Report:
    """Let an affected report stand, if its change is immaterial. The next period's deficit settles it."""
    return report_of(deciding.accept(service, row, asked, _author(caller)))


@router.get("/reports/{report_id}/pdf", **answers_with(".pdf"))
def get_report_pdf(row: _Readable, service: Service) -> Response:
    """The report, with its evidence attached. 409 until it is ready."""
    return _marked(row, download(_stored(service, row, row.pdf_sha256), f"{file_stem(row)}.pdf"))


@router.get("/reports/{report_id}/xlsx", **answers_with(".xlsx"))
def get_report_workbook(row: _Readable, service: Service) -> Response:
    """The workbook, with live formulas from the readings to the total. 409 until it is ready."""
    return _marked(row, download(_stored(service, row, row.xlsx_sha256), f"{file_stem(row)}.xlsx"))


@router.get("/reports/{report_id}/result", response_model=ReportedResult)
def get_report_result(row: _Readable, service: Service) -> Response:
    """The result that the report prints, with its trace. 409 until it is ready."""
    return _marked(row, Response(_stored(service, row, row.result_sha256), media_type="application/json"))


@router.put("/reports/{report_id}/documents", status_code=204, openapi_extra={"requestBody": _ANY_FILE})
def mend_report_document(row: _Managed, service: Service, body: RawBody) -> None:
    """Send a report's own PDF, workbook or result again, to mend one that is lost or damaged in storage."""
    if sha256(body).hexdigest() not in (row.pdf_sha256, row.xlsx_sha256, row.result_sha256):
        raise BadInputError("this is not the report's PDF, workbook or result, byte for byte as it was made")
    service.blobs.put(body)


@router.get("/reports/{report_id}/cad-trust")
def get_report_cad_trust(row: _Readable, service: Service) -> CadTrustExport:
    """An issued report as Climate Action Data Trust records."""
    if credits_in(row.figures) is None:
        raise HTTPException(409, "this kind of report earns no credits, so a registry has nothing to issue")
    if (report := report_of(row)).state != "issued":
        advice = "only a standing, issued report is exported"
        if report.state == "affected":
            advice = "supersede it first" + ("" if report.why_not_acceptable else ", or accept its change")
        raise HTTPException(409, f"this report is marked '{report.state}': {advice}")
    return cad_trust_export(
        service.capture.project(row.project_id),
        Reductions.model_validate_json(_stored(service, row, row.result_sha256)),
        issuance_id=file_stem(row),
        made_on=str(row.made_on),
        number=row.number or 1,
        version=row.version or 1,
        accepted=row.acceptances[-1] if row.acceptances else None,
    )


def _author(caller: Caller) -> str:
    """As the ledger has its authors: names are not unique."""
    return f"{caller.name} ({caller.kind} {caller.id[:8]})"


def _marked(row: ReportRow, document: Response) -> Response:
    """A document's bytes never change, so what has become of its report goes beside them."""
    document.headers["fluxledger-report-state"] = report_of(row).state
    return document


def _stored(context: Context, row: ReportRow, digest: str | None) -> bytes:
    if row.status == "pending":
        raise HTTPException(409, "this report is still being made", {"retry-after": "2"})
    if row.status == "failed":
        raise HTTPException(409, f"this report failed: {row.error}")
    if digest is None:
        raise HTTPException(404, "this report has no such document on this server")
    if content := intact(context.blobs, digest):
        return content
    raise HTTPException(500, f"file {digest} is lost or damaged; send it again, or restore it from a backup")
