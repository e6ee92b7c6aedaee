"""Asks capture for dossiers and calculation for results, and remembers the answers.

An answer is a pure function of a ledger's hash and of the question, so the memory needs no clearing when
readings arrive, and replicas can't disagree.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from threading import Condition
from typing import TypeVar

from cachetools import TTLCache, cached
from pydantic import TypeAdapter
from pydantic_core import to_json

from fluxledger_client.calculation import CalculationApi
from fluxledger_client.capture import CaptureApi
from fluxledger_kit.guards import MB
from fluxledger_schemas.base import Period
from fluxledger_schemas.calculations import Revision
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.report_content import ANY_RESULT, ReportedResult

T = TypeVar("T")

#: Only an upgrade of the calculation service can change an answer; this bounds how long the old one shows.
_ANSWERS_KEPT_S = 3_600
#: Dossiers are large, and wanted only for the few questions that a page asks together.
_DOSSIERS_KEPT_S = 60
_READINGS_KEPT = 100_000
_WELLS_KEPT = 100_000
_LEAST_SIZE = 100

_REVISIONS = TypeAdapter(list[Revision])


@dataclass(frozen=True)
class Snapshot:
    """A project at one position of its ledger."""

    project_id: str
    ledger: LedgerHead


def _memory(
    size: int, kept_s: float, size_of: Callable[[T], int]
) -> Callable[[Hashable, Callable[[], T]], T]:
    """Gives what a key's function gave before. Callers who ask at once wait for one computation."""
    cache: TTLCache[Hashable, T] = TTLCache(size, kept_s, getsizeof=lambda kept: _LEAST_SIZE + size_of(kept))

    @cached(cache, key=lambda key, _: key, condition=Condition())
    def remember(_key: Hashable, compute: Callable[[], T]) -> T:
        return compute()

    return remember


class LiveResults:
    def __init__(self, capture: CaptureApi, calculation: CalculationApi, cache_mb: int) -> None:
        self._capture = capture
        self._calculation = calculation
        self._answers = _memory(cache_mb * MB, _ANSWERS_KEPT_S, bytes.__len__)
        self._dossiers = _memory(_READINGS_KEPT, _DOSSIERS_KEPT_S, _count_readings)
        self._projects = _memory(_WELLS_KEPT, _ANSWERS_KEPT_S, _count_wells)

    def snapshot(self, project_id: str, position: int | None = None) -> Snapshot:
        """By default, as the ledger stands now."""
        if position is None:
            return Snapshot(project_id, self._capture.summary(project_id).ledger)
        ledger_hash = self._capture.ledger_hash(project_id, position)
        if ledger_hash is None:
            raise BadInputError(f"position: the ledger ends before {position}")
        return Snapshot(project_id, LedgerHead(position=position, hash=ledger_hash))

    def dossier(self, at: Snapshot) -> Dossier:
        return self._dossiers(at, partial(self._capture.dossier, at.project_id, position=at.ledger.position))

    def project(self, at: Snapshot) -> Project:
        return self._projects(at, lambda: self.dossier(at).project)

    def result_json(
        self,
        at: Snapshot,
        period: Period,
        credited_before_tco2e: float | None,
        *,
        trace: bool,
        engine_version: int | None = None,
    ) -> bytes:
        return self._answer(
            (at, "result", period, credited_before_tco2e, trace, engine_version),
            lambda: self._calculation.calculate(
                self.dossier(at),
                period,
                credited_before_tco2e=credited_before_tco2e,
                trace=trace,
                engine_version=engine_version,
            ),
        )

    def revisions(self) -> list[Revision]:
        return _REVISIONS.validate_json(self._answer("revisions", self._calculation.revisions))

    def estimate_json(self, at: Snapshot, engine_version: int | None = None) -> bytes:
        project = self.project(at)
        # It depends on the project alone, so a new reading leaves it standing.
        key = sha256(to_json(project)).digest(), engine_version
        return self._answer(key, lambda: self._calculation.estimate(project, engine_version=engine_version))

    def advice_json(self, at: Snapshot, period: Period) -> bytes:
        return self._answer(
            (at, "advice", period), lambda: self._calculation.advise(self.dossier(at), period)
        )

    def outcome(
        self,
        at: Snapshot,
        period: Period | None,
        credited_before_tco2e: float | None,
        *,
        trace: bool = False,
        engine_version: int | None = None,
    ) -> ReportedResult:
        """A period's result, or with no period the estimate."""
        if period is None:
            return ANY_RESULT.validate_json(self.estimate_json(at, engine_version))
        return ANY_RESULT.validate_json(
            self.result_json(at, period, credited_before_tco2e, trace=trace, engine_version=engine_version)
        )

    def _answer(self, question: Hashable, ask: Callable[[], object]) -> bytes:
        # As JSON its size is known, and a route can send it as it is.
        return self._answers(question, lambda: to_json(ask()))


def _count_readings(dossier: Dossier) -> int:
    return len(dossier.readings) + len(dossier.amendments) + _count_wells(dossier.project)


def _count_wells(project: Project) -> int:
    return len(project.wells)
