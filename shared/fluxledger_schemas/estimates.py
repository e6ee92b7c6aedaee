"""An ex ante estimate. It earns no credits."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from fluxledger_schemas.base import NUMERIC, Input, Model, Name, Year
from fluxledger_schemas.methodologies import PROJECT_MODELS
from fluxledger_schemas.project import Climate, SiteType
from fluxledger_schemas.results import Outcome


class EstimateYear(Model):
    year: int
    waste_t: float = Field(description="Tipped or composted in that calendar year.")
    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float = 0.0
    reductions_tco2e: float
    project_by_source: dict[str, float]
    low_tco2e: float = Field(description="The 2.5th percentile of the reductions.")
    high_tco2e: float = Field(description="The 97.5th percentile.")


class Departure(Model):
    """A value of the project's own, in place of a default."""

    name: str = Field(description='Such as "phi" or "k.food".')
    label: str
    unit: str
    value: float
    default: float
    default_source: str


class Driver(Model):
    """The average reductions with one input at each end of its range, and the others unchanged."""

    name: str
    label: str
    unit: str
    value: float
    low: float
    high: float
    reductions_at_low_tco2e: float
    reductions_at_high_tco2e: float


class Uncertainty(Model):
    """Of the average reductions, from the ranges of the default values alone."""

    seed: int
    draws: int
    low_tco2e: float = Field(description="The 2.5th percentile.")
    median_tco2e: float
    high_tco2e: float = Field(description="The 97.5th percentile.")
    drivers: list[Driver] = Field(description="The widest swing first.")


class Estimate(Outcome):
    type: Literal["estimate"] = "estimate"
    years: list[EstimateYear]
    average_reductions_tco2e: float
    total_reductions_tco2e: float
    representative_year: int | None = None
    reported_reductions_tco2e: float = Field(description="The representative year's, or else the average.")
    climate: Climate | None = None
    region: str | None = None
    composition_pct: dict[str, float]
    departures: list[Departure]
    uncertainty: Uncertainty


_BY_DEFAULT = "JICA-23"
if TYPE_CHECKING:
    _HasEstimate = str
else:
    _HasEstimate = Literal[
        _BY_DEFAULT, *(name for name, model in PROJECT_MODELS.items() if "estimate" in model.model_fields)
    ]


class QuickEstimateRequest(Input):
    """A first look, before there is a project. Findings named `assumed` say what it fills in."""

    methodology: _HasEstimate = _BY_DEFAULT
    tonnes_year: Annotated[float, Field(gt=0, le=1e9), NUMERIC]
    region: Name
    climate: Climate
    start_year: Year = Field(default=2030, description="It names the years, and sets the warming potential.")
    years: int = Field(default=10, ge=1, le=100)
    site_type: SiteType = "managed_anaerobic"
