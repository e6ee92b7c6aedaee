from mimetypes import guess_extension
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, Response

from fluxledger_capture.accounts.credentials import author_of
from fluxledger_capture.attachments.keeping import download, upload
from fluxledger_capture.attachments.media import IMAGE_TYPES, PDF_TYPE
from fluxledger_capture.bodies import documented_body
from fluxledger_capture.store import CurrentStore
from fluxledger_kit.auth import Manager, Reader, Recorder
from fluxledger_kit.bodies import RawBody
from fluxledger_schemas.base import Sha256, Slug
from fluxledger_schemas.field import Attachment

router = APIRouter(prefix="/projects/{project_id}", tags=["photos and files"])

_IMAGES = sorted(set(IMAGE_TYPES.values()))
_BINARY = {"type": "string", "format": "binary"}


def _gives(*media_types: str) -> dict[int | str, dict[str, Any]]:
    return {200: {"content": {media_type: {"schema": _BINARY} for media_type in media_types}}}


@router.put("/photos/{sha256}", openapi_extra=documented_body(_BINARY, *_IMAGES))
def put_photo(
    project_id: Slug, sha256: Sha256, caller: Recorder, store: CurrentStore, body: RawBody
) -> Attachment:
    """Keep a photo of up to 12 MB, before or after the reading that names it. Sending it again mends it."""
    return upload(store, project_id, "photo", sha256, body, author_of(caller))


@router.get("/photos/{sha256}", response_class=Response, responses=_gives(*_IMAGES))
def get_photo(project_id: Slug, sha256: Sha256, _: Reader, store: CurrentStore) -> Response:
    """The photo, checked against its hash."""
    row, content = download(store, project_id, "photo", sha256)
    return Response(content, media_type=row.media_type, headers={"cache-control": "private, max-age=3600"})


@router.put("/files/{sha256}", openapi_extra=documented_body(_BINARY, PDF_TYPE, *_IMAGES))
def put_file(
    project_id: Slug, sha256: Sha256, caller: Manager, store: CurrentStore, body: RawBody
) -> Attachment:
    """Keep a scanned certificate of up to 25 MB, for a calibration's `file` to name.

    Sending any file that the project has again, an import's original too, mends it.
    """
    return upload(store, project_id, "file", sha256, body, author_of(caller))


@router.get(
    "/files/{sha256}",
    response_class=Response,
    responses=_gives(PDF_TYPE, *_IMAGES, "application/octet-stream"),
)
def get_file(project_id: Slug, sha256: Sha256, _: Reader, store: CurrentStore) -> Response:
    """A certificate, or the original of an import, checked against its hash."""
    row, content = download(store, project_id, "file", sha256)
    name = row.name or f"{sha256[:12]}{guess_extension(row.media_type) or ''}"
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, media_type=row.media_type, headers={"content-disposition": disposition})
