"""AM0093: passive aeration of a closed landfill."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import Day, Fraction, Percent, Period, Section
from fluxledger_schemas.methodologies.ex_ante import EstimateInputs, LandfillParameters
from fluxledger_schemas.project import ProjectBase, check_crediting_periods


class Am0093Parameters(LandfillParameters):
    """A parameter left out has no default: the calculation that needs it refuses to run."""

    captured_fraction: Fraction | None = None
    vent_option: Literal[1, 2] | None = None
    n2o_option: Literal[1, 2, 3] = 3
    gas_basis: Literal["dry", "wet"] = "dry"


class Am0093CreditingPeriod(Period, Section):
    compliance_rate_pct: Percent
    captured_fraction: Fraction | None = None


class BaselineCampaign(Section):
    first_day: Day = Field(validation_alias="from", serialization_alias="from")
    months: int = Field(ge=0, le=60)


class Am0093Declarations(Section):
    closed: bool | None = None
    gas_collection: bool | None = None
    leachate_recirculation: bool | None = None
    baseline_scenario: Literal["LFG1", "LFG2", "LFG3", "LFG4"] | None = None
    additional: bool | None = None


class Am0093Project(ProjectBase):
    field_kinds = ("vent", "chamber", "surface", "core", "meter", "electricity", "fuel", "invoice", "logger")

    methodology: Literal["AM0093"]
    parameters: Am0093Parameters = Am0093Parameters()
    crediting_periods: list[Am0093CreditingPeriod] = Field(default=[], max_length=20)
    baseline_campaign: BaselineCampaign | None = None
    declarations: Am0093Declarations = Am0093Declarations()
    estimate: EstimateInputs | None = None

    @model_validator(mode="after")
    def _crediting_periods_adjoin(self) -> Self:
        check_crediting_periods(self.start, self.crediting_periods)
        return self
