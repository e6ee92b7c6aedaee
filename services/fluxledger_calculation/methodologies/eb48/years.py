"""Each project year's mean and lower bound."""

from datetime import time
from statistics import fmean

from fluxledger_calculation.accounting.failed_checks import spare_if_failures_earn
from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_calculation.accounting.periods import project_years_of
from fluxledger_calculation.accounting.revisions import IMPLAUSIBLE_DATA
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.eb48.equations import SYMBOLS, excluded_still_count
from fluxledger_calculation.methodologies.eb48.parameters import list_parameters
from fluxledger_calculation.methodologies.eb48.schedule import check_schedule
from fluxledger_calculation.tools.landfill_gas import (
    FEWEST_SAMPLES,
    MEAN,
    has_bound,
    lower_bound,
    measured_fractions,
    methane_fraction_mean,
)
from fluxledger_calculation.tools.plausibility import Worth, implausible_readings
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.readings import MethaneReading
from fluxledger_schemas.results import Condition, FractionYear, MethaneFraction
from fluxledger_schemas.spans import Span, project_year_span
from fluxledger_schemas.trace import Ruling

_EXCLUSIONS = Ruling(
    code="sample_excluded",
    text="No sample may be left out for its value, and we can't see why one was excluded. So a year is "
    "worked out with its excluded samples and without them, and the lower of the two bounds is taken.",
)


def methane_fraction(methodology: Methodology[Eb48Project], run: Run[Eb48Project]) -> MethaneFraction:
    roots: dict[str, float] = {}
    years = [_year(run, number, roots) for number in project_years_of(run.project.start, run.period)]
    conditions = [_enough_samples(run, year) for year in years]
    check_schedule(run)
    if run.record.enabled:
        list_parameters(run)
    run.calibration.report(run.findings, run.record, run.period)
    worth = Worth(lambda other: _mean_bound(run.of(other)), in_tonnes=False)
    run.findings.extend(implausible_readings(run, worth))
    return MethaneFraction(
        **methodology.heading(run.project),
        ledger=run.dossier.ledger,
        period=run.period,
        years=years,
        coverage=run.coverage,
        conditions=conditions,
        findings=run.findings.listed(),
        trace=run.record.finish(roots, methodology.symbols),
    )


def _mean_bound(run: Run[Eb48Project]) -> float:
    years = project_years_of(run.project.start, run.period)
    return fmean([bound for year in years if (bound := _year(run, year, {}).lower_bound) is not None] or [0])


def _year(run: Run[Eb48Project], year: int, roots: dict[str, float]) -> FractionYear:
    spare_if_failures_earn(run, lambda trial: _worked_out(trial, year, {}).lower_bound or 0, year)
    return _worked_out(run, year, roots)


def _worked_out(run: Run[Eb48Project], year: int, roots: dict[str, float]) -> FractionYear:
    readings = _samples_that_count(run, year)
    record = run.record.at(project_year=year)
    values = measured_fractions(run, record, readings)
    figures = _statistics(run, record, values)
    roots |= {f"years.{year}.{key}": value for key, value in figures.items()}
    record.parameter(
        "methane_fraction",
        SYMBOLS["methane_fraction"],
        figures.get("lower_bound", "No bound"),
        f"Lower 95% bound of {counted(len(values), 'measurement')}",
        frequency="At least four times a year",
        equipment=sorted({reading.instrument for reading in readings if reading.instrument}),
    )
    return FractionYear(
        year=year, samples=len(values), mean=figures.get("mean"), lower_bound=figures.get("lower_bound")
    )


def _statistics(run: Run[Eb48Project], record: Recorder, values: list[float]) -> dict[str, float]:
    if not values:
        return {}
    # Nothing rests on this figure, but its key is public.
    record(MEAN, values)
    figures = {"mean": record(methane_fraction_mean, values, len(values))}
    if has_bound(len(values)):
        figures["lower_bound"] = lower_bound(run, record, values, figures["mean"])
    return figures


def _samples_that_count(run: Run[Eb48Project], year: int) -> list[MethaneReading]:
    span = project_year_span(run.project.start, year)
    kept = [taken.reading for taken in run.readings.taken(MethaneReading, span.first_day, span.last_day)]
    excluded = _excluded(run, span, kept)
    if not excluded:
        return kept
    restored = has_bound(len(kept)) and excluded_still_count(_bound(run, kept + excluded), _bound(run, kept))
    outcome = "They still count, as the bound would rise without them" if restored else "That gains nothing"
    run.record.rule(_EXCLUSIONS)
    run.findings.add(
        "sample_excluded",
        "warning",
        f"Project year {year} has {counted(len(excluded), 'excluded sample')}. {outcome}. Correct a wrong "
        "value instead of excluding it.",
        readings=[reading.id for reading in excluded],
        project_year=year,
    )
    return kept + excluded if restored else kept


def _excluded(run: Run[Eb48Project], span: Span, kept: list[MethaneReading]) -> list[MethaneReading]:
    counting = {reading.id for reading in kept}
    # One that counts for the same moment stands in its place, as a correction does. A bare date is no moment.
    replaced = {run.project.local_time(each.taken_at) for each in kept if IMPLAUSIBLE_DATA.in_force}
    replaced = {moment for moment in replaced if moment.time() != time.min}
    return [
        reading
        for amendment in run.dossier.amendments
        if amendment.action == "excluded"
        and isinstance(reading := amendment.before, MethaneReading)
        and reading.id not in counting
        and run.project.local_time(reading.taken_at) not in replaced
        and span.covers(reading.day(run.project))
    ]


def _bound(run: Run[Eb48Project], readings: list[MethaneReading]) -> float:
    """On the side, so that a set that is not chosen leaves no figure and no finding."""
    trial, untraced = run.over(run.period), Recorder(enabled=False)
    trial.calibration.spared = run.calibration.spared
    return _statistics(trial, untraced, measured_fractions(trial, untraced, readings))["lower_bound"]


def _enough_samples(run: Run[Eb48Project], year: FractionYear) -> Condition:
    met = bool(has_bound(year.samples))
    evidence = f"Project year {year.year} has {counted(year.samples, 'sample')}."
    if not met:
        message = f"{evidence} It needs {FEWEST_SAMPLES} for a lower bound: take or enter the others."
        run.findings.add("too_few_samples", "blocking", message, project_year=year.year)
    title = f"Project year {year.year} has at least {FEWEST_SAMPLES} samples"
    return Condition(code="too_few_samples", title=title, met=met, evidence=evidence)
