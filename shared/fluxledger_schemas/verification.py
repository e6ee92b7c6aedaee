"""What checking a report found."""

from typing import Literal

from pydantic import Field

from fluxledger_schemas.base import Model, Period
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.report_content import Issue
from fluxledger_schemas.reports import Difference

MAX_PDF_BYTES = 200_000_000

CheckCode = Literal["result", "pages", "appearance", "workbook", "ledger", "signature", "server"]
CheckStatus = Literal["passed", "failed", "caution", "skipped"]


class Check(Model):
    code: CheckCode
    title: str
    status: CheckStatus = Field(description="`caution`: nothing is wrong, but something is left unproven.")
    message: str
    differences: list[str] = Field(default=[], description="The first of them, each with its place.")


class Verification(Model):
    verified: bool = Field(description="True only if no check failed, and none is in `could_not_run`.")
    could_not_run: list[CheckCode] = Field(
        default=[], description="The checks that this machine lacks something for. Each is `skipped`."
    )
    project_id: str
    project_name: str
    methodology: str
    period: Period | None = Field(description="Null for an ex ante estimate.")
    issue: Issue
    ledger: LedgerHead | None
    made_by: str = Field(description="The release of Fluxledger that made the report.")
    reductions_tco2e: float | None = Field(description="As recomputed; an estimate's yearly average.")
    creditable_tco2e: int | None = Field(description="As recomputed.")
    engine_version: int = Field(default=1, description="Whose rules it was made and recomputed by.")
    by_todays_rules: Difference | None = Field(
        default=None, description="From its figures to today's, where a rule that bears on it has changed."
    )
    checks: list[Check]
    not_proven: list[str] = Field(description="What a reader must still take on trust, or check elsewhere.")
