"""The composition of a project year's waste, from its sorting samples."""

from math import sqrt

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import Span, project_year_of, project_year_span
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.functions import mean, stdev, student_t
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0025 import equations
from fluxledger_calculation.methodologies.am0025.tables import SYMBOLS, WASTE_TYPES
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompositionReading
from fluxledger_schemas.trace import Place, Ruling

FEWEST_SAMPLES = 4
#: The greatest 95% half-width, as a share of the mean.
PRECISION = 0.2

_BOUNDS = Bounds("waste_share_bound", SYMBOLS, "share", "Ruling: composition")
_UNSORTED = SYMBOLS.cite("share", 0.0, "Ruling: waste with under two sorting samples is inert")
_RULING = Ruling(
    code="composition_precision",
    text="A type's share is the plain mean of the year's sorting samples. With under four samples, or a 95% "
    "half-width above a fifth of the mean, it is the lower bound instead. With under two there is no bound, "
    "and that year's waste counts as inert.",
)


def shares_of_year(run: Run[Am0025Project], year: int) -> list[float]:
    """A share for each of `WASTE_TYPES`, in order."""
    span = project_year_span(run.project.start, year)
    samples = [
        taken.reading for taken in run.readings.taken(CompositionReading, span.first_day, span.last_day)
    ]
    cause = _cause(run, year, len(samples))
    count = len(samples) + run.more_samples(cause)
    shares: list[float] = []
    weak: list[str] = []
    for name in WASTE_TYPES:
        record = run.record.at(project_year=year, item=name)
        values = [_share(record, sample, name) for sample in samples]
        if not _is_precise(values, count):
            weak.append(name)
        if values and (name not in weak or not run.bears(cause)):
            share = record(equations.waste_share, values)
        elif len(values) < 2:
            share = record.given(_UNSORTED)
        else:
            share = _BOUNDS.of(run, record, "lower", values, cause)
        if len(values) >= 2:
            source = counted(len(values), "sorting sample") + (", lower bound" if name in weak else "")
            record.parameter("share", SYMBOLS["share"], share, source, frequency="At least quarterly")
        shares.append(share)
    run.record.rule(_RULING)
    if weak or not _is_precise([sample.inert_kg / sample.total_kg for sample in samples], count):
        run.findings.add(
            "composition_precision",
            "warning",
            f"Project year {year} has {counted(len(samples), 'sorting sample')}{_consequence(samples, weak)}",
            readings=[sample.id for sample in samples],
            cause=cause if samples else None,
            project_year=year,
        )
    return shares


def _share(record: Recorder, sample: CompositionReading, name: str) -> float:
    of_sample = record.at(point=sample.sample).using([sample.id])
    return of_sample(equations.sorted_share, getattr(sample, f"{name}_kg"), sample.total_kg)


def _is_precise(values: list[float], samples: int) -> bool:
    """`samples` is their number or, for advice, a larger one."""
    if samples < FEWEST_SAMPLES or len(values) < 2:
        return False
    return student_t(samples) * stdev(values) / sqrt(samples) <= PRECISION * mean(values)


def _cause(run: Run[Am0025Project], year: int, samples: int) -> Cause:
    """Only the period's own years say what its plant should do differently."""
    title, place = f"Imprecise composition in project year {year}", Place(project_year=year)
    if year < project_year_of(run.project.start, run.period.first_day):
        return Cause("composition_precision", title, place=place)
    # The year's waste goes on decaying to the period's end.
    since = max(project_year_span(run.project.start, year).first_day, run.period.first_day)
    days = Span(since, run.period.last_day).days
    if samples < 2:
        more, remedy = 0, "Sort at least one sample every quarter"
    else:
        more = max(FEWEST_SAMPLES, samples)
        remedy = f"Sort {more} more samples a year than the {samples} of project year {year}"
    return Cause("composition_precision", title, remedy, more, days=days, place=place)


def _consequence(samples: list[CompositionReading], weak: list[str]) -> str:
    if len(samples) < 2:
        return ", so its waste counts as inert. Sort at least one sample every quarter."
    if len(samples) < FEWEST_SAMPLES:
        return ", so every type takes its lower bound. Sort at least one sample every quarter."
    if weak:
        return f", too few to know {some_of(weak)} to 20%, so the lower bound is taken. Sort more samples."
    return ", too few to know the inert share to 20%. That costs nothing; more samples would settle it."
