"""What the calculation answers. Tonnes are of CO2e, and unrounded but for whole credits."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Model, Period
from fluxledger_schemas.cross_checks import CrossCheck
from fluxledger_schemas.eligibility import Workings
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.settling import Doubt
from fluxledger_schemas.trace import Omissible, Place, Trace

Severity = Literal["blocking", "warning", "info"]


class Finding(Model):
    code: str
    severity: Severity
    message: str = Field(description="What is wrong, and what to do about it.")
    place: Place = Place()
    readings: list[UUID] = []
    is_deviation: bool = Field(default=False, description="Blocking until the project records it.")
    reason: str | None = Field(default=None, description="The reason that the project recorded.")
    effect_tco2e: float | None = Field(
        default=None, description="What it costs, where that is known. Below zero, it adds to the reductions."
    )
    doubt: Omissible[Doubt] = Field(default=None, description="Of an `implausible_reading`.")


class Condition(Model):
    """A condition of applicability or additionality, and how the project meets it."""

    code: str
    title: str
    met: bool | None = Field(description="Null where it could not be checked.")
    evidence: str


class Outcome(Model):
    """What every result has."""

    project_id: str
    methodology: str
    methodology_version: str = Field(description="Of the published document.")
    engine_version: int = Field(description="Of our rules: it rises with each one that is revised.")
    ledger: LedgerHead | None = None
    findings: list[Finding]
    conditions: list[Condition] = []
    workings: Workings | None = None
    trace: Trace | None = None


class Balance(Model):
    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float
    withheld_tco2e: float
    reductions_tco2e: float
    project_by_source: dict[str, float]


class SliceBalance(Balance):
    """Days that lie in one quarter, one project year and one crediting period."""

    period: Period
    quarter: str
    project_year: int
    estimated_reductions_tco2e: float | None = Field(default=None, description="Ex ante, for the same days.")


class Vintage(Model):
    year: int
    reductions_tco2e: float
    creditable_tco2e: int = Field(description="Whole credits; they add up to the period's.")


class Coverage(Model):
    """A cell of the completeness grid."""

    quarter: str
    subject: str = Field(description='What is counted, such as "vents" or "surface".')
    zone: str | None = None
    gas: str | None = None
    have: int
    need: int


class Reductions(Outcome, Balance):
    """The monitored result of a period."""

    type: Literal["reductions"] = "reductions"
    period: Period
    deficit_tco2e: float = 0.0
    creditable_tco2e: int
    estimated_reductions_tco2e: float | None = Field(default=None, description="Ex ante, for the same days.")
    vintages: list[Vintage]
    slices: list[SliceBalance]
    coverage: list[Coverage] = []
    cross_checks: list[CrossCheck] = []


@dataclass(frozen=True)
class Materiality:
    """How far a period's reductions may be misstated, by a verifier's rule for large-scale projects."""

    yearly_tco2e: float
    threshold_pct: float
    threshold_tco2e: float

    @classmethod
    def of(cls, result: Reductions) -> Self:
        return cls.over(result.period, result.reductions_tco2e)

    @classmethod
    def over(cls, period: Period, reductions_tco2e: float) -> Self:
        # A whole year, leap or not, is its own yearly figure.
        yearly_tco2e = reductions_tco2e * (1 if period.days in (365, 366) else 365.25 / period.days)
        threshold_pct = 0.5 if yearly_tco2e > 500_000 else 1.0 if yearly_tco2e >= 300_000 else 2.0
        return cls(yearly_tco2e, threshold_pct, abs(reductions_tco2e) * threshold_pct / 100)

    def is_exceeded_by(self, effect_tco2e: float | None) -> bool:
        return effect_tco2e is not None and abs(effect_tco2e) > self.threshold_tco2e


class FractionYear(Model):
    year: int = Field(description="The project year: 1, 2, ...")
    samples: int
    mean: float | None
    lower_bound: float | None


class MethaneFraction(Outcome):
    type: Literal["methane_fraction"] = "methane_fraction"
    period: Period
    years: list[FractionYear]
    coverage: list[Coverage] = []


Result = Annotated[Reductions | MethaneFraction, Field(discriminator="type")]
