"""Project emissions from electricity."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from math import fsum
from typing import Any

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import Slice, joined
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import COMMON, Cited, Symbols, ours
from fluxledger_calculation.tools.meters import Use, electricity_uses, report_contradictions
from fluxledger_schemas.registers import register_rise
from fluxledger_schemas.spans import DAY, Span

SYMBOLS = Symbols(
    COMMON,
    record_kwh=("E_{r}", "kWh", "Electricity in a record"),
    before_kwh=("M_{1}", "kWh", "The meter's earlier reading"),
    after_kwh=("M_{2}", "kWh", "Its later reading"),
    rollover_kwh=("M_{max}", "kWh", "The reading at which it returns to zero"),
    record_days=("d_{r}", "days", "Days that the record covers"),
    shared_days=("d_{r,s}", "days", "Days of the record within the slice"),
    gap_days=("d_{gap}", "days", "Days of the slice that no record covers"),
    daily_kwh=("E_{max}", "kWh/day", "Highest daily use of any record"),
    used_mwh=("EC", "MWh", "Electricity used"),
    ef_tco2_mwh=("EF_{EC}", "tCO₂/MWh", "Emission factor of electricity"),
    losses_pct=("TDL", "%", "Transmission and distribution losses"),
)
_SPREAD = ours("each record is spread evenly over its days")
_GAP = Cause("electricity_gap", "Days with no electricity record", "Record electricity for every day")

SYMBOLS.part("record_kwh", ours("between two readings of a meter"))(register_rise)


@SYMBOLS.equation("daily_kwh", ours("the highest daily use, for unrecorded days"))
def highest_daily_use(record_kwh: float, record_days: int) -> float:
    """The use a day in the record that has the most, so that a gap in the records can't earn anything."""
    return record_kwh / record_days


@SYMBOLS.part(("E_{r,s}", "kWh", "Electricity of the record within the slice"), _SPREAD)
def electricity_within(record_kwh: float, shared_days: float, record_days: float) -> float:
    """A bill or a meter's interval seldom ends with a slice, so it is shared out by days."""
    return record_kwh * shared_days / record_days


@SYMBOLS.equation("used_mwh", _SPREAD)
def electricity_used(
    record_kwh: Values, shared_days: Values, record_days: Values, gap_days: int, daily_kwh: float
) -> float:
    """A slice's share of each record, and the highest daily use for each day that has none."""
    records = zip(record_kwh, shared_days, record_days, strict=True)
    recorded = fsum(electricity_within(kwh, shared, days) for kwh, shared, days in records)
    return (recorded + gap_days * daily_kwh) / 1_000


@SYMBOLS.equation("electricity_tco2e", "CDM electricity tool")
def electricity_with_losses(used_mwh: float, ef_tco2_mwh: float, losses_pct: float) -> float:
    """The CO2 from generating what the site used, and what the grid lost in bringing it there."""
    return used_mwh * ef_tco2_mwh * (1 + losses_pct / 100)


@SYMBOLS.equation("electricity_tco2e", ours("electricity, with no losses"))
def electricity_without_losses(used_mwh: float, ef_tco2_mwh: float) -> float:
    """The CO2 from generating what the site used."""
    return used_mwh * ef_tco2_mwh


def electricity_emissions(
    run: Run[Any], slices: Sequence[Slice], factor: Cited, losses_pct: Cited | None = None
) -> list[float]:
    """tCO2e for each slice. The days of these slices that no record covers are a deviation."""
    uses = electricity_uses(run)
    firsts, reach = [use.first_day for use in uses], list(accumulate((use.last_day for use in uses), max))
    emissions: list[float] = []
    gaps: list[Span] = []
    for part in slices:
        near = uses[bisect_left(reach, part.first_day) : bisect_right(firsts, part.last_day)]
        within = [use for use in near if use.last_day >= part.first_day]
        missing = [] if run.project.electricity.source == "none" else _uncovered(part, within)
        gaps += missing
        record = run.record.at(**part.where)
        used_mwh = record.using([reading for use in within for reading in use.readings])(
            electricity_used,
            [use.kwh for use in within],
            [part.shared_days(use.first_day, use.last_day) for use in within],
            [use.days for use in within],
            sum(gap.days for gap in missing),
            run.once("daily electricity", lambda: _daily_kwh(run, uses)) if missing and uses else 0.0,
        )
        ef = run.record.given(factor)
        if losses_pct is None:
            emissions.append(record(electricity_without_losses, used_mwh, ef))
        else:
            emissions.append(record(electricity_with_losses, used_mwh, ef, run.record.given(losses_pct)))
    report_contradictions(run, slices)
    _report(run, list(joined(gaps)), any_records=bool(uses))
    return emissions


def _daily_kwh(run: Run[Any], uses: list[Use]) -> float:
    if not run.bears(_GAP):
        return fsum(use.kwh for use in uses) / sum(use.days for use in uses)
    highest = max(uses, key=lambda use: use.kwh / use.days)
    return run.record.using(highest.readings)(highest_daily_use, highest.kwh, highest.days)


def _uncovered(part: Slice, uses: list[Use]) -> list[Span]:
    ends = [part.first_day - DAY, *accumulate((use.last_day for use in uses), max)]
    starts = [*(use.first_day for use in uses), part.last_day + DAY]
    return [
        Span(end + DAY, start - DAY) for end, start in zip(ends, starts, strict=True) if end + DAY < start
    ]


def _report(run: Run[Any], gaps: list[Span], *, any_records: bool) -> None:
    if not gaps:
        return
    days = counted(sum(gap.days for gap in gaps), "day")
    remedy = (
        "They take the highest daily use of any record. Add the missing records."
        if any_records
        else 'Add the records, or set `source = "none"` under [electricity] if the site uses none.'
    )
    run.findings.deviation(
        "electricity_gap",
        f"No electricity record covers {days}: {some_of(gaps, 4)}. {remedy}",
        cause=_GAP if any_records else None,
        first_day=gaps[0].first_day,
        last_day=gaps[-1].last_day,
    )
