"""EB48-13: the methane fraction of landfill gas, from periodic measurements."""

from typing import Annotated, Literal

from pydantic import Field

from fluxledger_schemas.base import NUMERIC, Moment, Section
from fluxledger_schemas.project import ProjectBase

_HOURS_IN_A_LEAP_YEAR = 8_784


class Eb48Parameters(Section):
    samples_per_year: int = Field(default=12, ge=4, le=1_000, description="How many a new schedule has.")
    due_within_hours: Annotated[float, Field(gt=0, le=720), NUMERIC] = Field(
        default=24, description="How far from its scheduled time a sample may be taken."
    )


class Schedule(Section):
    """A schedule that was drawn outside a round. It runs to the end of the project year that it starts in."""

    first_at: Moment
    step_hours: int = Field(ge=1, le=_HOURS_IN_A_LEAP_YEAR)


class Eb48Project(ProjectBase):
    methodology: Literal["EB48-13"]
    parameters: Eb48Parameters = Eb48Parameters()
    schedules: list[Schedule] = Field(default=[], max_length=100)
