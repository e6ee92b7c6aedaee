"""JICA-23: a semi-aerobic landfill, estimated ex ante."""

from typing import Literal

from fluxledger_schemas.base import Fraction
from fluxledger_schemas.methodologies.ex_ante import EstimateInputs, LandfillParameters
from fluxledger_schemas.project import ProjectBase


class Jica23Parameters(LandfillParameters):
    project_oxidising_cover: bool | None = None
    adjustment_factor: Fraction = 0.0


class Jica23Project(ProjectBase):
    methodology: Literal["JICA-23"]
    parameters: Jica23Parameters = Jica23Parameters()
    estimate: EstimateInputs | None = None
