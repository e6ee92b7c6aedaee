"""The composition of a project year's waste, from its sorting samples."""

from typing import NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0025 import equations
from fluxledger_calculation.methodologies.am0025.equations import FEWEST_SORTED, has_spread
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS, WASTE_TYPES
from fluxledger_calculation.tools.bounds import t_and_samples
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompositionReading
from fluxledger_schemas.spans import Span, project_year_of, project_year_span
from fluxledger_schemas.trace import Place, Ruling

_UNSORTED = SYMBOLS.cite("share", 0.0, "Ruling: waste with under two sorting samples is inert")
_RULING = Ruling(
    code="composition_precision",
    text="A type's share is the plain mean of the year's sorting samples. With under four samples, or a 95% "
    "half-width above a fifth of the mean, it is the lower bound instead. With under two there is no bound, "
    "and that year's waste counts as inert.",
)


class Share(NamedTuple):
    sorted: list[float]
    counted: float
    precise: float


def waste_by_type(run: Run[Am0025Project], record: Recorder, year: int, total_t: float) -> list[float]:
    """A_j,x for each of `WASTE_TYPES`, of waste that was delivered in this project year."""
    return [
        record.at(item=name)(equations.waste_of_type, total_t, share.sorted, len(share.sorted), share.precise)
        if share.precise
        else record.at(item=name)(equations.bounded_waste_of_type, total_t, share.counted)
        for name, share in zip(WASTE_TYPES, shares_of_year(run, year), strict=True)
    ]


def shares_of_year(run: Run[Am0025Project], year: int) -> list[Share]:
    """One for each of `WASTE_TYPES`, in order."""
    return run.once(("composition", year), lambda: _work_out_shares(run, year))


def _work_out_shares(run: Run[Am0025Project], year: int) -> list[Share]:
    span = project_year_span(run.project.start, year)
    samples = [
        taken.reading for taken in run.readings.taken(CompositionReading, span.first_day, span.last_day)
    ]
    cause = _cause(run, year, len(samples))
    weighed = [(sample, sample.total_kg) for sample in samples]
    shares = []
    for name in WASTE_TYPES:
        record = run.record.at(project_year=year, item=name)
        shares.append(_counted(run, record, [_share(record, name, *each) for each in weighed], cause))
    weak: list[str] = [name for name, share in zip(WASTE_TYPES, shares, strict=True) if not share.precise]
    inert = [sample.inert_kg / total_kg for sample, total_kg in weighed]
    run.record.rule(_RULING)
    if weak or not _counted(run, Recorder(enabled=False), inert, cause).precise:
        run.findings.add(
            "composition_precision",
            "warning",
            f"Project year {year} has {counted(len(samples), 'sorting sample')}{_consequence(samples, weak)}",
            readings=[sample.id for sample in samples],
            cause=cause if samples else None,
            project_year=year,
        )
    return shares


def _share(record: Recorder, name: str, sample: CompositionReading, total_kg: float) -> float:
    of_sample = record.at(point=sample.sample).using([sample.id])
    return of_sample(equations.sorted_share, getattr(sample, f"{name}_kg"), total_kg)


def _counted(run: Run[Am0025Project], record: Recorder, values: list[float], cause: Cause) -> Share:
    if not has_spread(len(values)):
        return Share(values, record.given(_UNSORTED) if run.bears(cause) or not values else values[0], 0)
    t, count = t_and_samples(run, len(values), cause)
    mean = record(equations.waste_share, values, len(values))
    deviation = record(equations.share_deviation, values, mean, len(values))
    interval = mean, t, deviation, count
    precise = record(equations.share_is_precise, *interval)
    share = record(equations.counted_share, count, precise, mean, record(equations.lower_share, *interval))
    if not precise:
        # Nothing rests on this figure, but its key is public.
        record(equations.bound_mean, values)
    source = counted(len(values), "sorting sample") + ("" if precise else ", lower bound")
    record.parameter("share", SYMBOLS["share"], share, source, frequency="At least quarterly")
    return Share(values, share, precise)


def _cause(run: Run[Am0025Project], year: int, samples: int) -> Cause:
    """Only the period's own years say what its plant should do differently."""
    title, place = f"Imprecise composition in project year {year}", Place(project_year=year)
    if year < project_year_of(run.project.start, run.period.first_day):
        return Cause("composition_precision", title, place=place)
    # The year's waste goes on decaying to the period's end.
    since = max(project_year_span(run.project.start, year).first_day, run.period.first_day)
    days = Span(since, run.period.last_day).days
    if not has_spread(samples):
        more, remedy = 0, "Sort at least one sample every quarter"
    else:
        more = max(FEWEST_SORTED, samples)
        remedy = f"Sort {more} more samples a year than the {samples} of project year {year}"
    return Cause("composition_precision", title, remedy, more, days=days, place=place)


def _consequence(samples: list[CompositionReading], weak: list[str]) -> str:
    if not has_spread(len(samples)):
        return ", so its waste counts as inert. Sort at least one sample every quarter."
    if len(samples) < FEWEST_SORTED:
        return ", so every type takes its lower bound. Sort at least one sample every quarter."
    if weak:
        return f", too few to know {some_of(weak)} to 20%, so the lower bound is taken. Sort more samples."
    return ", too few to know the inert share to 20%. That costs nothing; more samples would settle it."
