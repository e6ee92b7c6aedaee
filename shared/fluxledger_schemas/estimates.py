"""An ex ante estimate. It earns no credits."""

from typing import Literal

from fluxledger_schemas.base import Model
from fluxledger_schemas.results import Outcome


class EstimateYear(Model):
    year: int
    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float = 0.0
    reductions_tco2e: float


class Estimate(Outcome):
    type: Literal["estimate"] = "estimate"
    years: list[EstimateYear]
    average_reductions_tco2e: float
