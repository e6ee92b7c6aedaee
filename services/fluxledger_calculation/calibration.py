"""A value from an instrument with no valid certificate is moved by its error, to the side that earns less."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from fluxledger_calculation.causes import Cause
from fluxledger_calculation.findings import Findings, counted, some_of
from fluxledger_calculation.periods import Span
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.trace import Place

_UNKNOWN = Cause(
    "instrument_unknown",
    "Values with no known instrument",
    "Name the instrument in every reading, and list each with its certificates",
)


@dataclass
class _Doubt:
    """The values that one lapsed instrument, or all unknown ones, put in doubt."""

    cause: Cause
    error: float
    readings: dict[UUID, None] = field(default_factory=dict)
    uses: set[tuple[str | None, date]] = field(default_factory=set)


class Calibration:
    """Ask only about values that count: each one in doubt is named in a finding."""

    def __init__(self, project: ProjectBase, bears: Callable[[Cause], bool]) -> None:
        self._instruments = {instrument.id: instrument for instrument in project.instruments}
        self._bears = bears
        self._certified: set[tuple[str | None, date]] = set()
        self._doubted: dict[tuple[str | None, date], _Doubt] = {}
        self._doubts: dict[str | None, _Doubt] = {}

    def raised(self, instrument: str | None, day: date, reading: UUID) -> float:
        """The factor for a value that earns less as it grows: 1, or 1 + e."""
        return 1.0 if (instrument, day) in self._certified else 1 + self._error(instrument, day, reading)

    def lowered(self, instrument: str | None, day: date, reading: UUID) -> float:
        """The factor for a value that earns less as it shrinks: 1, or 1 − e."""
        return 1.0 if (instrument, day) in self._certified else 1 - self._error(instrument, day, reading)

    def report(self, findings: Findings) -> None:
        """A finding for each lapsed instrument, and one for all the unknown ones."""
        for name, doubt in self._doubts.items():
            days = [day for _, day in doubt.uses]
            span, readings = Span(min(days), max(days)), list(doubt.readings)
            values = f"{counted(len(readings), 'reading')} ({span})"
            moved = f"Their values were moved by {doubt.error * 100:.4g}% to the side that earns less."
            if not self._instruments:
                message = f"The project lists no instruments, so {values} stand unchecked. List them."
                findings.deviation("instrument_unknown", message, readings=readings)
                continue
            if name is None:
                unlisted = some_of(sorted({f"'{used}'" for used, _ in doubt.uses if used}))
                named = f"; not listed: {unlisted}" if unlisted else ""
                remedy = "Correct the readings, or list the instrument."
                message = f"No listed instrument is named for {values}{named}. {moved} {remedy}"
            else:
                message = (
                    f"No certificate of {name} covers {values}. {moved} Add the certificate, or renew it."
                )
            findings.add(
                doubt.cause.code,
                "warning",
                message,
                readings=readings,
                cause=doubt.cause,
                instrument=name,
                first_day=span.first_day,
                last_day=span.last_day,
            )

    def _error(self, instrument: str | None, day: date, reading: UUID) -> float:
        use = instrument, day
        doubt = self._doubted.get(use) or self._doubt_of(instrument, day)
        if doubt is None:
            self._certified.add(use)
            return 0.0
        self._doubted[use] = doubt
        doubt.readings[reading] = None
        return doubt.error if self._bears(doubt.cause) else 0.0

    def _doubt_of(self, name: str | None, day: date) -> _Doubt | None:
        instrument = self._instruments.get(name or "")
        if instrument is None:
            largest_pct = max((listed.max_error_pct for listed in self._instruments.values()), default=0)
            doubt = self._doubts.setdefault(None, _Doubt(_UNKNOWN, largest_pct / 100))
        elif any(certificate.covers(day) for certificate in instrument.calibrations):
            return None
        else:
            cause = Cause(
                "calibration_lapsed",
                f"Lapsed certificate of {name}",
                f"Keep {name} under a valid calibration certificate",
                place=Place(instrument=name),
            )
            doubt = self._doubts.setdefault(name, _Doubt(cause, instrument.max_error_pct / 100))
        doubt.uses.add((name, day))
        return doubt
