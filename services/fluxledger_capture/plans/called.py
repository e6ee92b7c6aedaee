"""The reserves that have been called, as a batch of readings arrives."""

from datetime import date
from uuid import UUID

from sqlmodel import Session

from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_positions
from fluxledger_capture.plans.planned import is_at, rounds_ending_from
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import UnmeasuredReading
from fluxledger_schemas.reserves import called_reserves
from fluxledger_schemas.rounds import Stop


class CalledReserves:
    """It reads the ledger only once a reading is off the planned stops, or a report comes: most never do."""

    def __init__(self, session: Session, project: Project) -> None:
        self._session = session
        self._project = project
        self._reports: dict[UUID | None, UnmeasuredReading] | None = None
        self._by_day: dict[date, list[Stop]] = {}

    def note(self, report: UnmeasuredReading) -> None:
        """A report of this batch, which the ledger does not hold yet."""
        reports = self._standing()
        reports.pop(report.corrects, None)
        reports[report.id] = report
        self._by_day.clear()

    def has(self, kind: str, day: date, zone: str, place: str) -> bool:
        if day not in self._by_day:
            self._by_day[day] = self._called_on(day)
        return any(kind in stop.reading_kinds and is_at(stop, zone, place) for stop in self._by_day[day])

    def _called_on(self, day: date) -> list[Stop]:
        """By the reports of the whole quarter or month that a plan stands for, as the calculation goes."""
        project, reports = self._project, self._standing().values()
        called = []
        for round_ in rounds_ending_from(self._session, project.id, day) if reports else ():
            if round_.period.covers(day):
                days = round_.stands_for(project.start)
                called += called_reserves(
                    round_.plan, (one for one in reports if days.covers(one.day(project)))
                )
        return called

    def _standing(self) -> dict[UUID | None, UnmeasuredReading]:
        if self._reports is None:
            bodies = entries_of(self._project.id, entry.body).where(
                entry.kind == "unmeasured", entry.position.not_in(withdrawn_positions(self._project.id))
            )
            reports = map(UnmeasuredReading.model_validate_json, self._session.connection().scalars(bodies))
            self._reports = {report.id: report for report in reports}
        return self._reports
