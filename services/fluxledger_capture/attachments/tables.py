"""Which project each kept photo or file belongs to. The content is in the blob store."""

from datetime import datetime

from sqlmodel import Field

from fluxledger_capture.store import Table


class AttachmentRow(Table, table=True):
    __tablename__ = "attachments"

    project_id: str = Field(primary_key=True)
    #: `photo` or `file`.
    kind: str = Field(primary_key=True)
    sha256: str = Field(primary_key=True)
    media_type: str
    size_bytes: int
    #: The name under which a file was imported.
    name: str | None
    author: str
    received_at: datetime
