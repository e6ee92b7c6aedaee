"""What a methodology forecasts: the waste, the site with and without the project, and each year."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from math import fsum
from typing import NamedTuple, TypeVar

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.periods import AnyPeriod
from fluxledger_calculation.equations.notation import PROJECT_SOURCE, Cited, Equation, Symbols
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.estimates.equations import SYMBOLS, estimated_baseline, estimated_destroyed
from fluxledger_calculation.tools.estimates.regions import RegionTable
from fluxledger_calculation.tools.estimates.tables import Ranged
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import Climate, ProjectBase
from fluxledger_schemas.spans import Span

T = TypeVar("T")
AnyProject = TypeVar("AnyProject", bound=ProjectBase)


@dataclass(frozen=True)
class Factor:
    """An input of the decay model, with the range that it may lie in."""

    cited: Cited
    low: float
    high: float
    #: The type of waste, where each has its own.
    item: str | None = None
    #: What the project's own value replaced.
    default: Cited | None = None

    @classmethod
    def ranged(cls, name: str, ranged: Ranged, source: str, item: str | None = None) -> "Factor":
        return cls(SYMBOLS.cite(name, ranged.value, source), ranged.low, ranged.high, item)

    @classmethod
    def exact(cls, cited: Cited, item: str | None = None) -> "Factor":
        return cls(cited, cited.value, cited.value, item)

    def unless(self, own: float | None, source: str | None) -> "Factor":
        """A value of the project's own has no range: the tables' ranges are those of their defaults."""
        if own is None:
            return self
        cited = replace(self.cited, value=own, source=source or PROJECT_SOURCE, is_default=False)
        return Factor(cited, own, own, self.item, self.default or self.cited)

    @property
    def name(self) -> str:
        name = self.cited.name.removesuffix("_per_year")
        return f"{name}.{self.item}" if self.item else name

    @property
    def label(self) -> str:
        label = self.cited.variable.label
        return f"{label}: {self.item.replace('_', ' and ')}" if self.item else label


class WasteFactors(NamedTuple):
    share: Factor
    docf: Factor
    doc: Factor
    k_per_year: Factor


class Site(NamedTuple):
    phi: Factor
    oxidation: Factor
    methane_fraction: Factor
    mcf: Factor


class Composition(NamedTuple):
    #: Of the degradable types that are present.
    shares: dict[str, Factor]
    region: str | None

    @classmethod
    def of(cls, own_pct: Mapping[T, float] | None, region: str | None, table: RegionTable) -> "Composition":
        region = table.find(region) if region else None
        percentages = (
            table.composition_pct(region) if region else {str(k): v for k, v in (own_pct or {}).items()}
        )
        source = f"{table.source}: {region}" if region else PROJECT_SOURCE
        shares = {
            name: Factor.exact(Cited("share", SYMBOLS["share"], pct / 100, source, region is not None), name)
            for name, pct in sorted(percentages.items())
            if pct > 0 and name != "inert"
        }
        return cls(shares, region)

    def percentages(self) -> dict[str, float]:
        listed = {name: round(share.cited.value * 100, 9) for name, share in self.shares.items()}
        return listed | {"inert": max(0.0, round(100 - fsum(listed.values()), 9))}


@dataclass(frozen=True)
class YearTerms:
    """All of a calendar year that the decay model doesn't decide. Each value comes from the recorder."""

    year: int
    gwp_ch4: float
    destroyed_share: float
    destroyed_tch4: float = 0.0
    #: In tCO2e, by source, but for methane.
    sources: dict[str, float] = field(default_factory=dict)
    leakage_tco2e: float = 0.0
    #: From `baseline_tch4` and the values above to `baseline_tco2e`. Each takes its inputs by their names.
    baseline_steps: Sequence[Equation[...]] = (estimated_destroyed, estimated_baseline)


@dataclass(frozen=True, kw_only=True)
class Forecast:
    symbols: Symbols
    waste_t: dict[int, float]
    composition: Composition
    types: list[WasteFactors]
    baseline: Site
    #: The landfill with the project or, for composting, the share of the baseline's methane that still forms.
    project: Site | Factor
    years: list[YearTerms]
    #: Where the first year's figures begin.
    first_day: date
    climate: Climate | None = None
    representative_year: int | None = None
    seed: int

    def site_factors(self) -> list[Factor]:
        return [*self.baseline, *(self.project if isinstance(self.project, Site) else [self.project])]

    def factors(self) -> list[Factor]:
        """Each once, though types or sites may share it."""
        everything = [*self.site_factors(), *(factor for waste in self.types for factor in waste)]
        return list({factor.name: factor for factor in everything}.values())


Forecaster = Callable[[AnyProject, Recorder, Findings], Forecast]


def required(value: T | None, place: str, remedy: str = "give it") -> T:
    if value is None:
        raise BadInputError(f"{place}: an estimate needs it, and it has no default; {remedy}")
    return value


def estimate_inputs(inputs: T | None) -> T:
    return required(inputs, "estimate", "add an [estimate] table with `years` and a region or a composition")


def waste_by_year(project: ProjectBase) -> dict[int, float]:
    tonnes = dict(sorted((row.year, row.tonnes) for row in project.waste))
    return required(tonnes or None, "waste", "list each year's tonnes, in a folder as waste.csv")


def calendar_years(start: date, count: int) -> Iterator[Span]:
    """The first runs from the project's start."""
    for year in range(start.year, start.year + count):
        yield Span(max(start, date(year, 1, 1)), date(year, 12, 31))


def mean_over_days(
    span: Span, periods: Sequence[AnyPeriod], value_of: Callable[[AnyPeriod], float | None], otherwise: float
) -> float:
    """The mean of a value that crediting periods may set for their own days."""
    return otherwise + fsum(
        (value - otherwise) * (span.shared_days(period.first_day, period.last_day) / span.days)
        for period in periods
        if (value := value_of(period)) is not None
    )
