"""What a methodology's package gives the engine. Each part is optional."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.revisions import engine_version
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import SliceTerms
from fluxledger_calculation.equations.notation import Symbols
from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import MethodologyInfo, ParameterInfo
from fluxledger_schemas.eligibility import Workings
from fluxledger_schemas.estimates import Estimate, QuickEstimateRequest
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.results import Condition, Result
from fluxledger_schemas.rounds import Plan, RoundKind
from fluxledger_schemas.spans import Span

OwnProject = TypeVar("OwnProject", bound=ProjectBase)


class Assessment(NamedTuple):
    conditions: list[Condition]
    workings: Workings | None = None


class FirstLook(NamedTuple):
    """What a quick estimate takes for granted, beyond the site's type, its tonnage and its region."""

    #: Keys of the project's tables of these names.
    parameters: Mapping[str, Any]
    #: The same in words, for the user.
    assumptions: Sequence[str]
    estimate: Mapping[str, Any] = {}
    #: Those in which the tonnage arrives, if they are not the years that are estimated.
    waste_years: range | None = None


@dataclass(frozen=True, kw_only=True)
class Methodology(Generic[OwnProject]):
    title: str
    summary: str
    #: Of the published document.
    version: str
    project_model: type[OwnProject]
    #: Its nomenclature, with its own equations and those of the tools that it uses.
    symbols: Symbols
    #: Those of the keys that all projects share which it uses, such as zones or vehicles.
    tables: Sequence[str] = ()
    parameters: Sequence[ParameterInfo] = ()
    regions: Sequence[str] = ()

    #: The tonnes of a method that earns credits. It is run again for the deficit, for effects and for advice.
    slices: Callable[[Run[OwnProject]], list[SliceTerms]] | None = None
    #: Checks that change no figure, such as the field protocol's. Run once, after `slices`.
    review: Callable[[Run[OwnProject]], None] | None = None
    #: In place of `slices`, the whole result of a method that earns no credits.
    calculate: Callable[[Run[OwnProject]], Result] | None = None
    #: Applicability and additionality. It must bear with a project that is half set up.
    assess: Callable[[OwnProject, Findings], Assessment] | None = None
    estimate: Callable[[OwnProject], Estimate] | None = None
    #: Goes with `estimate`.
    first_look: Callable[[QuickEstimateRequest], FirstLook] | None = None
    #: The estimate's reductions for each slice of a period, or None where the project has none for them.
    estimated_tco2e: Callable[[OwnProject, Sequence[Span], Findings], list[float] | None] | None = None
    #: By kind of round, the plan for some days and a seed.
    plans: Mapping[RoundKind, Callable[[OwnProject, Period, int], Plan]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.project_model.methodology_name()

    def heading(self, project: OwnProject) -> dict[str, Any]:
        """The fields that open every `Outcome`."""
        return {
            "project_id": project.id,
            "methodology": self.name,
            "methodology_version": self.version,
            "engine_version": engine_version(),
        }

    def described(self) -> MethodologyInfo:
        return MethodologyInfo(
            name=self.name,
            title=self.title,
            summary=self.summary,
            version=self.version,
            monitored=bool(self.slices or self.calculate),
            earns_credits=bool(self.slices),
            has_estimate=bool(self.estimate),
            tables=list(self.tables),
            parameters=list(self.parameters),
            reading_kinds=list(self.project_model.reading_kinds),
            round_kinds=list(self.plans),
            regions=list(self.regions),
            project_schema=self.project_model.model_json_schema(),
        )
