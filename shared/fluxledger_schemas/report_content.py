"""All that a document is made from. A PDF carries it as attachments, so later releases must read it."""

from datetime import date
from typing import Annotated

from pydantic import Field

from fluxledger_schemas.base import Model, NonNegative
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.ledger import LedgerEntry, LedgerHead
from fluxledger_schemas.results import MethaneFraction, Reductions

ReportedResult = Annotated[Reductions | MethaneFraction | Estimate, Field(discriminator="type")]


class AmendmentEffect(Model):
    """What one correction or exclusion does to a period's reductions."""

    position: int = Field(description="The amendment's, in the ledger.")
    effect_tco2e: float | None = Field(description="With it, less without it. Null where not worked out.")


class Superseded(Model):
    """The version that a report replaces."""

    version: int
    made_on: date
    reason: str | None = None
    ledger: LedgerHead | None = None
    reductions_tco2e: float | None = Field(default=None, description="Null for a method that earns none.")
    creditable_tco2e: int | None = None


class Issue(Model):
    """What the issuer states about a report. None of it can be worked out from the dossier."""

    made_on: date
    draft: bool = True
    report_id: str | None = None
    number: int | None = Field(default=None, ge=1, description="Of the monitoring period: 1, 2, ...")
    version: int = Field(default=1, ge=1)
    credited_before_tco2e: NonNegative | None = Field(
        default=None, description="As it was given to the calculation."
    )
    supersedes: Superseded | None = None


class ReportContent(Model):
    dossier: Dossier
    result: ReportedResult = Field(description="With its trace.")
    issue: Issue
    amendment_effects: list[AmendmentEffect] = []
    ledger_entries: list[LedgerEntry] = Field(
        default=[], description="From the first to the dossier's position; none for a folder."
    )
