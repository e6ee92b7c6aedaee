"""Readings from a sender that has not heard of a renaming, such as a phone that was offline."""

from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from fluxledger_capture.ledger.entries import find_readings
from fluxledger_capture.ledger.writing import Ledger
from fluxledger_capture.projects.former_names import FormerNames, names_in
from fluxledger_schemas.readings import READING, AnyReading
from fluxledger_schemas.renamings import carried_id

#: As `find_readings` gives it: the position, the body, and what withdrew it.
_Stored = tuple[int, str, str | None]


class Latecomers:
    def __init__(self, ledger: Ledger, names: FormerNames) -> None:
        self._ledger, self._names = ledger, names

    def caught_up(self, readings: Sequence[AnyReading]) -> list[AnyReading]:
        """Each as it would have been sent by someone who knew."""
        stored = self._find(key for each in readings for key in (each.id, each.corrects) if key)
        updates = [
            self._as_stored(each, stored) if each.id.int in stored else self._as_today(each, stored)
            for each in readings
        ]
        return [
            each.model_copy(update=update) if update else each
            for each, update in zip(readings, updates, strict=True)
        ]

    def _as_stored(self, sent: AnyReading, stored: dict[int, _Stored]) -> dict[str, Any]:
        """One that is sent again is a duplicate, whichever of a well's names it bears."""
        position, body, _ = stored[sent.id.int]
        kept = READING.validate_json(body)
        update: dict[str, Any] = {
            field: name
            for what, field, name in names_in(kept)
            if getattr(sent, field, None) in self._names.ever(what, name, position)
        }
        if sent.corrects != kept.corrects and kept.corrects in self._versions(sent.corrects, stored):
            update["corrects"] = kept.corrects
        return update

    def _as_today(self, sent: AnyReading, stored: dict[int, _Stored]) -> dict[str, Any]:
        update: dict[str, Any] = self._names.for_new(sent)
        if versions := self._versions(sent.corrects, stored):
            position, body, _ = stored[versions[0].int]
            corrected = READING.validate_json(body)
            update["corrects"] = versions[-1]
            # A correction that leaves a name alone means the same well, even if another has that name now.
            for what, field, name in names_in(corrected):
                today = self._names.today(what, name, position)
                if getattr(sent, field, None) == name and today in self._names.listed[what]:
                    update[field] = today
        return update

    def _versions(self, reading_id: UUID | None, stored: dict[int, _Stored]) -> list[UUID]:
        """Its id, and those under which renamings have carried it over. Empty if it is not stored."""
        if reading_id is None or reading_id.int not in stored:
            return []
        versions, (position, _, withdrawn_by) = [reading_id], stored[reading_id.int]
        while withdrawn_by == "reading":
            later = [each for each in self._names.renamings if each.position > position]
            found = self._find(carried_id(versions[-1], each.hash) for each in later)
            if not found:
                break
            key, (position, _, withdrawn_by) = found.popitem()
            versions.append(UUID(int=key))
        return versions

    def _find(self, ids: Iterable[UUID]) -> dict[int, _Stored]:
        keys = [bytearray(each.bytes) for each in ids]
        return find_readings(self._ledger.connection, self._ledger.project_id, keys) if keys else {}
