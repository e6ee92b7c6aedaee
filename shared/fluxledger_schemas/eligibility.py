"""The workings of eligibility, as a result carries them: each list is a table of the report."""

from pydantic import Field

from fluxledger_schemas.base import Model
from fluxledger_schemas.methodologies.workings import AfterUse, Barrier


class ScreenedAlternative(Model):
    scenario: str
    title: str
    excluded: str | None = Field(description="The reason, where it was ruled out.")
    emissions_tco2e_year: float | None
    is_baseline: bool


class DiscountedYear(Model):
    """Amounts are in the analysis's currency."""

    year: int
    investment: float
    costs: float
    revenue: float
    after_use_revenue: float
    depreciation: float
    taxable_profit: float = Field(description="After the losses of earlier years.")
    tax: float
    net_cash_flow: float
    discount_factor: float
    present_value: float


class InvestmentAnalysis(Model):
    currency: str
    discount_rate_pct: float
    tax_rate_pct: float
    after_uses: list[AfterUse]
    after_use: AfterUse | None = Field(description="The one with the highest revenue, which is counted.")
    years: list[DiscountedYear]
    npv: float = Field(description="After tax and without credits, in the first year's money.")


class Workings(Model):
    alternatives: list[ScreenedAlternative] = []
    baseline_scenario: str | None = Field(default=None, description="Null without alternatives.")
    investment: InvestmentAnalysis | None = None
    barriers: list[Barrier] = []
    additional: bool | None = Field(default=None, description="Null without cash flows or barriers.")
