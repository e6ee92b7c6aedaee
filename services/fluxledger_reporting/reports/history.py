"""The reports that a project has issued so far."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Self
from uuid import UUID

from sqlmodel import Session, col, select

from fluxledger_kit.database import Database, lock
from fluxledger_reporting.comparison.figures import credits_in
from fluxledger_reporting.tables import ReportRow
from fluxledger_schemas.base import Period
from fluxledger_schemas.reports import Subject


@dataclass(frozen=True)
class History:
    #: Every version, withdrawn or not, in the order of issue. Only the last can still be pending.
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

    @classmethod
    def locked(cls, session: Session, project_id: str, subject: Subject) -> Self:
        """Until the transaction ends, nobody else begins to issue a report, or decides about one."""
        lock(session, f"reports {project_id}")
        return cls.of(session, project_id, subject)

    @cached_property
    def _in_force(self) -> list[ReportRow]:
        """A withdrawal takes the report's earlier versions with it: none of them stands again."""
        gone: set[UUID] = set()
        for row in reversed(self.reports):
            if row.withdrawal or row.superseded_by in gone:
                gone.add(row.id)
        return [row for row in self.reports if row.id not in gone]

    @property
    def standing(self) -> list[ReportRow]:
        """Each issued period's newest version, the first period first."""
        rows = [row for row in self._in_force if row.status == "ready" and row.superseded_by is None]
        return sorted(rows, key=lambda row: row.number or 0)

    @property
    def latest(self) -> ReportRow | None:
        return next(reversed(self.standing), None)

    @property
    def pending(self) -> ReportRow | None:
        return next((row for row in self.reports if row.status == "pending"), None)

    @property
    def next_turn(self) -> int:
        """A withdrawal takes a turn too, so that a report which was planned before it can't follow it."""
        return len(self.reports) + sum(row.withdrawal is not None for row in self.reports) + 1

    def versions_of(self, period: Period | None) -> list[ReportRow]:
        return [row for row in self._in_force if row.period == period]

    def place(self, row: ReportRow, superseded: ReportRow | None) -> None:
        """Give a new report its turn, number and version. After a restore, some versions may not be here.

        It takes over a withdrawn report's number, as a later version, so that no two documents share a name.
        """
        row.turn = self.next_turn
        row.number = superseded.number if superseded else len(self.standing) + 1
        namesakes = [each for each in self.reports if each.number == row.number or each.period == row.period]
        row.version = max((each.version or 0 for each in namesakes), default=0) + 1

    def next_first_day(self, start: date) -> date:
        ends = [row.last_day for row in self._in_force if row.last_day]
        return max(ends) + timedelta(days=1) if ends else start

    def credited_before(self, period: Period | None) -> float | None:
        """The credits of the reports that end before the period. None where there is no such report."""
        if period is None:
            return None
        earlier = [row for row in self.standing if row.last_day and row.last_day < period.first_day]
        return sum(credits_in(row.figures) or 0 for row in earlier) if earlier else None
