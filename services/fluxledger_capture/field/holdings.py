"""Whether the server still has what a phone has sent it. After a restore, it may not."""

from fluxledger_capture.attachments.keeping import missing_photos
from fluxledger_capture.ledger.entries import entries_of, entry, find_readings, head_of, published
from fluxledger_capture.store import Store
from fluxledger_kit.blobs import intact
from fluxledger_schemas.field import Holdings, Losses


def losses_of(store: Store, project_id: str, held: Holdings) -> Losses:
    seen = held.ledger
    with store.database.snapshot() as session:
        head = published(head_of(session, project_id))
        # By its hash, since a restored ledger soon grows past the position again.
        went_back = seen is not None and (
            not 0 < seen.position <= head.position
            or session.scalar(entries_of(project_id, entry.hash).where(entry.position == seen.position))
            != seen.hash
        )
        keys = [bytearray(each.bytes) for each in held.readings]
        stored = find_readings(session.connection(), project_id, keys) if keys else {}
        photos = missing_photos(session, project_id, held.photos)
    if seen is None:
        photos += [each for each in held.photos if each not in photos and intact(store.blobs, each) is None]
    return Losses(
        ledger=head,
        went_back=went_back,
        readings=[each for each in held.readings if each.int not in stored],
        photos=photos,
    )
