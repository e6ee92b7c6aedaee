"""What a finished run's reductions would gain without a cause, found by running the calculation again."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from math import fsum
from typing import Any

from fluxledger_calculation.accounting.causes import Cause, WhatIf
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import SliceTerms


class Gains:
    """`reductions` are the finished run's, slice by slice."""

    def __init__(
        self, run: Run[Any], slices_of: Callable[[Run[Any]], list[SliceTerms]], reductions: Iterable[float]
    ) -> None:
        self._run, self._slices_of = run, slices_of
        self._reductions = list(reductions)
        self._total = fsum(self._reductions)

    def of_each(self, causes: Iterable[Cause], *, more_samples: bool = False) -> dict[Cause, float]:
        """In tCO2e, each with all else as it stands."""
        gains = {}
        local = defaultdict(list)
        for cause in causes:
            if cause.is_local:
                local[cause.code].append(cause)
            else:
                gains[cause] = self.of_all([cause], more_samples=more_samples)
        for alike in local.values():
            gains |= self._by_place(alike, self._supposing(alike, more_samples=more_samples))
        return gains

    def of_all(self, causes: Collection[Cause], *, more_samples: bool = False) -> float:
        slices = self._supposing(causes, more_samples=more_samples)
        return fsum(terms.reductions for terms in slices) - self._total

    def _supposing(self, causes: Collection[Cause], *, more_samples: bool) -> list[SliceTerms]:
        return self._slices_of(self._run.supposing(WhatIf(frozenset(causes), more_samples)))

    def _by_place(self, causes: list[Cause], slices: list[SliceTerms]) -> dict[Cause, float]:
        moves: dict[str | int | None, list[float]] = defaultdict(list)
        for terms, before in zip(slices, self._reductions, strict=True):
            for place in (terms.part.quarter, terms.part.project_year):
                moves[place] += (terms.reductions, -before)
        # By way of the total, so that the last digit is what a run for that cause alone would give.
        return {
            cause: fsum(self._reductions + moves[cause.place.quarter or cause.place.project_year])
            - self._total
            for cause in causes
        }
