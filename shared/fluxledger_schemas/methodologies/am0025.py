"""AM0025: composting."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import NUMERIC, Fraction, Name, NonNegative, Note, Percent, Period, Section
from fluxledger_schemas.methodologies.ex_ante import (
    DecayRate,
    EstimateBase,
    OwnDecayFactors,
    PlannedEnergy,
    check_composition,
)
from fluxledger_schemas.methodologies.workings import EligibilityInputs
from fluxledger_schemas.project import ENERGY_KINDS, FIELD_WORK_KINDS, ProjectBase, check_crediting_periods
from fluxledger_schemas.quotas import Quota, Verdict, awaited, calendar_periods
from fluxledger_schemas.rounds import Round, RoundKind

CompostableType = Literal["paper_textiles", "garden", "food", "wood_straw"]
SortedType = Literal[CompostableType, "inert"]

AM0025_SCENARIOS = {
    "composting": "Composting without credits",
    "incineration": "Incineration",
    "landfill_power": "A landfill that makes power from its gas",
    "landfill_heat": "A landfill that supplies heat from its gas",
    "landfill_flaring": "A landfill that flares part of its gas",
    "landfill_no_capture": "A landfill that captures no gas",
}
_PLANT_KINDS = ("delivery", "compost", "oxygen", "composition", "transport", "methane")


class Am0025Parameters(OwnDecayFactors):
    site_type: Literal["unmanaged_shallow", "unmanaged_deep", "managed_anaerobic"] = "unmanaged_shallow"
    lignin_included: bool = Field(default=False, description="DOC includes lignin: DOC_f is 0.5, not 0.77.")
    methane_fraction: Fraction | None = Field(default=None, description="Measured once, at a landfill.")
    methane_fraction_bound: bool = Field(
        default=False, title="Bound the methane fraction", description="Take each year's lower 95% bound."
    )
    fixed_one_percent: bool = Field(
        default=False, title="Fixed 1% option", description="Fix project emissions at 1%, if allowed."
    )
    k: dict[CompostableType, DecayRate] = Field(
        default={}, title="Decay rates, k", description="Local decay rates, 1/yr by type."
    )
    k_source: Note | None = Field(
        default=None,
        title="Source of the decay rates",
        description="The study that documents the local rates.",
    )
    doc: dict[CompostableType, Fraction] = Field(
        default={}, title="Degradable carbon, DOC", description="Estimate only: DOC by type."
    )
    adjustment_factor: Fraction = Field(
        default=0.0, description="Estimate only: for the days that no crediting period covers."
    )
    sorting_samples_per_quarter: int = Field(default=3, ge=1, le=90, description="In a new sorting plan.")
    windrows: list[Name] = Field(default=[], max_length=500, description="Those that oxygen plans draw from.")


class Am0025CreditingPeriod(Period, Section):
    adjustment_factor: Fraction | None = Field(
        default=None, description="The share of the landfill's methane that rules would have destroyed."
    )
    md_reg_tch4_year: NonNegative | None = Field(
        default=None, title="Methane that rules destroy (t a year)", description="In place of the factor."
    )

    @model_validator(mode="after")
    def _gives_one_regulatory_term(self) -> Self:
        if (self.adjustment_factor is None) == (self.md_reg_tch4_year is None):
            raise ValueError("give one of adjustment_factor and md_reg_tch4_year")
        return self


class Am0025Declarations(Section):
    aerobic: bool | None = None
    baseline_scenario: Name | None = Field(default=None, examples=list(AM0025_SCENARIOS))
    additional: bool | None = None


class Am0025EstimateInputs(PlannedEnergy, EstimateBase):
    composition_pct: dict[SortedType, Percent] | None = Field(
        default=None, title="Composition (%)", description="Of wet weight; the rest is inert."
    )
    compost_yield: Annotated[float, Field(ge=0, le=2), NUMERIC] = Field(
        description="Tonnes of compost from a tonne of waste."
    )
    anaerobic_share: Fraction = Field(description="S_a: the share of oxygen samples expected below 10%.")
    transport_km_year: dict[Name, NonNegative] = Field(
        default={},
        title="Transport (km a year)",
        max_length=1_000,
        description="Extra kilometres, by vehicle.",
    )

    @model_validator(mode="after")
    def _has_one_composition(self) -> Self:
        check_composition(self.composition_pct, self.region)
        return self


class Am0025Project(ProjectBase):
    reading_kinds = (*_PLANT_KINDS, *FIELD_WORK_KINDS, *ENERGY_KINDS)
    registry_title = "Avoided emissions from organic waste composting at landfill sites"

    methodology: Literal["AM0025"]
    parameters: Am0025Parameters = Am0025Parameters()
    crediting_periods: list[Am0025CreditingPeriod] = Field(default=[], max_length=20)
    declarations: Am0025Declarations = Am0025Declarations()
    eligibility: EligibilityInputs = EligibilityInputs()
    estimate: Am0025EstimateInputs | None = None

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        check_crediting_periods(self.start, self.crediting_periods)
        self.eligibility.check_alternatives(AM0025_SCENARIOS)
        if self.estimate:
            self.estimate.check_fuels(self.fuel_names)
            if unknown := sorted(self.estimate.transport_km_year.keys() - self.vehicles):
                raise ValueError(f"estimate.transport_km_year: '{unknown[0]}' needs a [vehicles] table")
        return self

    def verdicts_due(
        self, kind: RoundKind, first_day: date, last_day: date, rounds: Iterable[Round]
    ) -> list[Verdict]:
        if kind == "sorting":
            quarters = calendar_periods(first_day, last_day, 3)
            return [awaited("sorting_missed", each, [Quota(of="samples", need=1)]) for each in quarters]
        months = calendar_periods(first_day, last_day, 1, self.start)
        return [awaited("oxygen_gap", each, [Quota(of="days", need=each.days)]) for each in months]
