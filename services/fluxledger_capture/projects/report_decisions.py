"""The reporting service decides about reports, and has each decision entered here for the verifier."""

from fastapi import APIRouter, Depends, HTTPException

from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_capture.ledger.writing import Ledger, appending
from fluxledger_capture.projects.changes import record_change
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import AnyCaller
from fluxledger_schemas.base import Slug
from fluxledger_schemas.ledger import Decisions, ProjectChange, ReportDecision


def _only_a_service(caller: AnyCaller) -> None:
    if caller.kind != "service":
        raise HTTPException(403, "a report is withdrawn, or its change accepted, at the reporting service")


router = APIRouter(
    prefix="/projects/{project_id}", tags=["projects"], dependencies=[Depends(_only_a_service)]
)


@router.post("/report-decisions", status_code=204)
def record_report_decision(project_id: Slug, decision: ReportDecision, store: CurrentStore) -> None:
    """For the reporting service alone. A decision is entered once, however often it is sent."""
    with store.database.write() as session, appending(session, project_id, decision.by) as ledger:
        if not _holds(ledger, decision):
            project = project_at(session, ledger.head)
            record_change(ledger, ProjectChange(project=project, reason=decision.reason, report=decision))


def _holds(ledger: Ledger, decision: ReportDecision) -> bool:
    mentions = entries_of(ledger.project_id, entry.body).where(
        entry.type == "project", entry.body.contains(str(decision.id))
    )
    entered = (Decisions.model_validate_json(body).report for body in ledger.session.scalars(mentions).all())
    return any(each and each.id == decision.id for each in entered)
