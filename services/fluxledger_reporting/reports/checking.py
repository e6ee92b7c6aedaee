"""Checking a report's PDF for the office, as `fluxledger verify` does offline."""

from uuid import UUID

from fastapi import APIRouter, HTTPException, Request
from fastapi.concurrency import run_in_threadpool

from fluxledger_kit.auth import AnyCaller
from fluxledger_reporting.context import Context, Service
from fluxledger_reporting.reports.aside import ProcessDiedError, run_aside
from fluxledger_reporting.reports.stored import stored_result
from fluxledger_reporting.reports.views import report_of
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.access import PERMISSIONS, Caller
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.verification import Verification

_MAX_AT_ONCE = 2

router = APIRouter(tags=["reports"])
#: Whose reports are being checked. One each, so that nobody takes every slot.
_checking: set[str] = set()

_PDF_BODY = {
    "required": True,
    "content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}},
}


@router.post("/verifications", openapi_extra={"requestBody": _PDF_BODY})
async def verify_report(request: Request, caller: AnyCaller, service: Service) -> Verification:
    """Recompute a report from its own attachments, and compare its ledger with this server's."""
    if not caller.is_admin and not any(_may_read(caller, project_id) for project_id in caller.roles):
        raise HTTPException(403, "checking a report takes the role admin or manager or verifier")
    owner = min(caller.roles, default=f"caller {caller.id}")
    if owner in _checking or len(_checking) >= _MAX_AT_ONCE:
        raise HTTPException(429, "another report is being checked; try again shortly", {"retry-after": "5"})
    _checking.add(owner)
    try:
        pdf = await request.body()
        # A PDF reader skips what a form puts before the file, and would then find its signature broken.
        if pdf.startswith(b"--") or b"%PDF-" not in pdf[:1_024]:
            raise BadInputError("the body is not a PDF; send the file as it is, not in a form")
        return await run_in_threadpool(run_aside, service.settings, _verify, pdf, caller)
    except (ProcessDiedError, TimeoutError) as error:
        raise BadInputError(f"this file could not be checked: {error}") from error
    finally:
        _checking.remove(owner)


def _may_read(caller: Caller, project_id: str) -> bool:
    role = caller.role_in(project_id)
    return role is not None and "read" in PERMISSIONS[role]


def _verify(context: Context, pdf: bytes, caller: Caller) -> Verification:
    # Here, so that only the checking process holds WeasyPrint in memory.
    from fluxledger_reporting.documents import verification

    def ledger_hash_at(project_id: str, position: int) -> str | None:
        if not _may_read(caller, project_id):
            return None
        return verification.unless_absent(lambda: context.capture.ledger_hash(project_id, position))

    def report_on_record(report_id: UUID) -> verification.OnRecord | None:
        with context.database.read() as session:
            row = session.get(ReportRow, report_id)
        if row is None or row.status != "ready" or not _may_read(caller, row.project_id):
            return None
        return verification.OnRecord(report_of(row), stored_result(context, row))

    return verification.verify_report(
        pdf, context.calculation, ledger_hash_at=ledger_hash_at, report_on_record=report_on_record
    )
