"""Applicability, and the checks that change no figure."""

from collections import Counter

from fluxledger_calculation.accounting.findings import Findings, some_of
from fluxledger_calculation.accounting.methodology import Assessment
from fluxledger_calculation.accounting.periods import Slice, cut_slices, project_years_of
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.methodologies.am0025.oxygen import unsampled_spans
from fluxledger_calculation.methodologies.am0025.parameters import list_parameters
from fluxledger_calculation.methodologies.am0025.slices import is_fixed
from fluxledger_calculation.tools.eligibility import assess_workings
from fluxledger_calculation.tools.invoices import cross_check
from fluxledger_calculation.tools.sampling import Plans, whole_years
from fluxledger_schemas.methodologies.am0025 import AM0025_SCENARIOS, Am0025Project
from fluxledger_schemas.readings import CompositionReading, DeliveryReading
from fluxledger_schemas.results import Coverage
from fluxledger_schemas.spans import quarter_span

_AEROBIC = "The waste is composted with oxygen"


def assess(project: Am0025Project, findings: Findings) -> Assessment:
    declared = project.declarations
    if declared.aerobic is None:
        aerobic = findings.undeclared("aerobic", "not_aerobic", _AEROBIC)
    else:
        evidence = "Declared aerobic." if declared.aerobic else "Declared not aerobic."
        remedy = "AM0025 covers only aerobic composting."
        aerobic = findings.condition("not_aerobic", _AEROBIC, declared.aerobic, evidence, remedy)
    if project.parameters.k and not project.parameters.k_source:
        message = "The project's own decay rates have no source. Name the study under `k_source`."
        findings.add("k_undocumented", "warning", message)
    conditions, workings = assess_workings(
        project.eligibility,
        declared,
        findings,
        scenarios=AM0025_SCENARIOS,
        passing=("landfill_no_capture", "landfill_flaring"),
    )
    return Assessment([aerobic, *conditions], workings)


def review(run: Run[Am0025Project]) -> None:
    slices = cut_slices(run.project.start, run.period, run.project.crediting_periods)
    measured = [part for part in slices if not is_fixed(run, part)]
    _check_sorting(run, slices)
    _cover_oxygen(run, measured)
    # Earlier years' waste goes on decaying, so their sorting bears on this period too.
    years = project_years_of(run.project.start, run.period)
    Plans(run, "sorting").check(whole_years(run, range(1, years.stop)))
    Plans(run, "oxygen").check(whole_years(run, {part.project_year for part in measured}))
    if run.record.enabled:
        list_parameters(run, measured)
    cross_check(run, ("compost_t", "fuel_litres", "electricity_kwh") if measured else ())


def _check_sorting(run: Run[Am0025Project], slices: list[Slice]) -> None:
    delivered = run.readings.taken(DeliveryReading, run.project.start, run.period.last_day)
    if delivered and not run.readings.taken(CompositionReading):
        message = (
            "No waste has ever been sorted, and AM0025 needs its composition. Sort a sample every quarter."
        )
        run.findings.add("composition_unknown", "blocking", message)
    missed = []
    for quarter, span in {part.quarter: quarter_span(part.first_day) for part in slices}.items():
        samples = len(run.readings.taken(CompositionReading, span.first_day, span.last_day))
        run.coverage.append(Coverage(quarter=quarter, subject="sorting samples", have=samples, need=1))
        if not samples and run.project.start <= span.first_day and span.last_day <= run.period.last_day:
            missed.append(quarter)
    if missed:
        message = f"No waste was sorted in {some_of(missed)}. Sort at least one sample every quarter."
        run.findings.add("sorting_missed", "warning", message, quarter=missed[0])


def _cover_oxygen(run: Run[Am0025Project], slices: list[Slice]) -> None:
    gaps = unsampled_spans(run)
    days, unsampled = Counter[str](), Counter[str]()
    for part in slices:
        days[part.quarter] += part.days
        unsampled[part.quarter] += sum(part.shared_days(gap.first_day, gap.last_day) for gap in gaps)
    run.coverage.extend(
        Coverage(
            quarter=quarter, subject="days with oxygen samples", have=need - unsampled[quarter], need=need
        )
        for quarter, need in days.items()
    )
