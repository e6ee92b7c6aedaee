"""The reports that a project has issued so far."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

from sqlmodel import Session, col, select

from fluxledger_kit.database import Database
from fluxledger_reporting.results.figures import credits_in
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.base import Period
from fluxledger_schemas.reports import Subject


@dataclass(frozen=True)
class History:
    #: Every version, in the order of issue. Only the last can still be pending.
    reports: list[ReportRow]

    @classmethod
    def read(cls, database: Database, project_id: str, subject: Subject = "monitoring") -> Self:
        with database.read() as session:
            return cls.of(session, project_id, subject)

    @classmethod
    def of(cls, session: Session, project_id: str, subject: Subject) -> Self:
        query = select(ReportRow).where(
            ReportRow.project_id == project_id,
            ReportRow.subject == subject,
            ReportRow.status != "failed",
            col(ReportRow.turn).is_not(None),
        )
        return cls(list(session.exec(query.order_by(col(ReportRow.turn)))))

    @property
    def standing(self) -> list[ReportRow]:
        """Each issued period's newest version."""
        return [row for row in self.reports if row.status == "ready" and row.superseded_by is None]

    @property
    def pending(self) -> ReportRow | None:
        return next((row for row in self.reports if row.status == "pending"), None)

    def versions_of(self, period: Period | None) -> list[ReportRow]:
        return [row for row in self.reports if row.period == period]

    def place(self, row: ReportRow, superseded: ReportRow | None) -> None:
        """Give a new report its turn, number and version. After a restore, some versions may not be here."""
        row.turn = len(self.reports) + 1
        row.number = superseded.number if superseded else len(self.standing) + 1
        row.version = max((each.version or 0 for each in self.versions_of(row.period)), default=0) + 1

    def next_first_day(self, start: date) -> date:
        ends = [row.last_day for row in self.reports if row.last_day]
        return max(ends) + timedelta(days=1) if ends else start

    def credited_before(self, period: Period | None) -> float | None:
        """The credits of the reports that end before the period. None where there is no such report."""
        if period is None:
            return None
        earlier = [row for row in self.standing if row.last_day and row.last_day < period.first_day]
        return sum(credits_in(row.figures) or 0 for row in earlier) if earlier else None
