"""Decides what becomes of each reading that is sent, and appends those that are new."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial
from itertools import islice, repeat
from operator import attrgetter
from typing import Any, NotRequired, TypedDict
from uuid import UUID
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from fluxledger_capture.ledger.columns import Columns, reading_columns
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import find_readings
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.projects.former_names import FormerNames
from fluxledger_capture.readings.claims import CLAIMING_KINDS, Claims
from fluxledger_capture.readings.flags import Flagger, flag_names
from fluxledger_capture.readings.latecomers import Latecomers
from fluxledger_schemas.batches import MAX_BATCH_READINGS, ReceiptStatus
from fluxledger_schemas.problems import FieldError, RefusalCode, coded_error, field_errors
from fluxledger_schemas.readings import READING, READING_MODELS, AnyReading
from fluxledger_schemas.references import KnownNames
from fluxledger_schemas.review import Flag

_ERRORS_PER_READING = 10
#: So many parsed readings fit in the processor's cache. A whole batch does not, and is a fifth slower.
_CHUNK_READINGS = 100


class Outcome(TypedDict):
    """A `Receipt` without its id. A model for each would cost as much as validating the reading did."""

    status: ReceiptStatus
    errors: NotRequired[list[FieldError]]
    flags: NotRequired[list[Flag]]
    #: The same errors, with the nearest known names. See `with_hints`.
    hinted_errors: NotRequired[Callable[[], list[FieldError]]]


_KIND = attrgetter("kind")
_STORED: Outcome = {"status": "stored"}

#: A reading, or why an item is not one.
Parsed = AnyReading | list[FieldError]
#: A reading to append: its body, its columns and its flags.
_New = tuple[str, Columns, int]


def parse_reading(item: object) -> Parsed:
    kind = item.get("kind") if isinstance(item, dict) else None
    if not isinstance(kind, str) or kind not in READING_MODELS:
        if not isinstance(item, dict):
            return [coded_error("unknown_kind", "", "a reading is a JSON object, with an id and a kind")]
        return [coded_error("unknown_kind", "kind", f"should be one of {', '.join(READING_MODELS)}")]
    try:
        reading: AnyReading = READING_MODELS[kind].__pydantic_validator__.validate_python(item)
    except ValidationError as error:
        return field_errors(error.errors()[:_ERRORS_PER_READING])
    return reading


def with_hints(outcome: Outcome) -> Outcome:
    """What the sender is told. Hints take time, so ask only once the ledger has been let go."""
    if "hinted_errors" not in outcome:
        return outcome
    return {"status": outcome["status"], "errors": outcome["hinted_errors"]()}


class Intake:
    """Each reading is judged as if those before it had been sent on their own."""

    def __init__(self, ledger: Ledger, *, may_restore: bool, hopeful: bool = False) -> None:
        """Correcting an excluded reading makes it count again, so only a manager `may_restore`.

        A batch that is sent again begins with what is stored. So if its first chunk is all new, a `hopeful`
        intake leaves the rest to the ledger's unique index, which raises `IntegrityError` if one is not.
        """
        self._ledger = ledger
        self._may_restore = may_restore
        self._hopeful = hopeful
        self._project = project_at(ledger.session, ledger.head)
        self._names = KnownNames(self._project)
        renamings = renamings_of(ledger.session, ledger.project_id)
        self._latecomers = Latecomers(ledger, FormerNames(self._project, renamings)) if renamings else None
        self._claims = Claims(ledger)
        self._flagger = Flagger(ledger, self._project)
        # Of the readings named since the last insert: each one's position and body, and what withdrew it.
        self._stored: dict[int, tuple[int, str, str | None]] = {}

    def take(self, readings: Iterable[Parsed]) -> list[Outcome]:
        """What `parse_reading` gives for each item, best as it is needed. One insert stores each thousand."""
        outcomes: list[Outcome] = []
        rest = iter(readings)
        while chunk := list(islice(rest, _CHUNK_READINGS)):
            outcomes += self._take_chunk(chunk, is_first=not outcomes)
            chunk.clear()
            if len(outcomes) % MAX_BATCH_READINGS == 0:
                self._insert()
        self._insert()
        self._ledger.head.recent_values = self._flagger.recent.to_json()
        return outcomes

    def _insert(self) -> None:
        self._ledger.flush()
        self._stored.clear()

    def _take_chunk(self, chunk: Sequence[Parsed], *, is_first: bool) -> list[Outcome]:
        """One step at a time for all readings, which is markedly faster than all steps for each."""
        readings = [reading for reading in chunk if not isinstance(reading, list)]
        if self._latecomers:
            readings = self._latecomers.caught_up(readings)
        bodies, columns = list(map(body_of, readings)), list(map(reading_columns, readings))
        errors = [self._names.errors(reading, hints=False) for reading in readings]
        corrected = [bytearray(each.corrects.bytes) for each in readings if each.corrects]
        # A reading that is refused never reaches the index, and might be a duplicate.
        may_refuse = corrected or any(errors) or not CLAIMING_KINDS.isdisjoint(map(_KIND, columns))
        if is_first or may_refuse or not self._hopeful:
            self._look_up([each.reading_id for each in columns] + corrected)
        new: list[_New] = []
        judged = map(self._judge, readings, bodies, columns, errors, repeat(new))
        outcomes: list[Outcome] = [
            {"status": "rejected", "errors": item} if isinstance(item, list) else next(judged)
            for item in chunk
        ]
        self._ledger.extend("reading", new)
        return outcomes

    def _look_up(self, keys: Sequence[bytearray | None]) -> None:
        found = find_readings(self._ledger.connection, self._ledger.project_id, keys)
        self._hopeful &= not found
        for key, stored in found.items():
            # What an earlier chunk withdrew is not in the database yet, so what is known already stands.
            self._stored.setdefault(key, stored)

    def _judge(
        self, reading: AnyReading, body: str, columns: Columns, errors: list[FieldError], new: list[_New]
    ) -> Outcome:
        """Adds it to `new`, if it is to be stored."""
        key, corrects = reading.id.int, reading.corrects
        if key in self._stored:
            return self._compare(reading, body, self._stored[key][1])
        if errors:
            hinted = partial(self._names.errors, reading)
            return {"status": "rejected", "errors": errors, "hinted_errors": hinted}
        if corrects and (refusal := self._check_correction(columns.kind, corrects)):
            return refusal
        if columns.kind in CLAIMING_KINDS and (clash := self._claims.take(reading)):
            return {"status": "rejected", "errors": [clash]}
        if corrects:
            columns = columns._replace(withdraws=self._withdraw(corrects))
        flags = self._flagger.flags(reading, columns)
        new.append((body, columns, flags))
        self._stored[key] = (self._ledger.position + len(new), body, None)
        return {"status": "stored", "flags": flag_names(flags)} if flags else _STORED

    def _compare(self, reading: AnyReading, body: str, stored_body: str) -> Outcome:
        if body == stored_body:
            return {"status": "duplicate"}
        sent, kept = self._meaning(reading), self._meaning(READING.validate_json(stored_body))
        differing = sorted(name for name in sent.keys() | kept.keys() if sent.get(name) != kept.get(name))
        if not differing:
            return {"status": "duplicate"}
        cause = f"is stored with another {', '.join(differing)}; a correction takes a new id, and `corrects`"
        return _refusal("conflict", "stored_differently", "id", cause)

    def _meaning(self, reading: AnyReading) -> dict[str, Any]:
        """An instant is the same with any offset, or none in the site's zone. An empty list is no list."""
        values = reading.model_dump(exclude_none=True)
        if isinstance(moment := values.get("taken_at"), datetime):
            zone = moment.tzinfo or ZoneInfo(self._project.timezone)
            values["taken_at"] = moment.replace(tzinfo=zone).timestamp()
        return {name: value for name, value in values.items() if value not in ([], {})}

    def _check_correction(self, kind: str, corrects: UUID) -> Outcome | None:
        if corrects.int not in self._stored:
            return _refusal(
                "rejected", "original_missing", "corrects", f"the project has no reading {corrects}"
            )
        _, body, withdrawn_by = self._stored[corrects.int]
        if (before := READING.validate_json(body).kind) != kind:
            cause = f"a {before} reading can only be corrected by another"
            return _refusal("rejected", "original_of_other_kind", "kind", cause)
        if withdrawn_by == "reading":
            cause = "that reading was corrected already; correct its latest version"
            return _refusal("conflict", "original_corrected", "corrects", cause)
        if withdrawn_by == "exclusion" and not self._may_restore:
            cause = "that reading was excluded; only a manager can bring it back"
            return _refusal("conflict", "original_excluded", "corrects", cause)
        return None

    def _withdraw(self, corrects: UUID) -> int:
        position, body, _ = self._stored[corrects.int]
        self._stored[corrects.int] = (position, body, "reading")
        return position


def _refusal(status: ReceiptStatus, code: RefusalCode, field: str, cause: str) -> Outcome:
    return {"status": status, "errors": [coded_error(code, field, cause)]}
