"""A period's tonnes, slice by slice, and the option that fixes project emissions at 1%."""

from math import fsum
from typing import NamedTuple

from fluxledger_calculation.accounting.periods import Slice, crediting_period_of, cut_slices
from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import SliceTerms
from fluxledger_calculation.methodologies.am0025 import emissions, equations, oxygen
from fluxledger_calculation.methodologies.am0025.baseline import avoided_tch4, baseline_tco2e
from fluxledger_calculation.tools.fuel import fuel_emissions
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.spans import DAY, Span, project_year_of, project_year_span
from fluxledger_schemas.trace import Ruling

_ONE_PERCENT = Ruling(
    code="fixed_one_percent",
    text="The 1% option is tested afresh in each crediting period, on the first project year that lies "
    "wholly within it. Where a later slice's baseline is negative, its fixed emissions are zero.",
)


class _Baseline(NamedTuple):
    avoided_tch4: float
    gwp_ch4: float
    tco2e: float


def composting_slices(run: Run[Am0025Project]) -> list[SliceTerms]:
    project, gaps = run.project, oxygen.unsampled_spans(run)
    slices = cut_slices(project.start, run.period, project.crediting_periods, oxygen.edges_of(gaps))
    baselines = {part: _baseline(run, part) for part in slices}
    measured = _measured(run, {part: baselines[part] for part in slices if not is_fixed(run, part)}, gaps)
    return [measured.get(part) or _fixed(run, part, baselines[part]) for part in slices]


def is_fixed(run: Run[Am0025Project], part: Slice) -> bool:
    """Whether the slice's project emissions are 1% of its baseline, in place of what is measured."""
    return not equations.is_measured(_passed(run, part))


def _passed(run: Run[Am0025Project], part: Slice) -> float:
    """The outcome of the 1% test that bears on the slice, or 0 where none does."""
    if not run.project.parameters.fixed_one_percent:
        return 0
    crediting = crediting_period_of(run.project.crediting_periods, part.first_day)
    year = project_year_of(run.project.start, crediting.first_day - DAY) + 1
    return run.once(("1%", year), lambda: _test(run, year)) if part.project_year > year else 0


def _baseline(run: Run[Am0025Project], part: Slice) -> _Baseline:
    methane = avoided_tch4(run, part)
    gwp = warming_potential(run.project, part.first_day.year, "ch4", run.record, run.findings)
    return _Baseline(methane, gwp, baseline_tco2e(run, part, methane, gwp))


def _measured(
    run: Run[Am0025Project], baselines: dict[Slice, _Baseline], gaps: list[Span]
) -> dict[Slice, SliceTerms]:
    slices = list(baselines)
    shares = oxygen.anaerobic_shares(run, slices, gaps)
    by_source = {
        "ch4": [
            run.record.at(**part.where)(
                equations.composting_ch4, baseline.avoided_tch4, baseline.gwp_ch4, share
            )
            for (part, baseline), share in zip(baselines.items(), shares, strict=True)
        ],
        "n2o": emissions.n2o_tco2e(run, slices),
        "electricity": emissions.electricity_tco2e(run, slices),
        "fuel": fuel_emissions(run, slices, upper=False),
    }
    leakage = emissions.leakage_tco2e(run, slices)
    return {
        part: SliceTerms(
            part, baselines[part].tco2e, {name: values[n] for name, values in by_source.items()}, leakage[n]
        )
        for n, part in enumerate(slices)
    }


def _fixed(run: Run[Am0025Project], part: Slice, baseline: _Baseline) -> SliceTerms:
    fixed = run.record.at(**part.where)(equations.fixed_emissions, baseline.tco2e, _passed(run, part))
    return SliceTerms(part, baseline.tco2e, {"fixed": fixed})


def _test(run: Run[Am0025Project], year: int) -> float:
    span = project_year_span(run.project.start, year)
    test = run.over(Period(first_day=span.first_day, last_day=span.last_day))
    terms = composting_slices(test)
    baseline = fsum(part.baseline for part in terms)
    project = fsum(value for part in terms for value in part.sources.values())
    leakage = fsum(part.leakage for part in terms)
    run.record.rule(_ONE_PERCENT)
    if run.record.enabled:
        emissions.cite_factors(run, Span(span.first_day, run.period.last_day))
    # A baseline of next to nothing would give a share too large for a float.
    if baseline > 1e-9:
        run.record.at(project_year=year)(equations.one_percent_test, project, leakage, baseline)
    outcome = (
        f"Project year {year} ({span}) emitted {project + leakage:,.1f} tCO2e with leakage, against a "
        f"baseline of {baseline:,.1f}"
    )
    passes = run.record.at(project_year=year)(equations.one_percent_is_met, project, leakage, baseline)
    if not passes:
        message = f"{outcome}. That is not under 1%, so later years are measured too. Keep all their records."
        run.findings.add("one_percent_not_met", "warning", message, project_year=year)
    elif any(finding.severity == "blocking" for finding in test.findings.listed()):
        message = (
            f"{outcome}, but has a blocking finding. Later years rest on it: calculate it, and mend that."
        )
        run.findings.add("one_percent_applied", "warning", message, project_year=year)
    else:
        message = f"{outcome}. That is under 1%, so the crediting period's later years take 1%."
        run.findings.add("one_percent_applied", "info", message, project_year=year)
    return passes
