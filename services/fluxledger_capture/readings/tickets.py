"""Weighbridge tickets that the project has already."""

from collections import defaultdict
from uuid import UUID

from pydantic_core import from_json

from fluxledger_capture.ledger.columns import DAY_S
from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_positions
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_schemas.readings import Weighing

_WEEK_S = 7 * DAY_S


class Tickets:
    """No index holds them, so only the weeks beside a weighing's are read. The calculation compares all."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        #: By kind and week, the ids of the readings that have each ticket.
        self._weeks: dict[tuple[str, int], dict[str, list[UUID]]] = {}
        self._corrected: set[UUID | None] = set()

    def add(self, kind: str, reading: Weighing, time_s: int) -> bool:
        """Take it in place of the one that it corrects, and give whether another has its ticket."""
        self._corrected.add(reading.corrects)
        if reading.ticket is None:
            return False
        ticket, week = reading.ticket.casefold(), time_s // _WEEK_S
        near = [self._of_week(kind, each) for each in (week, week - 1, week + 1)]
        is_repeat = any(other not in self._corrected for each in near for other in each.get(ticket, ()))
        near[0][ticket].append(reading.id)
        return is_repeat

    def _of_week(self, kind: str, week: int) -> dict[str, list[UUID]]:
        if (kind, week) not in self._weeks:
            project_id = self._ledger.project_id
            query = entries_of(project_id, entry.body).where(
                entry.kind == kind,
                entry.time_s.between(week * _WEEK_S, (week + 1) * _WEEK_S - 1),
                entry.position.not_in(withdrawn_positions(project_id)),
            )
            tickets = self._weeks[kind, week] = defaultdict(list)
            for stored in map(from_json, self._ledger.session.scalars(query)):
                if ticket := stored.get("ticket"):
                    tickets[ticket.casefold()].append(UUID(stored["id"]))
        return self._weeks[kind, week]
