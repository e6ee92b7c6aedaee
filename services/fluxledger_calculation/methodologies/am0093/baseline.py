"""The baseline: the decay model, checked against the baseline campaign."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from math import exp, fsum
from typing import NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import Slice, crediting_period_of
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.methodologies.am0093 import defaults, rates, rulings
from fluxledger_calculation.methodologies.am0093.cores import Waste, waste_by_zone
from fluxledger_calculation.methodologies.am0093.measuring import (
    Site,
    carried_t,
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
from fluxledger_schemas.spans import year_before
from fluxledger_schemas.trace import Place

_FEWEST_MONTHS = 3
_RATIO = Cause("campaign_ratio", "R: the baseline campaign measured less than the model")
_PHI = Cause("model_correction", "The model correction φ of 0.9")
_OVER_MONTHS = ours("the sum over the campaign's months")
_MEASURED = SYMBOLS.total("measured_in_campaign", "measured_tco2e", "month_tco2e", _OVER_MONTHS)
_MODELLED = SYMBOLS.total("modelled_in_campaign", "modelled_tco2e", "month_modelled_tco2e", _OVER_MONTHS)
#: Years and months are counted from it.
_FIRST = 1


@SYMBOLS.equation("slice_baseline_tco2e", ours("the slice's share of its project year"))
def slice_baseline(baseline_tco2e: float, days: int, year_days: int) -> float:
    """A year's baseline is spread evenly over its days."""
    return baseline_tco2e * days / year_days


@SYMBOLS.equation("baseline_tco2e", "AM0093 eq. 7")
def year_baseline(fod_tco2e: float, ratio: float) -> float:
    """What the decay model gives for a project year, held to what the site was seen to emit."""
    return fod_tco2e * ratio


@SYMBOLS.equation("fod_tco2e", "AM0093 eq. 8")
def year_modelled(
    phi: float,
    captured_fraction: float,
    gwp_ch4: float,
    oxidation: float,
    mcf: float,
    degradable_t: Values,
    l0_tch4_t: Values,
    k_year: Values,
    project_year: int,
    start: int,
) -> float:
    """The methane that would escape in a project year without aeration, by first-order decay."""
    zones = zip(degradable_t, l0_tch4_t, k_year, strict=True)
    made = fsum([w * l0 * exp(-k * (project_year - start)) * (1 - exp(-k)) for w, l0, k in zones])
    return phi * (1 - captured_fraction) * gwp_ch4 * (1 - oxidation) * mcf * made


@SYMBOLS.equation("ratio", "AM0093 eq. 10")
def campaign_ratio(measured_tco2e: float, modelled_tco2e: float) -> float:
    """How much of the modelled methane the campaign found: at most 1, and 0 if the model gives nothing."""
    return min(1.0, measured_tco2e / modelled_tco2e) if modelled_tco2e else 0.0


@SYMBOLS.equation("month_tco2e", "AM0093 eq. 11")
def month_by_wells(
    gwp_ch4: float, content_t_m3: Values, vented_m3: Values, bound_content_t_m3: Values, surface_m3: Values
) -> float:
    """The methane that left the wells and the surface in a month before aeration, from lower bounds."""
    return gwp_ch4 * carried_t(content_t_m3, vented_m3) + gwp_ch4 * carried_t(bound_content_t_m3, surface_m3)


@SYMBOLS.equation("month_tco2e", "AM0093 eq. 11")
def month_by_sample(gwp_ch4: float, vented_t: float, bound_content_t_m3: Values, surface_m3: Values) -> float:
    """The methane of a month before aeration, where the wells were sampled: eq. 20 gives the first term."""
    return gwp_ch4 * vented_t + gwp_ch4 * carried_t(bound_content_t_m3, surface_m3)


@SYMBOLS.equation(
    ("BE_{CH₄,other,m}", "tCO₂e", "Further methane of the month"), ours("mass fluxes, and short samples")
)
def month_other(gwp_ch4: float, seconds: float, vent_t_s: Values, surface_t_s: Values) -> float:
    """What eq. 11 has no term for: zones not measured by flux boxes alone, and samples that are too small."""
    return gwp_ch4 * seconds * (fsum(vent_t_s) + fsum(surface_t_s))


@SYMBOLS.equation("month_modelled_tco2e", "AM0093 eq. 12")
def month_modelled(
    phi: float,
    gwp_ch4: float,
    oxidation: float,
    mcf: float,
    degradable_t: Values,
    l0_tch4_t: Values,
    k_year: Values,
    month: int,
    start: int,
) -> float:
    """What the decay model gives for a month of the campaign, during which nothing is captured."""
    zones = zip(degradable_t, l0_tch4_t, k_year, strict=True)
    made = fsum([w * l0 * exp(-k / 12 * (month - start)) * (1 - exp(-k / 12)) for w, l0, k in zones])
    return phi * gwp_ch4 * (1 - oxidation) * mcf * made


class _Model(NamedTuple):
    """The terms that eq. 8 and 12 share, after φ and GWP."""

    oxidation: float
    mcf: float
    degradable_t: Values
    l0_tch4_t: Values
    k_year: Values


def baseline_emissions(run: AerationRun, slices: Sequence[Slice]) -> list[float]:
    """tCO2e for each slice."""
    project, record = run.project, run.record
    cover = required(project.parameters.oxidising_cover, "oxidising_cover")
    phi = record.given(defaults.PHI) if run.bears(_PHI) else 1.0
    oxidation = record.given(defaults.oxidation(oxidising_cover=cover))
    mcf = record.given(defaults.mcf(required(project.parameters.site_type, "site_type")))
    wastes = run.once("waste", partial(waste_by_zone, run))
    _, degradable_t, l0_tch4_t, k_year, _ = zip(*wastes, strict=True)
    model = _Model(oxidation, mcf, degradable_t, l0_tch4_t, k_year)
    ratio = _ratio(run, wastes, phi, model, slices[0])
    baselines = []
    for year, in_year in groupby(slices, lambda part: part.project_year):
        for waste in wastes if record.enabled else ():
            at_zone = record.at(project_year=year, zone=waste.zone)
            at_zone(rates.zone_methane, waste.potential_tch4, waste.k_year, year)
        # f and GWP may change within a project year. Its equations are then worked with each.
        alike = groupby(in_year, lambda part: (_captured_fraction(run, part), _gwp(run, part)))
        stretches = [(factors, list(parts)) for factors, parts in alike]
        for (captured, gwp), parts in stretches:
            at_year = record.at(project_year=year)
            if len(stretches) > 1:
                at_year = at_year.at(first_day=parts[0].first_day, last_day=parts[-1].last_day)
            whole = at_year(
                year_baseline, at_year(year_modelled, phi, captured, gwp, *model, year, _FIRST), ratio
            )
            baselines += [
                record.at(**one.where)(slice_baseline, whole, one.days, one.year_days) for one in parts
            ]
    return baselines


def _gwp(run: AerationRun, part: Slice) -> float:
    return warming_potential(run.project, part.first_day.year, "ch4", run.record, run.findings)


def _captured_fraction(run: AerationRun, part: Slice) -> float:
    of_project = required(run.project.parameters.captured_fraction, "captured_fraction")
    period = crediting_period_of(run.project.crediting_periods, part.first_day)
    if period.captured_fraction is None:
        return run.record.given(SYMBOLS.own("captured_fraction", of_project))
    record = run.record.at(first_day=period.first_day, last_day=period.last_day)
    return record.given(SYMBOLS.own("captured_fraction", period.captured_fraction))


def _ratio(run: AerationRun, wastes: list[Waste], phi: float, model: _Model, first: Slice) -> float:
    record, months = run.record, campaign_months_of(run)
    _check_campaign(run, months)
    vent_option = required(run.project.parameters.vent_option, "vent_option")
    sites = [measure_site(month, "ch4", vent_option) for month in months]
    report_weak_fits(run, sites, in_campaign=True)
    sites = [_counted(month, sites, number) for number, month in enumerate(months)]
    # Any GWP would do, as it cancels in R.
    gwp = _gwp(run, first)
    measured = [part for pair in zip(months, sites, strict=True) for part in _month_tco2e(*pair, gwp)]
    modelled = [
        month.record(month_modelled, phi, gwp, *model, number, _FIRST)
        for number, month in enumerate(months, start=_FIRST)
    ]
    ratio = record(campaign_ratio, record(_MEASURED, measured), record(_MODELLED, modelled))
    if record.enabled:
        _record_as_methane(run, dict(zip(months, sites, strict=True)), wastes, phi, model)
    record.parameter(
        "ratio", SYMBOLS["ratio"], ratio, f"Baseline campaign of {counted(len(months), 'month')}"
    )
    return ratio if run.bears(_RATIO) else 1.0


def _month_tco2e(month: Survey, site: Site, gwp: float) -> list[float]:
    record, vents = month.record, site.vents
    if vents.vented_t is None:
        stated = record(month_by_wells, gwp, vents.contents_t_m3, vents.volumes_m3, *site.surface_terms)
    else:
        stated = record(month_by_sample, gwp, vents.vented_t, *site.surface_terms)
    other = vents.other_t_s, site.other_surface_t_s
    return [stated, record(month_other, gwp, month.seconds, *other)] if any(other) else [stated]


def _record_as_methane(
    run: AerationRun, sites: dict[Survey, Site], wastes: list[Waste], phi: float, model: _Model
) -> None:
    record = run.record
    by_month = [
        month.record(rates.campaign_month, month.span.days, site.vents.rate_t_s, site.surface_t_s)
        for month, site in sites.items()
    ]
    record(rates.campaign_measured, by_month)
    made = [
        record.at(zone=waste.zone)(
            rates.campaign_zone_methane, waste.potential_tch4, waste.k_year, len(sites)
        )
        for waste in wastes
    ]
    record(rates.campaign_modelled, phi, model.oxidation, model.mcf, made)


def _counted(month: Survey, sites: list[Site], number: int) -> Site:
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
    return site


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
