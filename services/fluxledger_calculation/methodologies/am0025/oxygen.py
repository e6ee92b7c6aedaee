"""S_a: the share of the waste that degrades without oxygen."""

from collections.abc import Sequence
from datetime import date, timedelta
from math import ceil, nan

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import Slice, joined
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025 import equations
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import OxygenReading
from fluxledger_schemas.spans import DAY, Span, project_year_span
from fluxledger_schemas.trace import Place, Ruling

_REACH = timedelta(days=equations.oxygen_reach())
_UNSAMPLED = SYMBOLS.cite(
    "anaerobic_share",
    equations.share_if_sampled(0, nan),
    "Ruling: without oxygen samples, all the waste is anaerobic",
)
_GAP = Cause("oxygen_gap", "Days far from any oxygen sample", "Sample the oxygen every week")
_PRECISION_RULING = Ruling(
    code="oxygen_precision",
    text="Where a year's share of oxygen samples below 10% is zero, or is not known to a fifth of itself, "
    "Wilson's upper 95% bound takes its place.",
)
_GAP_RULING = Ruling(
    code="oxygen_gap",
    text="The methodology asks for oxygen samples both daily and weekly. We ask for weekly ones: on a day "
    "more than seven days from every sample, all the waste counts as anaerobic.",
)


def unsampled_spans(run: Run[Am0025Project]) -> list[Span]:
    """The days of the period that are more than a week from every oxygen sample."""
    return run.once("oxygen gaps", lambda: _find_gaps(run))


def _find_gaps(run: Run[Am0025Project]) -> list[Span]:
    first_day, last_day = run.period.first_day, run.period.last_day
    days = {taken.day for taken in run.readings.taken(OxygenReading, first_day - _REACH, last_day + _REACH)}
    covered = list(joined(Span(day - _REACH, day + _REACH) for day in days))
    starts = [first_day, *(span.last_day + DAY for span in covered)]
    ends = [*(span.first_day - DAY for span in covered), last_day]
    return [Span(start, end) for start, end in zip(starts, ends, strict=True) if start <= end]


def edges_of(spans: Sequence[Span]) -> list[date]:
    return [day for span in spans for day in (span.first_day, span.last_day + DAY)]


def anaerobic_shares(run: Run[Am0025Project], slices: Sequence[Slice], gaps: Sequence[Span]) -> list[float]:
    """S_a for each slice. They must have been cut at the gaps' edges."""
    shares, unsampled = [], []
    for part in slices:
        share = _share_of_year(run, part.project_year)
        if any(gap.covers(part.first_day) for gap in gaps):
            unsampled.append(part)
            share = run.record.given(_UNSAMPLED) if run.bears(_GAP) else share
        shares.append(share)
        run.record.rule(_GAP_RULING)
    if spans := list(joined(unsampled)):
        run.findings.add(
            "oxygen_gap",
            "warning",
            f"No oxygen sample lies within a week of {counted(sum(span.days for span in spans), 'day')}: "
            f"{some_of(spans, 4)}. All their methane counts as emitted. Sample every week.",
            cause=_GAP,
            first_day=spans[0].first_day,
            last_day=spans[-1].last_day,
        )
    return shares


def samples_needed(low_share: float) -> int:
    """How many samples give a proportion above zero to the precision that the methodology asks."""
    return ceil(equations.normal_deviate() ** 2 * (1 - low_share) / (equations.PRECISION**2 * low_share))


def _share_of_year(run: Run[Am0025Project], year: int) -> float:
    return run.once(("anaerobic share", year), lambda: _work_out_share(run, year))


def _work_out_share(run: Run[Am0025Project], year: int) -> float:
    span, record = project_year_span(run.project.start, year), run.record.at(project_year=year)
    samples = run.readings.taken(OxygenReading, span.first_day, span.last_day)
    if not samples:
        message = (
            f"Project year {year} has no oxygen sample, so all its methane counts as emitted. Take at least "
            f"{samples_needed(0.1)}, which is enough if a tenth or more turn out to be below 10%."
        )
        run.findings.add("oxygen_precision", "warning", message, project_year=year)
        return run.record.given(_UNSAMPLED)

    low = record.using([taken.reading.id for taken in samples])(
        equations.low_oxygen_samples,
        [taken.reading.o2_pct for taken in samples],
        run.calibration.lowered(samples, "instrument"),
    )
    count, z = len(samples), equations.normal_deviate()
    low_share = record(equations.low_oxygen_share, low, count)
    if not equations.oxygen_is_precise(low_share, count):
        cause = _report_imprecision(run, year, low_share, count)
        count += run.more_samples(cause)
        z = z if run.bears(cause) else 0.0
    precise = record(equations.oxygen_is_precise, low_share, count)
    upper = record(equations.wilson_upper, low_share, count, z)
    share = record(equations.counted_anaerobic_share, precise, low_share, upper)
    record.parameter(
        "anaerobic_share",
        SYMBOLS["anaerobic_share"],
        share,
        f"{low:,.0f} of {counted(len(samples), 'oxygen sample')} below 10%"
        + ("" if precise else ", upper 95% bound"),
        frequency="At least weekly",
        equipment=sorted({taken.reading.instrument or "" for taken in samples} - {""}),
    )
    return share


def _report_imprecision(run: Run[Am0025Project], year: int, low_share: float, samples: int) -> Cause:
    if low_share:
        missing = max(1, samples_needed(low_share) - samples)
        outlook = f"At that share, {missing:,} more would settle it."
    else:
        missing = samples
        outlook = "At zero no number of samples settles it, but each one lowers the bound."
    # Advice to take more than twice the samples would not be followed.
    more = min(missing, samples)
    cause = Cause(
        "oxygen_precision",
        f"Upper bound of the anaerobic share in project year {year}",
        f"Take {more:,} more oxygen samples a year than in project year {year}",
        more,
        days=project_year_span(run.project.start, year).shared_days(
            run.period.first_day, run.period.last_day
        ),
        is_local=True,
        place=Place(project_year=year),
    )
    run.record.rule(_PRECISION_RULING)
    run.findings.add(
        "oxygen_precision",
        "warning",
        f"In project year {year}, {low_share:.1%} of {counted(samples, 'oxygen sample')} are below 10%. That "
        f"is not known to a fifth of itself, so its upper bound is taken. {outlook}",
        cause=cause,
        project_year=year,
    )
    return cause
