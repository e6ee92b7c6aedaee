"""The baseline: the decay model, checked against the baseline campaign."""

from collections.abc import Sequence
from functools import partial
from math import exp, fsum

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import SECONDS_A_DAY, Slice, crediting_period_of, year_before
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import defaults, rulings
from fluxledger_calculation.methodologies.am0093.cores import Waste, waste_by_zone
from fluxledger_calculation.methodologies.am0093.measuring import (
    Site,
    completed,
    measure_site,
    report_weak_fits,
)
from fluxledger_calculation.methodologies.am0093.surveys import (
    AerationRun,
    Survey,
    campaign_months_of,
    required,
)
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.gwp import warming_potential
from fluxledger_schemas.trace import Place

_FEWEST_MONTHS = 3
_RATIO = Cause("campaign_ratio", "R: the baseline campaign measured less than the model")
_PHI = Cause("model_correction", "The model correction φ of 0.9")
_MEASURED = SYMBOLS.total("campaign_measured", "measured_tch4", "month_tch4", "AM0093 eq. 10-12")


@SYMBOLS.equation(
    "generated_tch4",
    "AM0093 eq. 7-9",
)
def zone_methane(potential_tch4: float, k_year: float, project_year: int) -> float:
    """tCH4 that a zone makes in a project year. AM0093 eq. 7-9."""
    return potential_tch4 * exp(-k_year * (project_year - 1)) * (1 - exp(-k_year))


@SYMBOLS.equation(
    "baseline_tco2e",
    "AM0093 eq. 7-9",
)
def slice_baseline(
    ratio: float,
    phi: float,
    captured_fraction: float,
    gwp_ch4: float,
    oxidation: float,
    mcf: float,
    generated_tch4: Values,
    days: int,
    year_days: int,
) -> float:
    """tCO2e: a slice's share of its project year. AM0093 eq. 7-9."""
    emitted_tch4 = phi * (1 - captured_fraction) * (1 - oxidation) * mcf * fsum(generated_tch4)
    return ratio * gwp_ch4 * emitted_tch4 * days / year_days


@SYMBOLS.equation("campaign_tch4", "AM0093 eq. 10-12")
def campaign_zone_methane(potential_tch4: float, k_year: float, months: int) -> float:
    """tCH4. The sum over the campaign's months in AM0093 eq. 10-12, which is a geometric series."""
    return potential_tch4 * (1 - exp(-k_year * months / 12))


@SYMBOLS.equation("modelled_tch4", "AM0093 eq. 10-12")
def campaign_modelled(phi: float, oxidation: float, mcf: float, campaign_tch4: Values) -> float:
    """tCH4. Nothing is captured during the campaign, so f has no part. AM0093 eq. 10-12."""
    return phi * (1 - oxidation) * mcf * fsum(campaign_tch4)


@SYMBOLS.equation("month_tch4", "AM0093 eq. 10-12")
def campaign_month(month_days: int, vent_t_s: float, surface_t_s: Values) -> float:
    """tCH4, from lower bounds and without the surface factor. AM0093 eq. 10-12."""
    return SECONDS_A_DAY * month_days * (vent_t_s + fsum(surface_t_s))


@SYMBOLS.equation("ratio", "AM0093 eq. 10-12")
def campaign_ratio(measured_tch4: float, modelled_tch4: float) -> float:
    """From 0 to 1, and 0 if the model gives nothing. AM0093 eq. 10-12."""
    return min(1.0, measured_tch4 / modelled_tch4) if modelled_tch4 else 0.0


def baseline_emissions(run: AerationRun, slices: Sequence[Slice]) -> list[float]:
    """tCO2e for each slice."""
    project, record = run.project, run.record
    cover = required(project.parameters.oxidising_cover, "oxidising_cover")
    phi = record.given(defaults.PHI) if run.bears(_PHI) else 1.0
    oxidation = record.given(defaults.oxidation(oxidising_cover=cover))
    mcf = record.given(defaults.mcf(required(project.parameters.site_type, "site_type")))
    wastes = run.once("waste", partial(waste_by_zone, run))
    ratio = _ratio(run, wastes, phi, oxidation, mcf)
    generated = {
        year: _generated_tch4(record, wastes, year) for year in sorted({part.project_year for part in slices})
    }
    return [
        record.at(**part.where)(
            slice_baseline,
            ratio,
            phi,
            _captured_fraction(run, part),
            warming_potential(project, part.first_day.year, "ch4", record, run.findings),
            oxidation,
            mcf,
            generated[part.project_year],
            part.days,
            part.year_days,
        )
        for part in slices
    ]


def _generated_tch4(record: Recorder, wastes: list[Waste], year: int) -> list[float]:
    return [
        record.at(project_year=year, zone=waste.zone)(zone_methane, waste.potential_tch4, waste.k_year, year)
        for waste in wastes
    ]


def _captured_fraction(run: AerationRun, part: Slice) -> float:
    of_project = required(run.project.parameters.captured_fraction, "captured_fraction")
    period = crediting_period_of(run.project.crediting_periods, part.first_day)
    if period.captured_fraction is None:
        return run.record.given(SYMBOLS.own("captured_fraction", of_project))
    record = run.record.at(first_day=period.first_day, last_day=period.last_day)
    return record.given(SYMBOLS.own("captured_fraction", period.captured_fraction))


def _ratio(run: AerationRun, wastes: list[Waste], phi: float, oxidation: float, mcf: float) -> float:
    record, months = run.record, campaign_months_of(run)
    _check_campaign(run, months)
    vent_option = required(run.project.parameters.vent_option, "vent_option")
    sites = [measure_site(month, "ch4", vent_option) for month in months]
    report_weak_fits(run, sites, in_campaign=True)
    measured = record(_MEASURED, [_month_tch4(month, sites, number) for number, month in enumerate(months)])
    made = [
        record.at(zone=waste.zone)(campaign_zone_methane, waste.potential_tch4, waste.k_year, len(months))
        for waste in wastes
    ]
    ratio = record(campaign_ratio, measured, record(campaign_modelled, phi, oxidation, mcf, made))
    record.parameter(
        "ratio", SYMBOLS["ratio"], ratio, f"Baseline campaign of {counted(len(months), 'month')}"
    )
    return ratio if run.bears(_RATIO) else 1.0


def _month_tch4(month: Survey, sites: list[Site], number: int) -> float:
    run, site = month.run, sites[number]
    if site.shortfalls:
        run.record.rule(rulings.CAMPAIGN_GAPS)
        whole = completed(sites)[number]
        cause = Cause(
            "campaign_incomplete", f"Gaps in the campaign in {month.name}", place=Place(**month.where)
        )
        run.findings.add(
            "campaign_incomplete",
            "warning",
            f"The baseline campaign is incomplete in {month.name}: {some_of(site.shortfalls)}. Those parts "
            "add no methane to the month, which can lower R. Add any readings that were not entered.",
            cause=None if whole.shortfalls else cause,
            **month.where,
        )
        site = site if run.bears(cause) else whole
    return month.record(campaign_month, month.span.days, site.vents.rate_t_s, site.surface_t_s)


def _check_campaign(run: AerationRun, months: list[Survey]) -> None:
    run.record.rule(rulings.CAMPAIGN_RECENT)
    window = year_before(run.project.start)
    if len(months) < _FEWEST_MONTHS:
        fault = f"has {counted(len(months), 'month')}" if months else "is missing"
    elif not window.covers(months[-1].span.last_day):
        fault = f"ends on {months[-1].span.last_day}"
    else:
        return
    run.findings.add(
        "campaign_invalid",
        "blocking",
        f"The baseline campaign {fault}. Under [baseline_campaign], give one of at least {_FEWEST_MONTHS} "
        f"months that ends on a day from {window}.",
    )
