"""How an instrument's error reaches a reading: the sheet that verifiers ask to see."""

from datetime import date
from typing import Any, Literal

from fluxledger_reporting.documents.workbook.book import Book, Taken
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, Term, flag, listing, records
from fluxledger_schemas.field_checks import Failure, FieldChecks
from fluxledger_schemas.readings import AnyReading, CheckReading, fits
from fluxledger_schemas.spans import project_year_span

Direction = Literal["raised", "lowered"]

_INSTRUMENTS = records(
    "instruments", "Each instrument's maximum permissible error.", "instrument max_error_pct description"
)
_CERTIFICATES = records(
    "certificates", "The days that each calibration certificate covers.", "instrument from to certificate"
)
_CALIBRATION = listing(
    "Calibration",
    "A row for each instrument on each day of its use. Without a valid certificate, its readings are moved "
    "by its error to the side that earns less. An instrument that is not listed takes the largest error. "
    "After a failed check, the error found takes its place.",
    "instrument day",
    certificates=("Certificates valid on that day", "SUMPRODUCT((issued.from <= day) * (issued.to >= day))"),
    max_error_pct=Term("check_fails.max_error_pct"),
    found=flag("The error of a failed check, unless applying it would raise the result"),
    error=flag(Formula("applied_error(errors=(found, 0 if certificates > 0 else max_error_pct / 100))")),
    raised=("Factor for a value that earns less as it grows", "calibration_factor(side=1)"),
    lowered=("Factor for a value that earns less as it shrinks", "calibration_factor(side=-1)"),
)
_CHECKS = records(
    "field_checks",
    "Each zero, span or test-weight check. One that is off by more than the instrument's error fails.",
    "instrument taken_at unit true_value shown shown_at_zero",
    error_pct=Formula("check_error(shown_at_zero=0 + shown_at_zero)"),
    max_error_pct=Term("check_fails.max_error_pct"),
    failed_by=flag("The error found, if it fails", "check_fails() * error_pct / 100"),
)
_FAILURES = listing(
    "Failed checks",
    "A failure bears on the days from the last good check in its unit, or certificate date, to the next.",
    "instrument",
    first_day="Empty where there is no earlier one",
    last_day="Empty where there is no later one",
    error=flag("The largest error found in between", "applied_error(errors=checks.failed_by)"),
)


class Calibration:
    def __init__(self, book: Book) -> None:
        self._book, self._instruments = book, {each.id: each for each in book.project.instruments}
        self._listed: dict[str | None, Row] = {}
        self._certificates: dict[str | None, list[Row]] = {}
        for name, each in self._instruments.items():
            self._listed[name] = book.add(_INSTRUMENTS, instrument=name, **dict(each, id=None))
            issued = (certificate.model_dump(by_alias=True) for certificate in each.calibrations)
            self._certificates[name] = [book.add(_CERTIFICATES, instrument=name, **one) for one in issued]
        self._uses: dict[tuple[str, date, tuple[Failure, ...]], Row] = {}
        self._checks = FieldChecks(book.project, (taken.reading for taken in book.taken(CheckReading)))
        self._failures = self._add_checks()
        findings = book.content.result.findings
        #: By project year, or None for all.
        self._spared = {each.place.project_year for each in findings if each.code == "check_not_applied"}

    def factor(self, taken: Taken[AnyReading], column: str, direction: Direction) -> Cell:
        """`column` names the instrument."""
        name, kind, day = getattr(taken.reading, column), taken.reading.kind, taken.day
        failures = tuple(self._checks.bearing_on(name, kind, column, day))
        label = name or "(not named)"
        if name in self._instruments and not fits(self._instruments[name], kind, column):
            name, label = None, f"{name} (of another type)"
        if (label, day, failures) not in self._uses:
            applied = () if self._is_spared(day) else failures
            found = {f"failure{number}": self._failures[each]["error"] for number, each in enumerate(applied)}
            self._uses[label, day, failures] = self._book.add(
                _CALIBRATION,
                instrument=label,
                day=day,
                issued=self._certificates.get(name, []),
                found=Formula(f"MAX({', '.join(found)})") if found else 0,
                **found,
                **self._max_error(name),
            )
        return self._uses[label, day, failures][direction]

    def _max_error(self, name: str | None) -> dict[str, Any]:
        if name in self._listed:
            return {"max_error_pct": self._listed[name]["max_error_pct"]}
        return {"max_error_pct": Formula("MAX(listed.max_error_pct)"), "listed": list(self._listed.values())}

    def _add_checks(self) -> dict[Failure, Row]:
        book, checks = self._book, self._checks.checks
        rows = [book.add_reading(_CHECKS, book.timed(it), **self._max_error(it.instrument)) for it in checks]
        at = {check.id: number for number, check in enumerate(checks)}
        return {
            failure: book.add(
                _FAILURES,
                instrument=failure.instrument,
                first_day=None if failure.first_day == date.min else failure.first_day,
                last_day=None if failure.last_day == date.max else failure.last_day,
                checks=rows[at[failure.checks[0].id] : at[failure.checks[-1].id] + 1],
            )
            for failure in self._checks.failures
        }

    def _is_spared(self, day: date) -> bool:
        start = self._book.project.start
        return any(year is None or project_year_span(start, year).covers(day) for year in self._spared)
