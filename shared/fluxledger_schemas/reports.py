"""Reports and their life, what-ifs, and exports."""

from datetime import date, datetime
from typing import Annotated, Literal, Self, get_args
from uuid import UUID

from pydantic import ConfigDict, FailFast, Field, JsonValue, computed_field, model_validator

from fluxledger_schemas.base import NUMERIC, Day, Input, Model, Note, Period
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.ledger import LedgerHead, ReportDecision
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.paging import Page
from fluxledger_schemas.readings import Reading
from fluxledger_schemas.results import Finding, Vintage
from fluxledger_schemas.settling import Mend
from fluxledger_schemas.trace import Omissible

MAX_WHAT_IF_CHANGES = 100_000
MAX_WHAT_IF_BYTES = 100_000_000

Subject = Literal["monitoring", "estimate"]
SUBJECTS: tuple[Subject, ...] = get_args(Subject)
ReportStatus = Literal["pending", "ready", "failed"]
Life = Literal["draft", "issuing", "issued", "affected", "superseded"]
State = Literal[Life, "withdrawn"]


class ReportRequest(Input):
    """A draft, unless it says `issue`: an issued report stays on record, so it is never the default."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"from": "2024-01-01", "to": "2024-06-30"},
                {"from": "2024-01-01", "to": "2024-06-30", "issue": True},
                {"subject": "estimate"},
            ]
        }
    )

    first_day: Day | None = Field(default=None, validation_alias="from", serialization_alias="from")
    last_day: Day | None = Field(default=None, validation_alias="to", serialization_alias="to")
    subject: Subject | None = Field(
        default=None,
        description="By default `monitoring`, where the methodology has any. An estimate needs no days.",
    )
    issue: bool = False
    supersedes: UUID | None = Field(default=None, description="The issued report that this one replaces.")
    reason: Note | None = Field(default=None, description="Why; required with `supersedes`.")
    draft_id: UUID | None = Field(
        default=None, description="The draft that was reviewed. If its figures no longer hold: 409."
    )

    @model_validator(mode="after")
    def _parts_go_together(self) -> Self:
        if (self.first_day is None) != (self.last_day is None):
            raise ValueError("give both `from` and `to`")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError(f"ends on {self.last_day}, before it begins on {self.first_day}")
        if (self.supersedes is None) != (self.reason is None):
            raise ValueError("`supersedes` and `reason` go together")
        if (self.supersedes or self.draft_id) and not self.issue:
            raise ValueError("`supersedes` and `draft_id` need `issue: true`")
        return self

    @property
    def period(self) -> Period | None:
        if self.first_day is None or self.last_day is None:
            return None
        return Period(first_day=self.first_day, last_day=self.last_day)


class ReportWithdrawal(Input):
    reason: Note


class Acceptance(Input):
    reason: Note
    change_tco2e: Annotated[float, NUMERIC] | None = Field(
        default=None, description="The change in reductions that was reviewed. If it is another by now: 409."
    )


class FigureChange(Model):
    figure: str = Field(
        description='A result key, such as "baseline_tco2e" or "vintages.2024.reductions_tco2e".'
    )
    before: float | None
    after: float | None
    difference: float = Field(description="After less before; a missing figure counts as 0.")


class RuleChange(Revision):
    """A change to our own rules, and what it alone does to one report."""

    figures: list[FigureChange]
    new_findings: list[str] = Field(description="Their messages.")
    cleared_findings: list[str]


class Difference(Model):
    """How a result differs from an earlier one."""

    reductions_tco2e: float = Field(description="The change in reductions.")
    creditable_tco2e: int = Field(description="The change in whole credits.")
    figures: list[FigureChange] = Field(description="Every figure that moved.")
    refusal: str | None = Field(default=None, description="Why the period can no longer be calculated.")
    rule_changes: list[RuleChange] = Field(
        default=[], description="Those of Fluxledger's own rules that account for some or all of it."
    )


class Report(Model):
    id: UUID
    project_id: str
    status: ReportStatus = Field(description="Whether its documents have been made.")
    life: Life = Field(description="As `state`, but `superseded` once withdrawn, for earlier clients.")
    subject: Subject
    period: Period | None = Field(description="Null for an estimate.")
    number: int | None = Field(description="Of the monitoring period: 1, 2, ... Null for a draft.")
    version: int | None
    ledger: LedgerHead = Field(description="What it is made from: the ledger when it was asked for.")
    reductions_tco2e: float | None = Field(description="A yearly average for an estimate.")
    deficit_tco2e: float | None
    creditable_tco2e: int | None = Field(description="Null where the methodology earns no credits.")
    vintages: list[Vintage]
    blocking: list[Finding] = Field(description="The first 50 findings that leave it with no credits.")
    supersedes: UUID | None
    superseded_by: UUID | None
    reason: str | None = Field(description="Why it supersedes.")
    change: Difference | None = Field(description="From the version that it supersedes.")
    affected_by: Difference | None = Field(description="From its figures to what the data now give.")
    requested_by: str
    requested_at: datetime
    finished_at: datetime | None
    error: str | None = Field(description="Why it failed.")
    pdf_sha256: str | None
    has_workbook: bool
    withdrawal: Omissible[ReportDecision] = None
    acceptances: list[ReportDecision] = Field(default=[], description="Of immaterial changes, oldest first.")
    materiality_tco2e: float | None = Field(
        default=None, description="The largest change that is immaterial."
    )
    why_not_acceptable: str | None = Field(default=None, description="Of `affected_by`. Null if it is.")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def state(self) -> State:
        """What it stands for. `issuing` turns to `issued` when the documents are ready."""
        return "withdrawn" if self.withdrawal else self.life


class ReportPage(Page[Report]):
    next_period_from: date = Field(description="The day on which the next issued period must begin.")


class ProposedChanges(Input):
    """Changes that nobody has made yet. They are applied in the order of these fields."""

    project: Project | None = Field(default=None, description="The whole project, as it would then stand.")
    exclusions: Annotated[list[UUID], FailFast()] = Field(default=[], max_length=MAX_WHAT_IF_CHANGES)
    corrections: Annotated[list[Reading], FailFast()] = Field(
        default=[],
        max_length=MAX_WHAT_IF_CHANGES,
        description="Each replaces the reading that it `corrects`, or is added if it names none.",
    )
    mends: Annotated[list[Mend], FailFast()] = Field(default=[], max_length=1_000)

    @model_validator(mode="after")
    def _is_within_the_limit(self) -> Self:
        count = len(self.exclusions) + len(self.corrections) + sum(len(each.readings) for each in self.mends)
        if count > MAX_WHAT_IF_CHANGES:
            raise ValueError(f"a what-if changes at most {MAX_WHAT_IF_CHANGES:,} readings, and not {count:,}")
        return self


class WhatIfRequest(ProposedChanges, Period):
    """With a period to ask about, besides the reports and the days after them."""


class Comparison(Model):
    before: dict[str, float | None] = Field(description="The figures, by result key.")
    after: dict[str, float | None]
    difference: Difference
    new_findings: list[Finding]
    cleared_findings: list[Finding]


class PeriodEffect(Comparison):
    """Where the days can't be calculated, before or after, those figures are empty."""

    period: Period | None = Field(description="Null for an estimate.")
    refusal_before: str | None = Field(default=None, description="Why they can't be calculated now.")


class ReportEffect(PeriodEffect):
    """`before` is what its days give now, which is what it printed unless they have changed since."""

    report_id: UUID
    number: int | None
    version: int | None
    issued: dict[str, float | None] = Field(description="The figures that it printed.")


class WhatIf(Comparison):
    """Its own figures are of the period asked about; with none, of `ready`, or else of `running`."""

    reports: list[ReportEffect] = Field(default=[], description="Each that stands, the oldest first.")
    ready: PeriodEffect | None = Field(
        default=None,
        description="From the day after the last report to the end of the last whole quarter. Null with no "
        "such days. Where nothing is monitored, the estimate until it is issued.",
    )
    running: PeriodEffect | None = Field(
        default=None, description="The days after those, up to today. Their quarter is not over."
    )


class Export(Model):
    name: str
    title: str
    path: str = Field(description="Where to GET it.")


class CadTrustRecord(Model):
    type: Literal[
        "methodology",
        "project",
        "project-methodology",
        "validation",
        "verification",
        "location",
        "estimation",
        "issuance",
        "unit",
    ]
    key: str = Field(description="Stands for this record in `references`, until the node gives it an id.")
    fields: dict[str, JsonValue]
    references: dict[str, str] = Field(default={}, description="By `cadTrust...Id` field, a record's key.")


class CadTrustExport(Model):
    data_model: Literal["2.0.2"] = "2.0.2"
    records: list[CadTrustRecord] = Field(description="In the order in which to create them.")
    existing_records: list[CadTrustRecord] = Field(
        default=[], description="The project's own, after its first report. `references` may name them."
    )
    cautions: list[str] = Field(default=[], description="What to check before sending it.")
