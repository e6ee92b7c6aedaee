"""JICA-23: a semi-aerobic landfill, estimated ex ante."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import NUMERIC, Fraction, Section, Year
from fluxledger_schemas.methodologies.ex_ante import (
    LandfillEstimateInputs,
    LandfillParameters,
    LandfillProject,
)
from fluxledger_schemas.project import ProjectBase as ProjectBase  # A release had it here.


class Jica23Parameters(LandfillParameters):
    project_oxidising_cover: bool | None = Field(default=None, description="As the baseline's, if not given.")
    adjustment_factor: Fraction = Field(default=0.0, description="The share that rules would have destroyed.")
    depth_m: Annotated[float, Field(gt=0, le=500), NUMERIC] | None = Field(
        default=None,
        title="Depth (m)",
        description="Of the baseline's waste; a managed anaerobic site needs 5 m.",
    )


class Jica23Declarations(Section):
    """Gas recovery, and the six marks of a well-managed semi-aerobic site."""

    gas_collection: bool | None = Field(default=None, description="Gas is recovered in either scenario.")
    permeable_cover: bool | None = None
    leachate_outlets_uncapped: bool | None = None
    leachate_outlets_not_submerged: bool | None = None
    regulating_pond: bool | None = None
    gas_vents_uncapped: bool | None = None
    leachate_pipes_joined_to_vents: bool | None = None


class Jica23EstimateInputs(LandfillEstimateInputs):
    representative_year: Year | None = Field(default=None, description="Reported in place of the average.")


class Jica23Project(LandfillProject):
    methodology: Literal["JICA-23"]
    parameters: Jica23Parameters = Jica23Parameters()
    declarations: Jica23Declarations = Jica23Declarations()
    estimate: Jica23EstimateInputs | None = None

    @model_validator(mode="after")
    def _representative_year_is_estimated(self) -> Self:
        if self.estimate and (year := self.estimate.representative_year):
            first, last = self.start.year, self.start.year + self.estimate.years - 1
            if not first <= year <= last:
                raise ValueError(f"estimate.representative_year: {year} is outside {first} to {last}")
        return self
