"""AM0025: composting."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import Fraction, Name, NonNegative, Period, Section
from fluxledger_schemas.project import ProjectBase, check_crediting_periods


class Am0025Parameters(Section):
    site_type: Literal["unmanaged_shallow", "unmanaged_deep", "managed_anaerobic"] = "unmanaged_shallow"
    lignin_included: bool = False
    methane_fraction: Fraction | None = None
    methane_fraction_bound: bool = False
    fixed_one_percent: bool = False


class Am0025CreditingPeriod(Period, Section):
    adjustment_factor: Fraction | None = None
    md_reg_tch4_year: NonNegative | None = None

    @model_validator(mode="after")
    def _gives_one_regulatory_term(self) -> Self:
        if (self.adjustment_factor is None) == (self.md_reg_tch4_year is None):
            raise ValueError("give one of adjustment_factor and md_reg_tch4_year")
        return self


class Am0025Declarations(Section):
    aerobic: bool | None = None
    baseline_scenario: Name | None = None
    additional: bool | None = None


class Am0025Project(ProjectBase):
    methodology: Literal["AM0025"]
    parameters: Am0025Parameters = Am0025Parameters()
    crediting_periods: list[Am0025CreditingPeriod] = Field(default=[], max_length=20)
    declarations: Am0025Declarations = Am0025Declarations()

    @model_validator(mode="after")
    def _crediting_periods_adjoin(self) -> Self:
        check_crediting_periods(self.start, self.crediting_periods)
        return self
