"""Answers that are files."""

from pathlib import PurePosixPath
from typing import Any

from fastapi import Response

_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".geojson": "application/geo+json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def download(content: bytes, name: str) -> Response:
    """`name` goes into a header, so make it of slugs and dates, never of free text."""
    return Response(
        content,
        media_type=_MEDIA_TYPES[PurePosixPath(name).suffix],
        headers={"content-disposition": f'attachment; filename="{name}"'},
    )


def answers_with(suffix: str) -> dict[str, Any]:
    """The arguments that document a route which gives a `download`."""
    return {"response_class": Response, "responses": {200: {"content": {_MEDIA_TYPES[suffix]: {}}}}}
