"""One pass of a methodology over a dossier and a period: what it reads, and where it writes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from fluxledger_calculation.calibration import Calibration
from fluxledger_calculation.causes import Cause, WhatIf
from fluxledger_calculation.findings import Findings
from fluxledger_calculation.readings import Readings
from fluxledger_calculation.recorder import Recorder
from fluxledger_schemas.base import Period
from fluxledger_schemas.cross_checks import CrossCheck
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.results import Coverage

AnyProject = TypeVar("AnyProject", bound=ProjectBase, covariant=True)
T = TypeVar("T")


@dataclass(frozen=True)
class _Kept:
    value: Any
    causes: dict[Cause, None]


class Run(Generic[AnyProject]):
    def __init__(
        self, dossier: Dossier, period: Period, *, trace: bool = True, readings: Readings | None = None
    ) -> None:
        self.dossier = dossier
        self.project = cast(AnyProject, dossier.project)
        self.period = period
        self.readings = readings or Readings(dossier)
        self.record = Recorder(enabled=trace)
        self.findings = Findings(dossier.project)
        self.calibration = Calibration(dossier.project, self.bears)
        self.coverage: list[Coverage] = []
        self.cross_checks: list[CrossCheck] = []
        #: Those met so far, in order.
        self.causes: dict[Cause, None] = {}
        self._what_if: WhatIf | None = None
        self._kept: dict[Hashable, _Kept] = {}

    def over(self, period: Period) -> "Run[AnyProject]":
        """A run over other days, whose trace and findings are not wanted."""
        return Run(self.dossier, period, trace=False, readings=self.readings)

    def supposing(self, what_if: WhatIf) -> "Run[AnyProject]":
        """This run again, with one thing changed. Work that the change can't touch is not repeated."""
        other = self.over(self.period)
        other._what_if = what_if
        other._kept = {key: kept for key, kept in self._kept.items() if what_if.cause not in kept.causes}
        return other

    def bears(self, cause: Cause) -> bool:
        """Ask before taking the side that earns less. False only in a run that supposes the cause away."""
        self.causes[cause] = None
        what_if = self._what_if
        return what_if is None or what_if.more_samples > 0 or what_if.cause != cause

    def more_samples(self, cause: Cause) -> int:
        """How many samples this run supposes beyond the real ones: 0 in a real run."""
        self.causes[cause] = None
        return self._what_if.more_samples if self._what_if and self._what_if.cause == cause else 0

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """`work()`, done once for this key and remembered together with the causes that it met."""
        if key not in self._kept:
            outer, self.causes = self.causes, {}
            self._kept[key] = _Kept(work(), self.causes)
            self.causes = outer
        self.causes.update(self._kept[key].causes)
        return cast(T, self._kept[key].value)
