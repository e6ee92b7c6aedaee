"""One pass of a methodology over a dossier and a period: what it reads, and where it writes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from fluxledger_calculation.accounting.abandoning import stop_if_abandoned
from fluxledger_calculation.accounting.calibration import Calibration
from fluxledger_calculation.accounting.causes import Cause, Causes, WhatIf
from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.readings import Readings
from fluxledger_calculation.equations.recorder import Recorder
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
        self,
        dossier: Dossier,
        period: Period,
        *,
        trace: bool = True,
        readings: Readings | None = None,
        what_if: WhatIf | None = None,
    ) -> None:
        # The long pieces of work are made of many runs.
        stop_if_abandoned()
        self.dossier = dossier
        self.project = cast(AnyProject, dossier.project)
        self.period = period
        self.readings = readings or Readings(dossier)
        self.record = Recorder(enabled=trace)
        self.findings = Findings(dossier.project)
        self.what_if = what_if
        self.causes = Causes(what_if)
        self.bears, self.more_samples = self.causes.bears, self.causes.more_samples
        self.calibration = Calibration(dossier.project, self.readings.field_checks, self.bears)
        self.coverage: list[Coverage] = []
        self.cross_checks: list[CrossCheck] = []
        self._kept: dict[Hashable, _Kept] = {}

    def over(self, period: Period) -> "Run[AnyProject]":
        """A run over other days, whose trace and findings are not wanted."""
        return Run(self.dossier, period, trace=False, readings=self.readings)

    def of(self, dossier: Dossier) -> "Run[AnyProject]":
        """The same, of other data."""
        return Run(dossier, self.period, trace=False)

    def supposing(self, what_if: WhatIf) -> "Run[AnyProject]":
        """This run again, with one thing changed. Work that the change can't touch is not repeated."""
        other: Run[AnyProject] = Run(
            self.dossier, self.period, trace=False, readings=self.readings, what_if=what_if
        )
        other.calibration.follow(self.calibration)
        other._kept = {
            key: kept for key, kept in self._kept.items() if what_if.causes.isdisjoint(kept.causes)
        }
        return other

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """`work()`, done once for this key and remembered together with the causes that it met."""
        causes = self.causes
        if key not in self._kept:
            outer, causes.met = causes.met, {}
            self._kept[key] = _Kept(work(), causes.met)
            causes.met = outer
        causes.met.update(self._kept[key].causes)
        return cast(T, self._kept[key].value)
