"""From a forecast to an estimate, and to the figure that a monitored result is compared with."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from typing import NamedTuple

from fluxledger_calculation.accounting.findings import Findings
from fluxledger_calculation.accounting.methodology import Assessment, Methodology
from fluxledger_calculation.accounting.totals import balance_equations, worked_out
from fluxledger_calculation.equations.notation import Equation, Symbols, stated
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.estimates import equations, uncertainty
from fluxledger_calculation.tools.estimates.forecast import (
    AnyProject,
    Factor,
    Forecast,
    Forecaster,
    Site,
    YearTerms,
)
from fluxledger_calculation.tools.plausibility import implausible_figures
from fluxledger_schemas.estimates import Departure, Estimate, EstimateYear
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Finding
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import Ruling

_CALENDAR_YEARS = Ruling(
    code="decay_from_disposal",
    text="Estimates run by calendar year, and waste begins to decay in the year in which it arrives. The "
    "IPCC's inventory model begins a year later, so it gives the same figures one year on.",
)


class _Balance(NamedTuple):
    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float
    reductions_tco2e: float
    project_by_source: dict[str, float]


def estimate_of(
    methodology: Methodology[AnyProject], forecaster: Forecaster[AnyProject], project: AnyProject
) -> Estimate:
    record, findings = Recorder(), Findings(project)
    conditions, workings = methodology.assess(project, findings) if methodology.assess else Assessment([])
    forecast = forecaster(project, record, findings)
    findings.extend(implausible_figures(project))
    record.rule(_CALENDAR_YEARS, uncertainty.RULING)
    balances = {terms.year: _balance(forecast, terms, record) for terms in forecast.years}
    roots = {
        f"total_{key}": record(total, [getattr(balance, key) for balance in balances.values()])
        for key, total in equations.TOTALS.items()
    }
    average = record(
        equations.average_reductions, [balance.reductions_tco2e for balance in balances.values()]
    )
    picked = forecast.representative_year
    reported = average if picked is None else balances[picked].reductions_tco2e
    roots |= {"average_reductions_tco2e": average, "reported_reductions_tco2e": reported}
    spread = uncertainty.spread_of(forecast)
    return Estimate(
        **methodology.heading(project),
        years=[
            EstimateYear(
                year=year,
                waste_t=forecast.waste_t.get(year, 0.0),
                low_tco2e=low,
                high_tco2e=high,
                **balance._asdict(),
            )
            for (year, balance), (low, high) in zip(balances.items(), spread.by_year, strict=True)
        ],
        average_reductions_tco2e=average,
        total_reductions_tco2e=roots["total_reductions_tco2e"],
        representative_year=picked,
        reported_reductions_tco2e=reported,
        climate=forecast.climate,
        region=forecast.composition.region,
        composition_pct=forecast.composition.percentages(),
        departures=_departures(forecast),
        uncertainty=spread.of_average,
        findings=_as_for_an_estimate(findings),
        conditions=conditions,
        workings=workings,
        trace=record.finish(roots, forecast.symbols, unused=False),
    )


def estimated_for_period(
    forecaster: Forecaster[AnyProject], project: AnyProject, slices: Sequence[Span], findings: Findings
) -> list[float] | None:
    """For each slice, its days' share of its year's estimate. An unfinished one never stops a result."""
    if getattr(project, "estimate", None) is None:
        return None
    untraced = Recorder(enabled=False)
    try:
        forecast = forecaster(project, untraced, Findings(project))
    except BadInputError as error:
        findings.add("no_comparison", "info", f"The result is not compared with the estimate. {error}.")
        return None
    if slices[-1].last_day.year > (last_year := forecast.years[-1].year):
        message = (
            f"The estimate ends with {last_year}, before the period does. Raise `years` to compare them."
        )
        findings.add("no_comparison", "info", message)
        return None
    parts = [0.0] * len(slices)
    for terms in forecast.years:
        span = Span(max(forecast.first_day, date(terms.year, 1, 1)), date(terms.year, 12, 31))
        if span.shared_days(slices[0].first_day, slices[-1].last_day):
            yearly_tco2e = _balance(forecast, terms, untraced).reductions_tco2e
            for at, part in enumerate(slices):
                parts[at] += yearly_tco2e * span.shared_days(part.first_day, part.last_day) / span.days
    return parts


def _balance(forecast: Forecast, terms: YearTerms, root: Recorder) -> _Balance:
    record = root.at(year=terms.year)

    def given(factor: Factor) -> float:
        return root.at(item=factor.item).given(factor.cited)

    arrived = {year: tonnes for year, tonnes in forecast.waste_t.items() if year <= terms.year}
    waste_t = [root.at(year=year).given(equations.SYMBOLS.own("waste_t", t)) for year, t in arrived.items()]
    ages = [terms.year - year for year in arrived]
    by_type = [
        record.at(item=share.item)(
            equations.carbon_of_type, given(share), given(docf), given(doc), given(rate), waste_t, ages
        )
        for share, docf, doc, rate in forecast.types
    ]
    known = {
        "carbon_tc": record(equations.carbon_of_year, by_type),
        **{factor.cited.name: given(factor) for factor in forecast.site_factors()},
        **{f"{name}_tco2e": value for name, value in terms.sources.items()},
        **vars(terms),
    }
    for step in (
        equations.baseline_methane,
        equations.project_methane if isinstance(forecast.project, Site) else equations.windrow_methane,
        *terms.baseline_steps,
        equations.estimated_ch4,
        *_closing_steps(forecast.symbols),
    ):
        known[step.result] = worked_out(record, step, known)
    sources = {"ch4": known["ch4_tco2e"]} | terms.sources
    return _Balance(**{name: known[name] for name in equations.TOTALS}, project_by_source=sources)


@cache
def _closing_steps(symbols: Symbols) -> list[Equation[...]]:
    """The methodology's own sum of the sources and its balance, under an estimate's keys."""
    steps = []
    for name, equation in zip(("project", "reductions"), balance_equations(symbols), strict=True):
        term = f"{name}_tco2e"
        described = stated(equation, symbols).model_copy(update={"result": equations.SYMBOLS[term]})
        steps.append(replace(equation, key=f"estimated_{name}", result=term, described=described))
    return steps


def _departures(forecast: Forecast) -> list[Departure]:
    return [
        Departure(
            name=factor.name,
            label=factor.label,
            unit=factor.cited.variable.unit,
            value=factor.cited.value,
            default=factor.default.value,
            default_source=factor.default.source,
        )
        for factor in forecast.factors()
        if factor.default
    ]


def _as_for_an_estimate(findings: Findings) -> list[Finding]:
    """An estimate earns nothing, so a declaration that is still to come is only a warning."""
    listed = [
        finding.model_copy(update={"severity": "warning"}) if finding.code == "undeclared" else finding
        for finding in findings.listed()
    ]
    return sorted(listed, key=lambda finding: finding.severity != "blocking")
