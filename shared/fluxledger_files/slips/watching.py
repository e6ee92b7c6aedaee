"""Looks at a sheet's rows as they pass, and gives one warning for each way in which a column is odd."""

from array import array

from fluxledger_files.faults import Log
from fluxledger_files.rows import Record
from fluxledger_files.slips.finding import Slip, slips_in
from fluxledger_files.slips.wording import warning_of
from fluxledger_files.tables import Table
from fluxledger_schemas.methodologies import Project

#: Rows are compared in runs of this many, or up to twice as many, so that memory does not grow with a file.
_RUN_ROWS = 4_000


class Watch:
    def __init__(
        self, table: Table, project: Project | None, log: Log, *, is_calculated: bool = False
    ) -> None:
        """What `is_calculated` next gets the calculation's findings, so only what that can't see is said."""
        self._table, self._project, self._log = table, project, log
        self._is_calculated = is_calculated
        self._records: list[Record] = []
        self._slips: dict[tuple[str, str], tuple[Slip, array[int]]] = {}

    def see(self, record: Record, *, is_bad: bool) -> None:
        record.is_bad = is_bad
        self._records.append(record)
        if len(self._records) == 2 * _RUN_ROWS:
            self._judge(self._records[:_RUN_ROWS])
            del self._records[:_RUN_ROWS]

    def warn(self) -> None:
        self._judge(self._records)
        for _, (slip, rows) in sorted(self._slips.items()):
            self._log.warn(warning_of(slip, rows))

    def _judge(self, records: list[Record]) -> None:
        for slip in slips_in(records, self._table, self._project):
            if not self._is_calculated or _is_hidden_from_the_calculation(slip):
                _, rows = self._slips.setdefault((slip.field.name, slip.sign), (slip, array("L")))
                rows.extend(record.row for record in slip.records)


def _is_hidden_from_the_calculation(slip: Slip) -> bool:
    """It never gets a bad row, and a column that is all fractions is in range and agrees with itself."""
    return any(record.is_bad for record in slip.records) or (slip.sign == "fractions" and slip.is_whole)
