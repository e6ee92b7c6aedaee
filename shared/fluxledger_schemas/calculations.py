"""What the calculation service is asked, and its answers other than results, estimates, plans and advice."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field

from fluxledger_schemas.base import NUMERIC, Input, Model, Name, NonNegative, Period, Positive, SiteTime
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.eligibility import Workings
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import ChamberSeries
from fluxledger_schemas.results import Condition, Finding
from fluxledger_schemas.rounds import SEED_LIMIT, RoundKind
from fluxledger_schemas.site import Outline, Well
from fluxledger_schemas.trace import Omissible

_EngineVersion = Annotated[
    int | None, Field(description="To calculate by an earlier version's rules. By default, today's.")
]


class DossierRequest(Period):
    dossier: Dossier


class EffectsRequest(DossierRequest):
    engine_version: _EngineVersion = None


class CalculationRequest(DossierRequest):
    credited_before_tco2e: NonNegative | None = Field(
        default=None,
        description="The credits of the earlier reports, which set the deficit. Absent where there are none.",
    )
    trace: bool = True
    engine_version: _EngineVersion = None


class ProjectRequest(Input):
    project: Project


class EstimateRequest(ProjectRequest):
    engine_version: _EngineVersion = None


class Revision(Model):
    """A change to our own rules."""

    engine_version: int = Field(description="The first that has it.")
    since: date
    text: str = Field(description="What changed, and why.")


class PlanRequest(Period):
    project: Project
    kind: RoundKind
    seed: int = Field(ge=0, lt=SEED_LIMIT)


class Eligibility(Model):
    conditions: list[Condition]
    workings: Workings | None = None
    findings: list[Finding]


class LayoutRequest(Input):
    outline: Outline
    zone: Name = Field(default="A", description="Its wells are named after it: A001, A002, ...")
    volume_m3: Positive | None = Field(default=None, description="Taken as at least the area × 10 m.")
    area_m2: Positive | None = Field(default=None, description="As surveyed, if not the outline's.")
    diameter_m: Annotated[float, Field(ge=0.005, le=5), NUMERIC] = 0.15


class Layout(Model):
    """Wells on a square grid that meet AM0093's rules of spacing and density."""

    wells: list[Well]
    area_m2: float
    spacing_m: float
    conditions: list[Condition]


class FluxRequest(Input):
    series: list[ChamberSeries] = Field(max_length=10_000)


class SeriesFlux(Model):
    """A closed chamber's fluxes, signed as fitted. A gas that the series lacks is left out."""

    point: str
    zone: str | None = None
    taken_at: SiteTime | None = None
    points: int
    ch4_flux_mg_m2_s: Omissible[float] = None
    ch4_r2: Omissible[float] = None
    n2o_flux_mg_m2_s: Omissible[float] = None
    n2o_r2: Omissible[float] = None
    weak_fit: bool = Field(
        description="Fewer than 6 points, or r² of 0.8 or less, for a gas that is not flat."
    )
    no_detectable_flux: list[str] = Field(
        default=[], description="The gases whose series is flat: within 0.5 ppm of CH4, or 0.02 ppm of N2O."
    )


class Fluxes(Model):
    series: list[SeriesFlux]


class ParameterInfo(Model):
    name: str = Field(description='Its dotted path in the project, such as "parameters.vent_option".')
    label: str
    unit: str = ""
    default: bool | int | float | str | None = None
    required: bool = False
    source: str = ""


class MethodologyInfo(Model):
    name: str
    title: str
    summary: str
    version: str
    monitored: bool = Field(description="Whether a period can be calculated.")
    earns_credits: bool
    has_estimate: bool
    tables: list[str] = Field(description="The project's keys that it uses, such as zones or vehicles.")
    parameters: list[ParameterInfo]
    reading_kinds: list[str]
    round_kinds: list[RoundKind]
    regions: list[str]
    project_schema: dict[str, Any] = Field(description="The JSON Schema of its projects.")
