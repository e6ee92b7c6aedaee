"""Keeping photos and files, and finding them again."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Literal

from fastapi import HTTPException
from sqlmodel import Session, col, select

from fluxledger_capture.attachments.media import certificate_type, photo_type
from fluxledger_capture.attachments.tables import AttachmentRow
from fluxledger_capture.ledger.columns import Columns
from fluxledger_capture.ledger.entries import head_of
from fluxledger_capture.ledger.writing import Ledger, appending, body_of
from fluxledger_capture.store import Store
from fluxledger_schemas.field import MAX_PHOTO_BYTES, Attachment
from fluxledger_schemas.ledger import KeptFile
from fluxledger_schemas.problems import BadInputError

AttachmentKind = Literal["photo", "file"]

_MEND = "send it again, or restore it from a backup"


def upload(
    store: Store, project_id: str, kind: AttachmentKind, digest: str, content: bytes, author: str
) -> Attachment:
    """The readings or the project that name its hash are what ties it into the ledger.

    One that the project has already is stored again, which mends it if it was lost or damaged.
    """
    if (arrived := sha256(content).hexdigest()) != digest:
        raise BadInputError(f"what arrived has the SHA-256 {arrived}, not {digest}; send it again")
    if kind == "photo" and len(content) > MAX_PHOTO_BYTES:
        raise HTTPException(413, f"the photo is over the limit of {MAX_PHOTO_BYTES // 10**6} MB")
    with store.database.read() as session:
        head_of(session, project_id)
        known = session.get(AttachmentRow, (project_id, kind, digest))
    # An import's original is neither a photo nor a certificate.
    type_of = photo_type if kind == "photo" else certificate_type
    media_type = known.media_type if known else type_of(content)
    attachment = Attachment(sha256=digest, media_type=media_type, size_bytes=len(content))
    store.blobs.put(content)
    with store.database.write() as session, appending(session, project_id, author) as ledger:
        _record(ledger, kind, attachment, name=None)
    return attachment


def keep_file(ledger: Ledger, name: str, digest: str, size_bytes: int) -> str:
    """Enter an imported file, which is in the blob store already, into the ledger once."""
    name = "".join(filter(str.isprintable, name)).strip()[-200:] or "unnamed"
    attachment = Attachment(sha256=digest, media_type="application/octet-stream", size_bytes=size_bytes)
    if _record(ledger, "file", attachment, name):
        kept = KeptFile(name=name, sha256=digest, size_bytes=size_bytes)
        ledger.append("file", body_of(kept), Columns("file"))
    return digest


def download(store: Store, project_id: str, kind: AttachmentKind, digest: str) -> tuple[AttachmentRow, bytes]:
    with store.database.read() as session:
        row = session.get(AttachmentRow, (project_id, kind, digest))
    if row is None:
        raise HTTPException(404, f"the project has no {kind} {digest}; it may still be on its way")
    try:
        content = store.blobs.get(digest)
    except FileNotFoundError as error:
        raise HTTPException(500, f"{kind} {digest} is gone from storage; {_MEND}") from error
    if sha256(content).hexdigest() != digest:
        raise HTTPException(500, f"{kind} {digest} was changed in storage; {_MEND}")
    return row, content


def missing_photos(session: Session, project_id: str, digests: Sequence[str]) -> list[str]:
    query = select(AttachmentRow.sha256).where(
        AttachmentRow.project_id == project_id,
        AttachmentRow.kind == "photo",
        col(AttachmentRow.sha256).in_(digests),
    )
    kept = set(session.exec(query))
    return [digest for digest in digests if digest not in kept]


def _record(ledger: Ledger, kind: AttachmentKind, attachment: Attachment, name: str | None) -> bool:
    """Gives whether it is new to the project."""
    if ledger.session.get(AttachmentRow, (ledger.project_id, kind, attachment.sha256)):
        return False
    ledger.session.add(
        AttachmentRow(
            **attachment.model_dump(),
            project_id=ledger.project_id,
            kind=kind,
            name=name,
            author=ledger.author,
            received_at=ledger.received,
        )
    )
    return True
