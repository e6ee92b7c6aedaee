"""A survey: the days over which vents and surface are measured together, and the side that earns less."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from fluxledger_calculation.accounting.periods import SECONDS_A_DAY, quarter_name
from fluxledger_calculation.accounting.readings import R, Taken
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.equations.recorder import Recorder, Where
from fluxledger_calculation.methodologies.am0093 import defaults
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Side
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import AnyReading, ChamberReading
from fluxledger_schemas.site import Well, Zone
from fluxledger_schemas.spans import DAY, Span, add_months, quarter_span

T = TypeVar("T")
AerationRun = Run[Am0093Project]


@dataclass(frozen=True)
class Survey:
    """A calendar quarter of the project, or a month of the baseline campaign."""

    run: AerationRun
    span: Span
    in_campaign: bool

    @cached_property
    def name(self) -> str:
        return f"{self.span.first_day:%Y-%m}" if self.in_campaign else quarter_name(self.span.first_day)

    @property
    def where(self) -> Where:
        return Where(month=self.name) if self.in_campaign else Where(quarter=self.name)

    @cached_property
    def record(self) -> Recorder:
        return self.run.record.at(**self.where)

    @property
    def side(self) -> Side:
        return "lower" if self.in_campaign else "upper"

    @cached_property
    def calibration(self) -> Callable[[Sequence[Taken[AnyReading]], str], list[float]]:
        return self.run.calibration.lowered if self.in_campaign else self.run.calibration.raised

    @cached_property
    def wells(self) -> list[Well]:
        return wells_of(self.run.project, in_campaign=self.in_campaign)

    @cached_property
    def seconds(self) -> float:
        return self.run.once((self.name, "seconds"), lambda: self.record(survey_seconds, self.span.days))

    def molar_mass_g_mol(self, gas: Gas) -> float:
        return self.run.record.given(defaults.MOLAR_MASSES[gas])

    def area_m2(self, zone: Zone) -> float:
        return self.run.record.at(zone=zone.zone).given(SYMBOLS.own("area_m2", zone.area_m2))

    def taken(self, model: type[R]) -> list[Taken[R]]:
        return self.run.readings.taken(model, self.span.first_day, self.span.last_day)


class Measured(NamedTuple):
    """One gas, from the vents or from one zone's surface."""

    #: All of it. Advice lends this to a survey that lacks it.
    rate_t_s: float
    have: int
    need: int
    #: What is missing, in words; empty where nothing is.
    shortfall: str = ""
    weak_fits: Sequence[ChamberReading] = ()
    #: MC and SG, of each well that was read or of a zone's flux boxes.
    contents_t_m3: Values = ()
    volumes_m3: Values = ()
    #: What a sample gives for all the wells; None where each counts on its own.
    vented_t: float | None = None
    #: The rates that AM0093's equations have no term for.
    other_t_s: Values = ()

    def as_rate(self) -> "Measured":
        return Measured(self.rate_t_s, self.have, self.need, self.shortfall, other_t_s=[self.rate_t_s])


@SYMBOLS.equation("seconds", ours("from the calendar"))
def survey_seconds(survey_days: int) -> float:
    """The time for which one survey's readings stand."""
    return SECONDS_A_DAY * survey_days


@SYMBOLS.part(("short", "", "1 if too few were read"), ours("a shortfall"))
def is_short(counted: int, needed: int) -> float:
    """Whether a survey lacks wells or points."""
    return 1 if counted < needed else 0


@SYMBOLS.equation(
    ("Q", "t/s", "Rate of emission that counts"),
    ours("too small a sample adds nothing"),
    values=("values", "", "The values that were measured"),
)
def nothing_counted(values: Values, needed: int) -> float:
    """No bound can be trusted from so few values. They stay in the trace, though they add nothing."""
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
