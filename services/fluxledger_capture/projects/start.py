"""A project's start, which stays where its first issued report begins."""

from datetime import date

from fastapi import HTTPException

from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_capture.store import Store
from fluxledger_client import ApiError
from fluxledger_kit.peers import peer
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.reports import Report

_STANDING = ("issuing", "issued", "affected")


def check_start(store: Store, before: Project | None, after: Project) -> None:
    """Issued periods follow each other from the start, so moving it would leave none that could be issued.

    Only a move asks the reporting service. Call it with the ledger free: readings must not wait for that.
    """
    if before is None or before.start == after.start:
        return
    try:
        with peer(store.settings, "reporting") as client:
            reports = list(client.reporting.reports(before.id))
    except ApiError as error:
        if not _has_readings(store, before.id):
            # It is still being set up. Were there a report after all, the start could be moved back.
            return
        raise HTTPException(
            503,
            "start: it can move only if no report has been issued, and the reporting service, which knows "
            f"that, gave no answer. Try again once it is running, or keep {before.start} to save the other "
            "changes now",
        ) from error
    issued = {day: report for report in reports if (day := _first_issued_day(report))}
    if issued and (first_day := min(issued)) != after.start:
        report = issued[first_day]
        remedy = "Keep that day" if before.start == first_day else "Move it back to that day"
        raise BadInputError(
            f"start: can't move to {after.start}, because issued report {report.number} (version "
            f"{report.version}, id {report.id}) begins on {first_day}. {remedy}, or make a new project"
        )


def _first_issued_day(report: Report) -> date | None:
    stands = report.life in _STANDING and report.status != "failed"
    return report.period.first_day if stands and report.period else None


def _has_readings(store: Store, project_id: str) -> bool:
    with store.database.read() as session:
        query = entries_of(project_id, entry.position).where(entry.type == "reading")
        return session.scalar(query.limit(1)) is not None
