from hashlib import sha256
from typing import Annotated
from uuid import UUID

from fastapi import APIRouter, Depends, HTTPException
from sqlmodel import col, select

from fluxledger_kit.auth import Admin, AnyCaller, check
from fluxledger_kit.bodies import RawBody
from fluxledger_reporting.context import Service
from fluxledger_reporting.restores.later_reports import record_later_reports
from fluxledger_reporting.restores.tables import RestoreRow
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.paging import Page
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.restores import LaterReports, Restore

router = APIRouter(tags=["restores"])

_ANY_FILE = {
    "required": True,
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
}


@router.get("/restores")
def list_restores(_: Admin, service: Service) -> Page[Restore]:
    """Each time that this installation was restored from a backup, newest first."""
    with service.database.read() as session:
        rows = session.exec(select(RestoreRow).order_by(col(RestoreRow.created_at).desc())).all()
    return Page(items=[Restore(**row.model_dump(), restored_at=row.created_at) for row in rows], next=None)


@router.post("/restores/later-reports", status_code=204)
def declare_later_reports(said: LaterReports, caller: Admin, service: Service) -> None:
    """Say which reports were issued after the backup, so that issuing can go on.

    Each takes its period, number and version again, which can't be undone. Safe to repeat, and to add to.
    """
    record_later_reports(service, said.reports, caller.name)


def _documents(report_id: UUID, caller: AnyCaller, service: Service) -> set[str | None]:
    """Their hashes, for a manager of the report's project."""
    with service.database.read() as session:
        row = session.get(ReportRow, report_id)
    missing = f"there is no report {report_id}"
    if row is None:
        raise HTTPException(404, missing)
    check(caller, row.project_id, "manage", missing=missing)
    return {row.pdf_sha256, row.xlsx_sha256, row.result_sha256}


@router.put("/reports/{report_id}/documents", status_code=204, openapi_extra={"requestBody": _ANY_FILE})
def mend_report_document(
    own: Annotated[set[str | None], Depends(_documents)], service: Service, body: RawBody
) -> None:
    """Send a report's own PDF, workbook or result again, to mend one that is lost or damaged in storage."""
    if sha256(body).hexdigest() not in own:
        raise BadInputError("this is not the report's PDF, workbook or result, byte for byte as it was made")
    service.blobs.put(body)
