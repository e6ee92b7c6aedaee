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
from fluxledger_schemas.problems import FieldError, RefusalCode, coded_error
from fluxledger_schemas.readings import READING, AnyReading

CLAIMING_KINDS = frozenset({"core", "electricity", "meter"})


class _Claim(NamedTuple):
    """A range of names or days, both ends included."""

    first: str
    last: str
    reading_id: UUID
    reading: AnyReading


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
            return _held_by(other.reading)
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
        return _Claim(reading.sample, reading.sample, reading.id, reading)
    if reading.kind == "meter":
        key = f"{reading.date} {reading.meter}"
        return _Claim(key, key, reading.id, reading)
    assert reading.kind == "electricity"
    return _Claim(str(reading.first_day), str(reading.last_day), reading.id, reading)


def _held_by(holder: AnyReading) -> FieldError:
    def error(code: RefusalCode, field: str, what: str, **slots: str) -> FieldError:
        message = (
            f"reading {holder.id} already records {what}; to replace it, send this one as its correction"
        )
        return coded_error(code, field, message, reading_id=str(holder.id), **slots)

    if holder.kind == "core":
        return error("sample_recorded", "sample", f"core sample '{holder.sample}'", sample=holder.sample)
    if holder.kind == "meter":
        meter, day = holder.meter, str(holder.date)
        return error("meter_recorded", "date", f"meter '{meter}' on {day}", meter=meter, day=day)
    assert holder.kind == "electricity"
    first, last = str(holder.first_day), str(holder.last_day)
    what = f"electricity from {first} to {last}, both days included"
    return error("electricity_recorded", "from", what, first_day=first, last_day=last)
