"""A value from an instrument in doubt is moved by its error, to the side that earns less."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import Findings, counted, some_of
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_schemas.base import Period
from fluxledger_schemas.check_errors import check_error, check_fails
from fluxledger_schemas.field_checks import Failure, FieldChecks
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import AnyReading, fits
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import Place, Ruling

_UNKNOWN = Cause(
    "instrument_unknown",
    "Values with no known instrument",
    "Name the instrument in every reading, and list each with its certificates",
)
_FAILED_CHECK = Ruling(
    code="check_failed",
    text="A field check that is off by more than the instrument's greatest error fails. From the day of its "
    "last good check or certificate to that of its next, the calibration factor is then 1 ± the error found, "
    "and never under 0. Where that would raise the result, it is not applied.",
)

_ERROR = ("e", "", "The error that is applied")
_FOUND, _PERMITTED = ("e_{check}", "%", "Error of a check"), ("e_{max}", "%", "Maximum permissible error")
_TRUE, _SHOWN, _ZERO = ("x_{true}", "", "True value"), ("x", "", "Shown"), ("x_{0}", "", "Shown for nothing")
_CHECK = ours("a field check")

# On the common symbols, as every methodology has instruments.
COMMON.part(_FOUND, _CHECK, true_value=_TRUE, shown=_SHOWN, shown_at_zero=_ZERO)(check_error)
COMMON.part(("fails", "", "1 if it fails"), _CHECK, error_pct=_FOUND, max_error_pct=_PERMITTED)(check_fails)


@COMMON.part(_ERROR, ours("an instrument in doubt"), errors=("e_{i}", "", "Error from one cause of doubt"))
def applied_error(errors: Values) -> float:
    """The permissible error, if no certificate is valid, or that of a failed check, whichever is larger."""
    return max(errors, default=0.0)


@COMMON.part("calibration", ours("to the side that earns less"), side=("±", "", "1 or −1"), error=_ERROR)
def calibration_factor(side: int, error: float) -> float:
    """Moves a value by its instrument's error, up or down, but never past zero."""
    return max(0.0, 1 + side * error)


#: The instrument that is named, the kind of reading, the column that names it, and the day.
_Use = tuple[str | None, str, str, date]


@dataclass
class _Doubt:
    """The values that one lapsed instrument, one failure, or all unknown instruments put in doubt."""

    cause: Cause
    error: float
    readings: dict[UUID, None] = field(default_factory=dict)
    uses: set[_Use] = field(default_factory=set)

    @property
    def span(self) -> Span:
        days = [day for *_, day in self.uses]
        return Span(min(days), max(days))

    @property
    def values(self) -> str:
        return f"{counted(len(self.readings), 'reading')} ({self.span})"


class Calibration:
    """Ask only about values that count: each one in doubt is named in a finding."""

    def __init__(self, project: ProjectBase, checks: FieldChecks, bears: Callable[[Cause], bool]) -> None:
        self._project, self._checks = project, checks
        self._instruments = {instrument.id: instrument for instrument in project.instruments}
        self._bears = bears
        self._certified: dict[tuple[str, str], set[tuple[str | None, date]]] = defaultdict(set)
        self._doubted: dict[_Use, list[_Doubt]] = {}
        self._doubts: dict[str | None, _Doubt] = {}
        #: Those that bear on a value that was asked about.
        self.failures_met: dict[Failure, _Doubt] = {}
        #: The days on which failed checks move nothing.
        self.spared: list[Span] = []

    def follow(self, other: "Calibration") -> None:
        """Takes over what no supposition can change: the days that are spared, and those beyond doubt."""
        self.spared, self._certified = other.spared, other._certified

    def raised(self, taken: Sequence[Taken[AnyReading]], column: str) -> list[float]:
        """The factors for values that earn less as they grow: 1, or 1 + e."""
        return self._factors(taken, column, 1)

    def lowered(self, taken: Sequence[Taken[AnyReading]], column: str) -> list[float]:
        """The factors for values that earn less as they shrink: 1, or 1 − e, and never under 0."""
        return self._factors(taken, column, -1)

    def has_cleared(self, kind: str, column: str, uses: Iterable[tuple[str | None, date]]) -> bool:
        """Whether each instrument, on its day, is already known to be beyond doubt: its factor is then 1."""
        return self._certified[kind, column].issuperset(uses)

    def report(self, findings: Findings, record: Recorder, period: Period) -> None:
        """A finding for each lapsed instrument, one for all the unknown ones, and one for each failure."""
        for name, doubt in self._doubts.items():
            readings = list(doubt.readings)
            moved = f"Their values were moved by {doubt.error * 100:.4g}% to the side that earns less."
            if not self._instruments:
                message = f"The project lists no instruments, so {doubt.values} stand unchecked. List them."
                findings.deviation("instrument_unknown", message, readings=readings)
                continue
            if name is None:
                message = self._of_unknown(doubt, moved)
            else:
                remedy = "Add the certificate, or renew it."
                message = f"No certificate of {name} covers {doubt.values}. {moved} {remedy}"
            findings.add(
                doubt.cause.code,
                "warning",
                message,
                readings=readings,
                cause=doubt.cause,
                instrument=name,
                first_day=doubt.span.first_day,
                last_day=doubt.span.last_day,
            )
        for failure in self._checks.failures:
            days = (check.day(self._project) for check in failure.checks)
            if failure in self.failures_met or any(map(period.covers, days)):
                record.rule(_FAILED_CHECK)
                self._report_failure(findings, failure)

    def _of_unknown(self, doubt: _Doubt, moved: str) -> str:
        names = sorted({name for name, *_ in doubt.uses if name})
        unlisted = some_of(f"'{name}'" for name in names if name not in self._instruments)
        misfits = some_of(self._typed(name) for name in names if name in self._instruments)
        named = f"; not listed: {unlisted}" if unlisted else ""
        named += (
            f"; of a type that can't have measured them, so taken as not named: {misfits}" if misfits else ""
        )
        remedy = "the instrument's type" if misfits and not unlisted else "list the instrument"
        remedy = f"Correct the readings, or {remedy}."
        return f"No listed instrument is named for {doubt.values}{named}. {moved} {remedy}"

    def _typed(self, name: str) -> str:
        return f"'{name}' ({str(self._instruments[name].type).replace('_', ' ')})"

    def _report_failure(self, findings: Findings, failure: Failure) -> None:
        name, worst, doubt = failure.instrument, failure.worst, self.failures_met.get(failure)
        day = worst.day(self._project)
        which = "its check" if len(failure.checks) == 1 else f"{len(failure.checks):,} checks, the worst"
        sentences = [
            f"{name} failed {which} on {day}: it was off by {worst.error_pct:.4g}%, where "
            f"{self._checks.max_error_pct(name):g}% is permitted."
        ]
        if doubt and doubt.readings:
            sentences.append(
                f"Its values {failure.days_in_words} were moved by that much to the side that earns less: "
                f"{doubt.values}."
            )
            if any(used != name for used, *_ in doubt.uses):
                sentences.append("That includes those with no known instrument, which it may have given.")
        else:
            sentences.append("That moves no value of this period.")
        if name not in self._instruments:
            sentences.append("The project does not list it: correct the check, or list the instrument.")
        elif failure.last_day == date.max:
            sentences.append(
                f"Have it adjusted, and record a good check in {worst.unit} or a new certificate."
            )
        findings.add(
            "check_failed",
            "warning",
            " ".join(sentences),
            readings=[worst.id, *(doubt.readings if doubt else ())],
            cause=doubt.cause if doubt and doubt.readings else None,
            instrument=name,
            first_day=day,
            last_day=day,
        )

    def _factors(self, taken: Sequence[Taken[AnyReading]], column: str, sign: int) -> list[float]:
        """The readings are of one kind, and `column` names their instrument."""
        kind = taken[0].reading.kind if taken else ""
        certified = self._certified[kind, column]
        return [
            1.0
            if (name := getattr(reading, column), day) in certified
            else calibration_factor(sign, self._error((name, kind, column, day), reading.id))
            for day, _, _, reading in taken
        ]

    def _error(self, use: _Use, reading: UUID) -> float:
        """The largest that bears. An error that was found replaces e, which stands for an unknown one."""
        doubts = self._doubted.get(use) or self._doubts_of(use)
        if not doubts:
            name, kind, column, day = use
            self._certified[kind, column].add((name, day))
            return 0.0
        for doubt in doubts:
            doubt.readings[reading] = None
        return applied_error([doubt.error for doubt in doubts if self._bears(doubt.cause)])

    def _doubts_of(self, use: _Use) -> list[_Doubt]:
        failed = [self._doubt_of_failure(failure) for failure in self._checks.bearing_on(*use)]
        doubts = [] if any(span.covers(use[-1]) for span in self.spared) else failed
        if uncertified := self._doubt_of_certificate(*use):
            doubts.append(uncertified)
        for doubt in doubts:
            doubt.uses.add(use)
            self._doubted[use] = doubts
        return doubts

    def _doubt_of_certificate(self, name: str | None, kind: str, column: str, day: date) -> _Doubt | None:
        instrument = self._instruments.get(name or "")
        if instrument is None or not fits(instrument, kind, column):
            return self._doubts.setdefault(None, _Doubt(_UNKNOWN, self._checks.max_error_pct(None) / 100))
        if any(certificate.covers(day) for certificate in instrument.calibrations):
            return None
        cause = Cause(
            "calibration_lapsed",
            f"Lapsed certificate of {name}",
            f"Keep {name} under a valid calibration certificate",
            place=Place(instrument=name),
        )
        return self._doubts.setdefault(name, _Doubt(cause, instrument.max_error_pct / 100))

    def _doubt_of_failure(self, failure: Failure) -> _Doubt:
        if failure not in self.failures_met:
            name, worst = failure.instrument, failure.worst
            day = worst.day(self._project)
            cause = Cause(
                "check_failed",
                f"Failed check of {name} on {day}",
                f"Check {name} on each day of use, and adjust it before it is off by its permissible error",
                recurs=False,
                place=Place(instrument=name, first_day=day, last_day=day),
            )
            self.failures_met[failure] = _Doubt(cause, worst.error_pct / 100)
        return self.failures_met[failure]
