"""How an instrument's error reaches a reading: the sheet that verifiers ask to see."""

from datetime import date
from typing import Literal

from fluxledger_reporting.workbook.book import Book
from fluxledger_reporting.workbook.grid.formulas import formula
from fluxledger_reporting.workbook.grid.sheets import Cell, Row, flag, records, workings

Direction = Literal["raised", "lowered"]

_INSTRUMENTS = records(
    "instruments", "Each instrument's maximum permissible error.", "instrument max_error_pct description"
)
_CERTIFICATES = records(
    "certificates", "The days that each calibration certificate covers.", "instrument from to certificate"
)
_CALIBRATION = workings(
    "Calibration",
    "A row for each instrument on each day of its use. Without a valid certificate, its readings are moved "
    "by its error to the side that earns less. An instrument that is not listed takes the largest error.",
    instrument="",
    day="",
    certificates=(
        "Certificates valid on that day",
        "SUMPRODUCT((issued.from <= day) * (issued.to >= day))",
    ),
    max_error_pct="e: maximum permissible error",
    error=flag("The error that is applied", "IF(certificates > 0, 0, max_error_pct / 100)"),
    raised=("Factor for a value that earns less as it grows", "1 + error"),
    lowered=("Factor for a value that earns less as it shrinks", "1 - error"),
)


class Calibration:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._listed: dict[str | None, Row] = {}
        self._certificates: dict[str | None, list[Row]] = {}
        self._uses: dict[tuple[str | None, date], Row] = {}
        for each in book.project.instruments:
            self._listed[each.id] = book.add(
                _INSTRUMENTS,
                instrument=each.id,
                max_error_pct=each.max_error_pct,
                description=each.description,
            )
            self._certificates[each.id] = [
                book.add(_CERTIFICATES, instrument=each.id, **certificate.model_dump(by_alias=True))
                for certificate in each.calibrations
            ]

    def factor(self, instrument: str | None, day: date, direction: Direction) -> Cell:
        if (instrument, day) not in self._uses:
            listed = self._listed.get(instrument)
            self._uses[instrument, day] = self._book.add(
                _CALIBRATION,
                instrument=instrument or "(not named)",
                day=day,
                issued=self._certificates.get(instrument, []),
                max_error_pct=listed["max_error_pct"] if listed else formula("MAX(listed.max_error_pct)"),
                listed=list(self._listed.values()),
            )
        return self._uses[instrument, day][direction]
