"""Checking a report's PDF for the office, as `fluxledger verify` does offline."""

from threading import BoundedSemaphore

from fastapi import APIRouter, HTTPException, Request
from fastapi.concurrency import run_in_threadpool

from fluxledger_client import ApiError
from fluxledger_kit.auth import AnyCaller
from fluxledger_reporting.context import Context, Service
from fluxledger_reporting.jobs.aside import ProcessDiedError, run_aside
from fluxledger_schemas.access import PERMISSIONS, Caller
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.verification import Verification

_MAX_AT_ONCE = 2

router = APIRouter(tags=["reports"])
_slots = BoundedSemaphore(_MAX_AT_ONCE)

_PDF_BODY = {
    "required": True,
    "content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}},
}


@router.post("/verifications", openapi_extra={"requestBody": _PDF_BODY})
async def verify_report(request: Request, caller: AnyCaller, service: Service) -> Verification:
    """Recompute a report from its own attachments, and compare its ledger with this server's."""
    if not caller.is_admin and not any(_may_read(caller, project_id) for project_id in caller.roles):
        raise HTTPException(403, "checking a report takes the role admin or manager or verifier")
    if not _slots.acquire(blocking=False):
        raise HTTPException(429, f"{_MAX_AT_ONCE} reports are being checked already", {"retry-after": "5"})
    try:
        pdf = await request.body()
        # A PDF reader skips what a form puts before the file, and would then find its signature broken.
        if pdf.startswith(b"--") or b"%PDF-" not in pdf[:1_024]:
            raise BadInputError("the body is not a PDF; send the file as it is, not in a form")
        return await run_in_threadpool(run_aside, service.settings, _verify, pdf, caller)
    except (ProcessDiedError, TimeoutError) as error:
        raise BadInputError(f"this file could not be checked: {error}") from error
    finally:
        _slots.release()


def _may_read(caller: Caller, project_id: str) -> bool:
    role = caller.role_in(project_id)
    return role is not None and "read" in PERMISSIONS[role]


def _verify(context: Context, pdf: bytes, caller: Caller) -> Verification:
    # Here, so that only the checking process holds WeasyPrint in memory.
    from fluxledger_reporting import verification

    def ledger_hash_at(project_id: str, position: int) -> str | None:
        try:
            return (
                context.capture.ledger_hash(project_id, position) if _may_read(caller, project_id) else None
            )
        except ApiError as error:
            if error.status == 404:
                return None
            raise

    return verification.verify_report(pdf, context.calculation, ledger_hash_at=ledger_hash_at)
