"""Electricity use over runs of days, from records of kWh and from meters' registers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple
from uuid import UUID

from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import joined
from fluxledger_calculation.accounting.run import Run
from fluxledger_schemas.readings import ElectricityReading, MeterReading
from fluxledger_schemas.registers import intervals_of
from fluxledger_schemas.spans import DAY, Span
from fluxledger_schemas.trace import Ruling

_OVERLAP = Ruling(
    code="electricity_overlap",
    text="Where two electricity records or meters cover one day, both count, as that earns less.",
)
_CONFLICT = Ruling(
    code="meter_conflict",
    text="Where a meter's readings contradict each other, the days on both sides of a reading that may be "
    "wrong count as having no record.",
)


class Use(NamedTuple):
    first_day: date
    last_day: date
    kwh: float
    readings: tuple[UUID, ...]
    meter: str | None = None

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def __str__(self) -> str:
        what = f"meter '{self.meter}'" if self.meter else f"the record of {self.kwh:,.10g} kWh"
        return f"{what} from {self.first_day} to {self.last_day}"


class _Contradiction(NamedTuple):
    span: Span
    text: str
    readings: tuple[UUID, ...]


class _Metered(NamedTuple):
    uses: list[Use]
    overlaps: list[_Contradiction]
    conflicts: list[_Contradiction]


def electricity_uses(run: Run[Any]) -> list[Use]:
    """Of any year, by their first days. They may overlap. Those that a meter leaves in doubt are left out."""
    return _metered(run).uses


def report_contradictions(run: Run[Any], slices: Sequence[Span]) -> None:
    """Those that touch these slices."""
    metered, spans = _metered(run), list(joined(slices))
    if conflicts := _touching(metered.conflicts, spans):
        run.record.rule(_CONFLICT)
        texts = list(dict.fromkeys(one.text for one in conflicts))
        run.findings.add(
            "meter_conflict",
            "blocking",
            f"The electricity of {_days(conflicts)} is not known: {'; '.join(texts[:3])}"
            f"{f'; and {len(texts) - 3:,} more' if texts[3:] else ''}. Correct or exclude the wrong reading. "
            "If the register passed zero, give rollover_kwh; if this is a new meter, give it another name.",
            readings=_readings(conflicts),
            first_day=min(one.span.first_day for one in conflicts),
            last_day=max(one.span.last_day for one in conflicts),
        )
    if overlaps := _touching(metered.overlaps, spans):
        run.record.rule(_OVERLAP)
        more = f", and {counted(len(overlaps) - 1, 'more overlap')}" if overlaps[1:] else ""
        run.findings.add(
            "electricity_overlap",
            "warning",
            f"The electricity of {_days(overlaps)} is recorded more than once: {overlaps[0].text}{more}. "
            "All of it counts. If it is the same electricity, correct or exclude one of them.",
            readings=_readings(overlaps),
            first_day=min(one.span.first_day for one in overlaps),
            last_day=max(one.span.last_day for one in overlaps),
        )


def _metered(run: Run[Any]) -> _Metered:
    return run.once("metered", lambda: _read_meters(run))


def _read_meters(run: Run[Any]) -> _Metered:
    records = run.readings.of(ElectricityReading)
    uses = [Use(record.first_day, record.last_day, record.kwh, (record.id,)) for record in records]
    by_meter: dict[str, list[MeterReading]] = defaultdict(list)
    for reading in run.readings.of(MeterReading):
        by_meter[reading.meter].append(reading)
    conflicts = []
    for meter, readings in by_meter.items():
        for before, after, kwh, doubt in intervals_of(readings):
            # A register is read as its day begins, so a use ends on the eve of the next reading.
            days, both = (before.date, after.date - DAY), (before.id, after.id)
            if doubt:
                conflicts.append(_Contradiction(Span(*days), doubt, both))
            else:
                uses.append(Use(*days, kwh, both, meter))
    uses.sort(key=lambda use: use[:4])
    return _Metered(uses, list(_overlaps(uses)), conflicts)


def _overlaps(uses: list[Use]) -> Iterator[_Contradiction]:
    """Each use is set against the earlier one that reaches furthest, which finds every day that has two."""
    furthest = None
    for use in uses:
        if furthest and use.first_day <= furthest.last_day:
            shared = Span(use.first_day, min(use.last_day, furthest.last_day))
            yield _Contradiction(shared, f"{furthest} overlaps {use}", furthest.readings + use.readings)
        if furthest is None or use.last_day > furthest.last_day:
            furthest = use


def _touching(found: list[_Contradiction], spans: list[Span]) -> list[_Contradiction]:
    return [one for one in found if any(one.span.shared_days(s.first_day, s.last_day) for s in spans)]


def _days(found: list[_Contradiction]) -> str:
    return some_of(joined(one.span for one in found), 4)


def _readings(found: list[_Contradiction]) -> list[UUID]:
    return list(dict.fromkeys(reading for one in found for reading in one.readings))
