"""Importing the queue that a phone exported, because it could not send it."""

from base64 import b64decode
from itertools import groupby
from operator import attrgetter

from fastapi import HTTPException

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.accounts.devices import author_of_readings
from fluxledger_capture.attachments.keeping import keep_file, upload
from fluxledger_capture.bodies import parse_body
from fluxledger_capture.field import voids
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.readings.batches import receipts
from fluxledger_capture.readings.intake import Intake, Outcome, parse_reading
from fluxledger_capture.store import Store
from fluxledger_schemas.access import Caller
from fluxledger_schemas.field import QueueFile, QueueReceipts
from fluxledger_schemas.problems import BadInputError


def import_queue(store: Store, project_id: str, content: bytes, caller: Caller) -> QueueReceipts:
    """The readings name both their technicians and the importer. The file is kept after them."""
    queue, importer = parse_body(QueueFile, content), author_of(caller)
    if queue.project_id != project_id:
        raise BadInputError(f"project_id: the file is from project '{queue.project_id}', not '{project_id}'")
    with store.database.read() as session:
        head_of(session, project_id)
    refused = _upload_photos(store, queue, importer)
    digest = store.blobs.put(content)
    outcomes: list[Outcome] = []
    with store.database.write() as session:
        for (device_id, person), run in groupby(queue.readings, attrgetter("device_id", "person")):
            author = author_of_readings(session, project_id, device_id, caller, person)
            with appending(session, project_id, author, even_archived=True) as ledger:
                intake = Intake(ledger, may_restore=False)
                outcomes += intake.take(parse_reading(item.reading) for item in run)
        with appending(session, project_id, importer, even_archived=True) as ledger:
            requests = voids.take(ledger, queue.void_requests, caller)
            if any(outcome["status"] == "stored" for outcome in outcomes):
                keep_file(ledger, "phone-queue.json", digest, len(content))
    return QueueReceipts.model_validate(
        {
            "results": receipts([item.reading for item in queue.readings], outcomes),
            "photos_stored": len(queue.photos) - len(refused),
            "photos_refused": refused,
            "void_requests": requests,
        }
    )


def _upload_photos(store: Store, queue: QueueFile, importer: str) -> dict[str, str]:
    """Gives why any was refused. A damaged photo holds back nothing else."""
    refused = {}
    for digest, photo in queue.photos.items():
        try:
            upload(store, queue.project_id, "photo", digest, b64decode(photo), importer)
        except HTTPException as error:
            refused[digest] = error.detail
        except ValueError as error:
            refused[digest] = str(error)
    return refused
