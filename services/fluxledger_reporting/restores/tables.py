"""Each time that the installation was restored from a backup."""

from datetime import datetime

from fluxledger_reporting.tables import Row, metadata

__all__ = ["RestoreRow", "metadata"]


class RestoreRow(Row, table=True):
    __tablename__ = "restores"

    backup_made_at: datetime
    #: When an admin said which reports were issued after the backup.
    answered_at: datetime | None = None
    answered_by: str | None = None
