"""A survey: the days over which vents and surface are measured together, and the side that earns less."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from fluxledger_calculation.accounting.periods import DAY, Span, add_months, quarter_name, quarter_span
from fluxledger_calculation.accounting.readings import R, Taken
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.recorder import Recorder, Where
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Side
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import AnyReading, ChamberReading
from fluxledger_schemas.site import Well

T = TypeVar("T")
AerationRun = Run[Am0093Project]


@dataclass(frozen=True)
class Survey:
    """A calendar quarter of the project, or a month of the baseline campaign."""

    run: AerationRun
    span: Span
    in_campaign: bool

    @property
    def name(self) -> str:
        return f"{self.span.first_day:%Y-%m}" if self.in_campaign else quarter_name(self.span.first_day)

    @property
    def where(self) -> Where:
        return Where(month=self.name) if self.in_campaign else Where(quarter=self.name)

    @property
    def record(self) -> Recorder:
        return self.run.record.at(**self.where)

    @property
    def side(self) -> Side:
        return "lower" if self.in_campaign else "upper"

    @property
    def calibration(self) -> Callable[[Sequence[Taken[AnyReading]], str], list[float]]:
        return self.run.calibration.lowered if self.in_campaign else self.run.calibration.raised

    @property
    def wells(self) -> list[Well]:
        return wells_of(self.run.project, in_campaign=self.in_campaign)

    def taken(self, model: type[R]) -> list[Taken[R]]:
        return self.run.readings.taken(model, self.span.first_day, self.span.last_day)


class Measured(NamedTuple):
    """One gas, from the vents or from one zone's surface."""

    rate_t_s: float
    have: int
    need: int
    #: What is missing, in words; empty where nothing is.
    shortfall: str = ""
    weak_fits: Sequence[ChamberReading] = ()


@SYMBOLS.equation("nothing_t_s", "Ruling: too small a sample")
def nothing_counted(values: Values, needed: int) -> float:
    """t/s. It keeps the values in the trace, though they add nothing."""
    assert len(values) < needed
    return 0.0


def wells_of(project: Am0093Project, *, in_campaign: bool) -> list[Well]:
    absent = "project" if in_campaign else "baseline"
    return [well for well in project.wells if well.phase != absent]


def quarters_of(run: AerationRun) -> list[Survey]:
    """Those that the period touches, whole but for any days before the start."""
    surveys, day = [], run.period.first_day
    while day <= run.period.last_day:
        quarter = quarter_span(day)
        surveys.append(Survey(run, Span(max(quarter.first_day, run.project.start), quarter.last_day), False))
        day = quarter.last_day + DAY
    return surveys


def campaign_months_of(run: AerationRun) -> list[Survey]:
    campaign = run.project.baseline_campaign
    firsts = [add_months(campaign.first_day, month) for month in range(campaign.months)] if campaign else []
    return [Survey(run, Span(first, add_months(first, 1) - DAY), True) for first in firsts]


def required(value: T | None, name: str) -> T:
    if value is None:
        raise BadInputError(f"parameters.{name}: has no default; give it under [parameters]")
    return value
