"""What only one counted reading may hold: a core sample's name, days of electricity, a meter's day.

A second is nearly always the first one entered again. Refusing it as it arrives tells the person who can mend
it, and the calculation relies on that for cores.
"""

from bisect import bisect_right, insort
from operator import attrgetter
from typing import NamedTuple
from uuid import UUID

from fluxledger_capture.ledger.entries import entries_of, entry, withdrawn_positions
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.readings import READING, AnyReading

CLAIMING_KINDS = frozenset({"core", "electricity", "meter"})


class _Claim(NamedTuple):
    """A range of names or days, both ends included."""

    first: str
    last: str
    reading_id: UUID
    field: str
    what: str


class Claims:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._by_kind: dict[str, list[_Claim]] = {}

    def take(self, reading: AnyReading) -> FieldError | None:
        """Claim what the reading holds, in place of the one that it corrects; or say who holds it."""
        claim, held = _claim_of(reading), self._held(reading.kind)
        others = (
            [other for other in held if other.reading_id != reading.corrects] if reading.corrects else held
        )
        # They are sorted and don't overlap, so only the last that begins early enough can reach this one.
        place = bisect_right(others, claim.last, key=attrgetter("first"))
        if place and (other := others[place - 1]).last >= claim.first:
            return FieldError(
                field=claim.field,
                message=f"reading {other.reading_id} already records {other.what}; "
                "to replace it, send this one as its correction",
            )
        insort(others, claim)
        self._by_kind[reading.kind] = others
        return None

    def _held(self, kind: str) -> list[_Claim]:
        if kind not in self._by_kind:
            project_id = self._ledger.project_id
            query = entries_of(project_id, entry.body).where(
                entry.kind == kind, entry.position.not_in(withdrawn_positions(project_id))
            )
            bodies = self._ledger.session.scalars(query)
            self._by_kind[kind] = sorted(_claim_of(READING.validate_json(body)) for body in bodies)
        return self._by_kind[kind]


def _claim_of(reading: AnyReading) -> _Claim:
    if reading.kind == "core":
        return _Claim(reading.sample, reading.sample, reading.id, "sample", f"core sample '{reading.sample}'")
    if reading.kind == "meter":
        key = f"{reading.date} {reading.meter}"
        return _Claim(key, key, reading.id, "date", f"meter '{reading.meter}' on {reading.date}")
    assert reading.kind == "electricity"
    first, last = str(reading.first_day), str(reading.last_day)
    return _Claim(first, last, reading.id, "from", f"electricity from {first} to {last}, both days included")
