"""What a project records to show its baseline scenario and its additionality: the `[eligibility]` table."""

from collections.abc import Collection
from typing import Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import Name, NonNegative, Note, Percent, Section, Title, Year


class Alternative(Section):
    """What might happen without the project: either ruled out, or weighed by its emissions."""

    scenario: Name
    excluded: Note | None = Field(default=None, description="Why it is not a realistic alternative.")
    emissions_tco2e_year: NonNegative | None = None


class CashFlow(Section):
    """A calendar year, before tax and without credits."""

    year: Year
    investment: NonNegative = 0.0
    costs: NonNegative = 0.0
    revenue: NonNegative = 0.0


class AfterUse(Section):
    """A use of the land that the project makes possible."""

    name: Title
    earliest_year: Year
    revenue: NonNegative = Field(description="In each of its years.")
    years: int = Field(default=1, ge=1, le=100, description="1 for a sale.")


class Investment(Section):
    currency: Name
    discount_rate_pct: Percent
    tax_rate_pct: Percent
    depreciation_years: int = Field(default=1, ge=1, le=100, description="Straight-line, for tax.")
    cash_flows: list[CashFlow] = Field(min_length=1, max_length=300)
    after_uses: list[AfterUse] = Field(default=[], max_length=50)

    @model_validator(mode="after")
    def _lists_each_year_once(self) -> Self:
        years = [flow.year for flow in self.cash_flows]
        if repeated := [year for year in years if years.count(year) > 1]:
            raise ValueError(f"cash_flows: {repeated[0]} is listed more than once")
        return self


class Barrier(Section):
    kind: Literal["investment", "technology", "prevailing_practice", "other"]
    description: Note
    evidence: Note


class EligibilityInputs(Section):
    alternatives: list[Alternative] = Field(default=[], max_length=20)
    investment: Investment | None = None
    barriers: list[Barrier] = Field(default=[], max_length=50)

    def check_alternatives(self, scenarios: Collection[str]) -> None:
        """A screening weighs every scenario of the methodology: leaving one out would drop it unexplained."""
        if not self.alternatives:
            return
        place = "eligibility.alternatives"
        listed = [alternative.scenario for alternative in self.alternatives]
        for name in (*listed, *scenarios):
            if name not in scenarios:
                raise ValueError(f"{place}: '{name}' is not one of {', '.join(scenarios)}")
            if listed.count(name) != 1:
                raise ValueError(f"{place}: list '{name}' once, with `excluded` or its emissions")
        left = [alternative for alternative in self.alternatives if alternative.excluded is None]
        if not left:
            raise ValueError(f"{place}: every one is excluded, which leaves no baseline")
        unweighed = [alternative for alternative in left if alternative.emissions_tco2e_year is None]
        if unweighed and len(left) > 1:
            raise ValueError(f"{place}: '{unweighed[0].scenario}' needs emissions_tco2e_year or `excluded`")
