"""All that a document is made from. A PDF carries it as attachments, so later releases must read it."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from fluxledger_schemas.base import Model, NonNegative
from fluxledger_schemas.dossier import Amendment, Dossier
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.ledger import LedgerEntry, LedgerHead
from fluxledger_schemas.results import MethaneFraction, Reductions

ReportedResult = Annotated[Reductions | MethaneFraction | Estimate, Field(discriminator="type")]
ANY_RESULT: TypeAdapter[ReportedResult] = TypeAdapter(ReportedResult)

_FEWEST_IN_BULK = 5


class AmendmentEffect(Model):
    """What one amendment does to a period's reductions."""

    position: int = Field(description="The amendment's, in the ledger.")
    effect_tco2e: float | None = Field(description="With it, less without it. Null where not worked out.")


def bulk_acts(amendments: Iterable[Amendment]) -> list[list[Amendment]]:
    """The runs of many that one person made at one time for one reason, such as an import's withdrawal."""
    runs = (list(run) for _, run in groupby(amendments, attrgetter("author", "at", "reason")))
    return [run for run in runs if len(run) >= _FEWEST_IN_BULK]


class EditEffect(Model):
    """What one ledger entry's edits of one field do to a period's result."""

    position: int
    field: str = Field(description='Such as "wells.diameter_m", for all the wells that the entry changed.')
    effect_tco2e: float | None = Field(description="On the reductions. Null where not worked out.")
    also_moves: list[str] = Field(
        default=[], description='Any of "blocking_findings", "estimate" and "methane_fraction".'
    )


class ChangeEffects(Model):
    """What the changes in a ledger do to a period's result."""

    amendment_effects: list[AmendmentEffect] = []
    bulk_effects: list[AmendmentEffect] = Field(
        default=[], description="Of many that were made together, by the position of the first."
    )
    all_amendments_tco2e: float | None = Field(
        default=None, description="The reductions, less those from the readings as first recorded."
    )
    edit_effects: list[EditEffect] = Field(default=[], description="Edits of texts have none.")

    def effects(self) -> dict[str, Any]:
        """Its own fields, for another model that has them."""
        return {name: getattr(self, name) for name in ChangeEffects.model_fields}


class Superseded(Model):
    """The version that a report replaces."""

    version: int
    made_on: date
    reason: str | None = None
    ledger: LedgerHead | None = None
    reductions_tco2e: float | None = Field(default=None, description="Null for a method that earns none.")
    creditable_tco2e: int | None = None
    rule_changes: list[str] = Field(default=[], description="Those of our rules that have moved its figures.")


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


class ReportContent(ChangeEffects):
    dossier: Dossier
    result: ReportedResult = Field(description="With its trace.")
    issue: Issue
    ledger_entries: list[LedgerEntry] = Field(
        default=[], description="From the first to the dossier's position; none for a folder."
    )
