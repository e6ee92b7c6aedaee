"""What an admin says after a restore, so that nothing is issued twice."""

from datetime import datetime
from typing import Annotated
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import NUMERIC, Day, Input, Model, Period, Sha256, Slug

MAX_LATER_REPORTS = 1_000


class Restore(Model):
    backup_made_at: datetime
    restored_at: datetime
    answered_at: datetime | None = Field(description="Nothing can be issued while it is null.")
    answered_by: str | None


class LaterReport(Input):
    """A report that was issued after the backup was made, as its PDF gives it."""

    project_id: Slug
    period: Period | None = Field(description="Null for an estimate.")
    version: int = Field(ge=1, le=10_000)
    made_on: Day
    creditable_tco2e: int | None = Field(ge=0, le=10**12, description="Null where it earns no credits.")
    reductions_tco2e: Annotated[float, Field(ge=-1e12, le=1e12), NUMERIC] | None = Field(
        default=None, description="A yearly average for an estimate."
    )
    ledger_position: int = Field(ge=1, le=10**9)
    ledger_hash: Sha256
    report_id: UUID | None = Field(default=None, description="With it, the report keeps its id.")


class LaterReports(Input):
    reports: list[LaterReport] = Field(
        max_length=MAX_LATER_REPORTS,
        description="Of every project. Each period's newest version is enough. Empty if there were none.",
    )
