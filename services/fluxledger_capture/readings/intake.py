"""Decides what becomes of each reading that is sent, and appends those that are new."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple, NotRequired, TypedDict
from uuid import UUID
from zoneinfo import ZoneInfo

from pydantic import ValidationError
from sqlalchemy import bindparam, select

from fluxledger_capture.ledger.columns import reading_columns
from fluxledger_capture.ledger.entries import entry, withdrawn_by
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
_FIND = select(entry.project_id, entry.reading_id, entry.position, entry.body, withdrawn_by()).where(
    entry.reading_id.in_(bindparam("ids"))
)


class Outcome(TypedDict):
    """A `Receipt` without its id. A model for each would cost as much as validating the reading did."""

    status: ReceiptStatus
    errors: NotRequired[list[FieldError]]
    flags: NotRequired[list[Flag]]


class _Stored(NamedTuple):
    position: int
    body: str
    withdrawn_by: str | None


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
        """Correcting an excluded reading makes it count again, so only those who may exclude `may_restore`."""
        self._ledger = ledger
        self._may_restore = may_restore
        self._project = project_at(ledger.session, ledger.head)
        self._names = KnownNames(self._project)
        self._claims = Claims(ledger)
        self._flagger = Flagger(ledger, self._project)
        self._stored: dict[bytes, _Stored] = {}

    def take(self, readings: Sequence[AnyReading | list[FieldError]]) -> list[Outcome]:
        """What `parse_reading` gave for each item. It takes one look-up and one insert for each thousand."""
        outcomes: list[Outcome] = []
        for start in range(0, len(readings), MAX_BATCH_READINGS):
            chunk = readings[start : start + MAX_BATCH_READINGS]
            self._look_up([reading for reading in chunk if not isinstance(reading, list)])
            outcomes += [
                {"status": "rejected", "errors": reading}
                if isinstance(reading, list)
                else self._take(reading)
                for reading in chunk
            ]
            self._ledger.flush()
        self._ledger.head.recent_values = self._flagger.recent.to_json()
        return outcomes

    def _look_up(self, readings: list[AnyReading]) -> None:
        ids = [reading.id.bytes for reading in readings]
        ids += [reading.corrects.bytes for reading in readings if reading.corrects]
        self._stored = {
            reading_id: _Stored(*rest)
            for project_id, reading_id, *rest in self._ledger.session.connection().execute(
                _FIND, {"ids": ids}
            )
            if project_id == self._ledger.project_id
        }

    def _take(self, reading: AnyReading) -> Outcome:
        body, key = body_of(reading), reading.id.bytes
        if stored := self._stored.get(key):
            return self._compare(reading, body, stored.body)
        if errors := list(self._names.errors(reading)):
            return {"status": "rejected", "errors": errors}
        if reading.corrects and (refusal := self._check_correction(reading.kind, reading.corrects)):
            return refusal
        if reading.kind in CLAIMING_KINDS and (clash := self._claims.take(reading)):
            return {"status": "rejected", "errors": [clash]}
        columns = reading_columns(reading, self._withdraw(reading.corrects) if reading.corrects else 0)
        flags = self._flagger.flags(reading, columns)
        self._stored[key] = _Stored(self._ledger.append("reading", body, columns, flags), body, None)
        return {"status": "stored", "flags": flag_names(flags)} if flags else {"status": "stored"}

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
        """An instant is the same with any offset, or with none in the site's zone; an empty list is no list."""
        values = reading.model_dump(exclude_none=True)
        if isinstance(moment := values.get("taken_at"), datetime):
            zone = moment.tzinfo or ZoneInfo(self._project.timezone)
            values["taken_at"] = moment.replace(tzinfo=zone).timestamp()
        return {name: value for name, value in values.items() if value not in ([], {})}

    def _check_correction(self, kind: str, corrects: UUID) -> Outcome | None:
        target = self._stored.get(corrects.bytes)
        if target is None:
            return _refusal("rejected", "corrects", f"the project has no reading {corrects}")
        if (before := READING.validate_json(target.body).kind) != kind:
            return _refusal("rejected", "kind", f"a {before} reading can only be corrected by another")
        if target.withdrawn_by == "reading":
            return _refusal(
                "conflict", "corrects", "that reading was corrected already; correct its latest version"
            )
        if target.withdrawn_by == "exclusion" and not self._may_restore:
            return _refusal(
                "conflict", "corrects", "that reading was excluded; only a manager can bring it back"
            )
        return None

    def _withdraw(self, corrects: UUID) -> int:
        target = self._stored[corrects.bytes]
        self._stored[corrects.bytes] = target._replace(withdrawn_by="reading")
        return target.position


def _refusal(status: ReceiptStatus, field: str, cause: str) -> Outcome:
    return {"status": status, "errors": [FieldError(field=field, message=cause)]}
