from fastapi import APIRouter
from sqlmodel import col, select

from fluxledger_kit.auth import Admin
from fluxledger_reporting.context import Service
from fluxledger_reporting.restores.later_reports import record_later_reports
from fluxledger_reporting.tables import RestoreRow
from fluxledger_schemas.paging import Page
from fluxledger_schemas.restores import LaterReports, Restore

router = APIRouter(tags=["restores"])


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
