"""Columns of dates and times, and what daylight saving does to them."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from fluxledger_files.columns.column import Column, Context
from fluxledger_files.columns.headers import Meaning, written_order
from fluxledger_files.faults import UnreadableError, quoted
from fluxledger_files.sheets.sheet import Typed
from fluxledger_files.values.dates import ISO, Orders, read_stamp, read_zone
from fluxledger_files.values.words import is_missing
from fluxledger_schemas.base import FIRST_YEAR, LAST_YEAR

# Typed, since a workbook's 0.3 is a time of day and the text "0.3" is not.
_stamp = lru_cache(maxsize=1_024, typed=True)(read_stamp)


class TimeColumn(Column):
    def __init__(self, index: int, header: str, meaning: Meaning, context: Context) -> None:
        super().__init__(index, header, meaning, context)
        self.orders = Orders(context.project.start if context.project else None)
        self.has_days = self.has_clocks = False
        #: The column with the time of day, where this one has only the date.
        self.clock_column: TimeColumn | None = None
        self._order: str | None = None
        self._zone: tzinfo | None = None
        self._site = ZoneInfo(context.project.timezone) if context.project else None
        self._previous: datetime | None = None
        self._doubts: dict[str, UnreadableError] = {}

    def see(self, row: int, cell: str) -> None:
        if self.has_clocks and self.has_days and not isinstance(cell, Typed) and ISO.fullmatch(cell):
            return
        try:
            stamp = _stamp(cell)
        except UnreadableError:
            return
        self.has_clocks |= bool(stamp.clock) or (stamp.clock is not None and not stamp.days)
        if stamp.days:
            self.has_days = True
            self.orders.see(row, cell, stamp.days)

    def settle(self, neighbours: Sequence[Column]) -> None:
        zone = self.unit or (self.clock_column and self.clock_column.unit) or self.context.choices.timezone
        if zone:
            self._zone = read_zone(zone)
            if self._zone is None:
                raise UnreadableError(
                    f"{quoted(zone)} is not a time zone like UTC, +08:00 or Asia/Dhaka", "unit"
                )
        others = [column.orders for column in neighbours if isinstance(column, TimeColumn)]
        chosen = self.context.choices.date_order or written_order(self.header)
        try:
            self._order = self.orders.settle(others) if not chosen or self.orders.seems_swapped else chosen
        except UnreadableError as error:
            if not self.context.choices.date_order:
                raise
            self._order = chosen
            self._doubts["order"] = UnreadableError(str(error), row=error.row)

    def read(self, cell: str) -> date | datetime | None:
        return self.read_with(cell, None)

    def read_with(self, cell: str, clock_cell: str | None) -> date | datetime | None:
        if is_missing(cell):
            return None
        moment, has_clock = self._written(cell, clock_cell)
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise UnreadableError(f"{quoted(cell)} is not in the years {FIRST_YEAR} to {LAST_YEAR}")
        if has_clock and moment.tzinfo is None:
            moment = self._on_its_clock(moment)
        if self.field.type == "day":
            # Midnight with an offset is how programs write a plain day.
            shifts = moment.tzinfo and self._site and moment.time() != time()
            return (moment.astimezone(self._site) if shifts else moment).date()
        if not has_clock and not self.has_clocks:
            self._doubt("midnight", f"{quoted(cell)} has no time of day, so it was read as midnight")
        return moment

    def _written(self, cell: str, clock_cell: str | None) -> tuple[datetime, bool]:
        if clock_cell is None and ISO.fullmatch(cell):
            try:
                return datetime.fromisoformat(cell), True
            except ValueError as error:
                raise UnreadableError(f"{quoted(cell)} is not a date or a time") from error
        days, clock, zone = _stamp(cell)
        if not days:
            raise UnreadableError(f"{quoted(cell)} has no date", "columns")
        day = next((day for order, day in days.items() if order == (self._order or order)), None)
        if day is None:
            raise UnreadableError(f"{quoted(cell)} is not a {self._order} date")
        if clock_cell is not None:
            if is_missing(clock_cell):
                raise UnreadableError(f"{quoted(cell)} has no time of day beside it")
            _, clock, clock_zone = _stamp(clock_cell)
            zone = clock_zone or zone
            if clock is None:
                raise UnreadableError(f"{quoted(clock_cell)} is not a time of day")
        if day.year > LAST_YEAR:
            return datetime.combine(day, time()), False
        return datetime.combine(day, time(), zone) + (clock or timedelta()), clock is not None

    def _on_its_clock(self, moment: datetime) -> datetime:
        """Site time stays as written, since its day is not in doubt. Another clock's time gets its offset."""
        zone = self._zone or self._site
        if zone is None:
            return moment
        before, after = zone.utcoffset(moment), zone.utcoffset(moment.replace(fold=1))
        if before is not None and after is not None and before != after:
            if before < after:
                self._doubt(
                    "missing", f"{moment} is in the hour that {zone} skips; is the clock in another zone?"
                )
            else:
                self._doubt(
                    "repeated", f"{moment} comes twice in {zone}; the rows' order was taken to tell which"
                )
                # Once the log has stepped back, this is the hour's second time round.
                if (last := self._previous) and last.date() == moment.date() and (moment < last or last.fold):
                    moment = moment.replace(fold=1)
        self._previous = moment
        if self._zone is None:
            return moment.replace(fold=0) if moment.fold else moment
        aware = moment.replace(tzinfo=zone)
        return datetime.fromisoformat(aware.astimezone(UTC).astimezone(zone).isoformat())

    def _doubt(self, kind: str, cause: str) -> None:
        self._doubts.setdefault(kind, UnreadableError(cause))

    def how(self) -> str:
        if not self.has_days:
            return "time of day" if self.has_clocks else ""
        order = self._order if self.orders.against or self.orders.doubtful else None
        return ", ".join(filter(None, [order, f"clock in {self._zone}" if self._zone else None]))

    def doubts(self) -> list[UnreadableError]:
        return list(self._doubts.values())
