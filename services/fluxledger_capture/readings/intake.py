"""Decides what becomes of each reading that is sent, and appends those that are new."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NotRequired, TypedDict
from uuid import UUID
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from fluxledger_capture.ledger.columns import reading_columns
from fluxledger_capture.ledger.entries import find_readings
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.claims import CLAIMING_KINDS, Claims
from fluxledger_capture.readings.flags import Flagger, flag_names
from fluxledger_schemas.batches import MAX_BATCH_READINGS, ReceiptStatus
from fluxledger_schemas.problems import FieldError, field_errors
from fluxledger_schemas.readings import READING, READING_MODELS, AnyReading
from fluxledger_schemas.references import KnownNames
from fluxledger_schemas.review import Flag

_ERRORS_PER_READING = 10


class Outcome(TypedDict):
    """A `Receipt` without its id. A model for each would cost as much as validating the reading did."""

    status: ReceiptStatus
    errors: NotRequired[list[FieldError]]
    flags: NotRequired[list[Flag]]


#: A reading to append: itself, its body, the position that it withdraws, and its outcome.
_New = tuple[AnyReading, str, int, Outcome]


def parse_reading(item: object) -> AnyReading | list[FieldError]:
    """The reading, or why it is not one."""
    kind = item.get("kind") if isinstance(item, dict) else None
    if not isinstance(kind, str) or kind not in READING_MODELS:
        if not isinstance(item, dict):
            return [FieldError(field="", message="a reading is a JSON object, with an id and a kind")]
        return [FieldError(field="kind", message=f"should be one of {', '.join(READING_MODELS)}")]
    try:
        reading: AnyReading = READING_MODELS[kind].__pydantic_validator__.validate_python(item)
    except ValidationError as error:
        return field_errors(error.errors()[:_ERRORS_PER_READING])
    return reading


class Intake:
    """Each reading is judged as if those before it had been sent on their own."""

    def __init__(self, ledger: Ledger, *, may_restore: bool) -> None:
        """Correcting an excluded reading makes it count again, so only a manager `may_restore`."""
        self._ledger = ledger
        self._may_restore = may_restore
        self._project = project_at(ledger.session, ledger.head)
        self._names = KnownNames(self._project)
        self._claims = Claims(ledger)
        self._flagger = Flagger(ledger, self._project)
        # Of the readings that a chunk names: each one's position and body, and what has withdrawn it.
        self._stored: dict[int, tuple[int, str, str | None]] = {}

    def take(self, readings: Sequence[AnyReading | list[FieldError]]) -> list[Outcome]:
        """What `parse_reading` gave for each item. It takes one look-up and one insert for each thousand."""
        outcomes: list[Outcome] = []
        for start in range(0, len(readings), MAX_BATCH_READINGS):
            outcomes += self._take_chunk(readings[start : start + MAX_BATCH_READINGS])
        self._ledger.head.recent_values = self._flagger.recent.to_json()
        return outcomes

    def _take_chunk(self, chunk: Sequence[AnyReading | list[FieldError]]) -> list[Outcome]:
        """One step at a time for all readings, which is markedly faster than all steps for each."""
        readings = [reading for reading in chunk if not isinstance(reading, list)]
        ids = [reading.id for reading in readings] + [each.corrects for each in readings if each.corrects]
        self._stored = find_readings(self._ledger.session, self._ledger.project_id, ids)
        bodies = iter([body_of(reading) for reading in readings])
        new: list[_New] = []
        outcomes: list[Outcome] = [
            {"status": "rejected", "errors": item}
            if isinstance(item, list)
            else self._judge(item, next(bodies), new)
            for item in chunk
        ]
        columns = [reading_columns(reading, withdraws) for reading, _, withdraws, _ in new]
        flags = list(map(self._flagger.flags, [reading for reading, _, _, _ in new], columns))
        for (_, body, _, outcome), its_columns, its_flags in zip(new, columns, flags, strict=True):
            self._ledger.append("reading", body, its_columns, its_flags)
            if its_flags:
                outcome["flags"] = flag_names(its_flags)
        self._ledger.flush()
        return outcomes

    def _judge(self, reading: AnyReading, body: str, new: list[_New]) -> Outcome:
        """Adds it to `new`, if it is to be stored."""
        key, corrects = reading.id.int, reading.corrects
        if key in self._stored:
            return self._compare(reading, body, self._stored[key][1])
        if errors := [*self._names.errors(reading)]:
            return {"status": "rejected", "errors": errors}
        if corrects and (refusal := self._check_correction(reading.kind, corrects)):
            return refusal
        if reading.kind in CLAIMING_KINDS and (clash := self._claims.take(reading)):
            return {"status": "rejected", "errors": [clash]}
        outcome: Outcome = {"status": "stored"}
        new.append((reading, body, self._withdraw(corrects) if corrects else 0, outcome))
        self._stored[key] = (self._ledger.position + len(new), body, None)
        return outcome

    def _compare(self, reading: AnyReading, body: str, stored_body: str) -> Outcome:
        if body == stored_body:
            return {"status": "duplicate"}
        sent, kept = self._meaning(reading), self._meaning(READING.validate_json(stored_body))
        differing = sorted(name for name in sent.keys() | kept.keys() if sent.get(name) != kept.get(name))
        if not differing:
            return {"status": "duplicate"}
        cause = f"is stored with another {', '.join(differing)}; a correction takes a new id, and `corrects`"
        return _refusal("conflict", "id", cause)

    def _meaning(self, reading: AnyReading) -> dict[str, Any]:
        """An instant is the same with any offset, or none in the site's zone. An empty list is no list."""
        values = reading.model_dump(exclude_none=True)
        if isinstance(moment := values.get("taken_at"), datetime):
            zone = moment.tzinfo or ZoneInfo(self._project.timezone)
            values["taken_at"] = moment.replace(tzinfo=zone).timestamp()
        return {name: value for name, value in values.items() if value not in ([], {})}

    def _check_correction(self, kind: str, corrects: UUID) -> Outcome | None:
        if corrects.int not in self._stored:
            return _refusal("rejected", "corrects", f"the project has no reading {corrects}")
        _, body, withdrawn_by = self._stored[corrects.int]
        if (before := READING.validate_json(body).kind) != kind:
            return _refusal("rejected", "kind", f"a {before} reading can only be corrected by another")
        if withdrawn_by == "reading":
            return _refusal(
                "conflict", "corrects", "that reading was corrected already; correct its latest version"
            )
        if withdrawn_by == "exclusion" and not self._may_restore:
            return _refusal(
                "conflict", "corrects", "that reading was excluded; only a manager can bring it back"
            )
        return None

    def _withdraw(self, corrects: UUID) -> int:
        position, body, _ = self._stored[corrects.int]
        self._stored[corrects.int] = (position, body, "reading")
        return position


def _refusal(status: ReceiptStatus, field: str, cause: str) -> Outcome:
    return {"status": status, "errors": [FieldError(field=field, message=cause)]}
