"""A batch of readings: one transaction, and a receipt for each."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy.exc import IntegrityError

from fluxledger_capture.accounts.devices import author_of_readings, note_sending
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.readings.intake import Intake, Outcome, parse_reading, with_hints
from fluxledger_capture.store import now
from fluxledger_kit.database import Database
from fluxledger_schemas.access import Caller
from fluxledger_schemas.batches import Batch


def store_batch(database: Database, project_id: str, caller: Caller, batch: Batch) -> list[dict[str, Any]]:
    # The skew is taken before any wait for the ledger.
    skew_s = round((batch.sent_at - now()).total_seconds()) if batch.sent_at else None

    def store(*, hopeful: bool) -> list[Outcome]:
        with database.write() as session:
            author = author_of_readings(session, project_id, batch.device_id, caller, batch.person)
            # A phone may hold the only copy, so an archived project takes them too.
            with appending(session, project_id, author, clock_skew_s=skew_s, even_archived=True) as ledger:
                intake = Intake(ledger, may_restore=caller.may(project_id, "manage"), hopeful=hopeful)
                outcomes = intake.take(map(parse_reading, batch.readings))
            note_sending(session, caller)
        return outcomes

    try:
        outcomes = store(hopeful=True)
    except IntegrityError:
        outcomes = store(hopeful=False)
    return receipts(batch.readings, outcomes)


def receipts(items: Iterable[object], outcomes: Iterable[Outcome]) -> list[dict[str, Any]]:
    told = map(with_hints, outcomes)
    return [{"id": _id_as_sent(item), **outcome} for item, outcome in zip(items, told, strict=True)]


def _id_as_sent(item: object) -> str | None:
    sent = item.get("id") if isinstance(item, dict) else None
    return sent[:100] if isinstance(sent, str) and sent.isprintable() else None
